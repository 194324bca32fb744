import { InputError, warn } from "@weakform/runtime";
import { plotLines } from "../charts/plot-lines.js";
import type { Picture } from "../picture.js";
import { patches, positionsOf, visiblePlaces } from "../sampling/patches.js";
import type { Subject } from "../sampling/subject.js";
import type { FieldPlotOptions } from "./options.js";

const INAPPLICABLE = ["colormap", "contours", "arrows", "streamlines", "deform", "slice", "view", "edges"] as const;

/** A field on a line as the graph of a function. Each cell has a curve of its own, so jumps are gaps. */
export function plotGraph(subject: Subject, options: FieldPlotOptions): Picture {
  const unused = INAPPLICABLE.find((key) => options[key]);
  if (unused)
    throw new InputError(`A field on a line is drawn as a graph, which has no use for the option "${unused}".`);
  const complex = patches(subject, visiblePlaces(subject.mesh));
  const positions = positionsOf(complex, subject.mesh);
  const values = complex.sample(subject.scalar);
  if (!values.every(Number.isFinite)) warn("The plotted value is not finite everywhere. The graph has gaps there.");
  const x: number[] = [];
  const y: number[] = [];
  values.forEach((value, point) => {
    if (complex.owners[point] !== complex.owners[point - 1]) {
      x.push(Number.NaN);
      y.push(Number.NaN);
    }
    x.push(positions[3 * point]);
    y.push(value);
  });
  const { title, width, height, range, log } = options;
  return plotLines({ x, y }, { title, width, height, xLabel: "x", yLabel: subject.label, yRange: range, yLog: log });
}
