import { InputError, warn } from "@weakform/runtime";
import { checkChoice, checkOptions } from "@weakform/runtime/internal";
import { extentOf, Scale } from "../guides/scale.js";
import {
  checkPictureOptions,
  checkRange,
  checkTypes,
  numbersOf,
  PICTURE_OPTIONS,
  type PictureOptions,
} from "../options.js";
import type { Picture } from "../picture.js";
import { type Curve, drawChart } from "./chart.js";

/** How to plot curves. */
export interface LinePlotOptions extends PictureOptions {
  /** The text beside the horizontal axis. */
  readonly xLabel?: string;
  /** The text beside the vertical axis. */
  readonly yLabel?: string;
  /** By default, all points are shown. */
  readonly xRange?: readonly [number, number];
  /** The ends of the vertical axis. By default, all points are shown. */
  readonly yRange?: readonly [number, number];
  /** Whether an axis is logarithmic. */
  readonly xLog?: boolean;
  /** Whether the vertical axis is logarithmic. */
  readonly yLog?: boolean;
}

function checkedCurve(curve: Curve, index: number): Curve {
  checkOptions("A curve", curve, ["x", "y", "label", "style"]);
  checkTypes("string", { label: curve.label });
  checkChoice("A curve's style", curve.style ?? "line", ["line", "dashed", "markers", "both"]);
  const name = curve.label ? `the curve "${curve.label}"` : `curve ${index}`;
  const [x, y] = [numbersOf(`The x of ${name}`, curve.x), numbersOf(`The y of ${name}`, curve.y)];
  if (x.length !== y.length)
    throw new InputError(`The x and y of ${name} must be equally long, but have ${x.length} and ${y.length} numbers.`);
  return { ...curve, x, y };
}

/** The scale that holds the values along one axis of some curves. */
export function scaleOf(curves: readonly Curve[], axis: "x" | "y", isLog: boolean): Scale {
  const lists = curves.map((curve) => curve[axis]);
  const [low, high] = extentOf(lists, isLog);
  if (low > high)
    throw new InputError(`There is nothing to plot: no value of ${axis} is finite${isLog ? " and positive" : ""}.`);
  if (isLog && extentOf(lists)[0] <= 0)
    warn(`Values of ${axis} that are not positive are left out of the logarithmic plot.`);
  const scale = new Scale(low, high, isLog);
  const fillsAxis =
    axis === "x" && !isLog && curves.every(({ style = "line" }) => style === "line" || style === "dashed");
  return fillsAxis ? scale : scale.widened(6);
}

/**
 * One or more curves, with a legend of those that have labels.
 *
 * @example
 * ```ts
 * import { plotLines } from "weakform";
 * import { writePicture } from "weakform/node";
 *
 * const curve = { x: [0, 1, 2], y: [0, 1, 4], label: "deflection" };
 * await writePicture("curve.svg", plotLines(curve, { xLabel: "load" }));
 * ```
 */
export function plotLines(curves: Curve | readonly Curve[], options: LinePlotOptions = {}): Picture {
  checkOptions("plotLines", options, [...PICTURE_OPTIONS, "xLabel", "yLabel", "xRange", "yRange", "xLog", "yLog"]);
  checkPictureOptions(options);
  const { xLabel = "", yLabel = "", xRange, yRange, xLog = false, yLog = false } = options;
  checkTypes("string", { xLabel, yLabel });
  checkTypes("boolean", { xLog, yLog });
  checkRange("xRange", xRange, xLog);
  checkRange("yRange", yRange, yLog);
  const checked = [curves].flat().map(checkedCurve);
  const across = xRange ? new Scale(...xRange, xLog) : scaleOf(checked, "x", xLog);
  const up = yRange ? new Scale(...yRange, yLog) : scaleOf(checked, "y", yLog);
  return drawChart({ ...options, curves: checked, scales: [across, up], labels: [xLabel, yLabel] });
}
