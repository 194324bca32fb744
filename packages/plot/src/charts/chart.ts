import { type Box, BREAK, type Color, fill, INK, type Mark, polygon, stroke } from "../drawing/marks.js";
import { simplified } from "../drawing/polylines.js";
import {
  BOTTOM_AXIS_HEIGHT,
  bottomAxis,
  crisp,
  fittingTicks,
  labelWidth,
  leftAxis,
  leftAxisWidth,
} from "../guides/axes.js";
import { categoryColor } from "../guides/colors.js";
import { legend } from "../guides/key.js";
import { layOutPage } from "../guides/page.js";
import type { Scale } from "../guides/scale.js";
import type { PictureOptions } from "../options.js";
import { Picture } from "../picture.js";

/** How a curve is drawn: as a line, as a dashed line, as markers at its points, or as a line with markers. */
export type CurveStyle = "line" | "dashed" | "markers" | "both";

/** A curve through points. A value that is not finite leaves a gap. */
export interface Curve {
  /** The horizontal coordinate of each point. */
  readonly x: ArrayLike<number>;
  /** The vertical coordinate of each point. */
  readonly y: ArrayLike<number>;
  /** Its name in the legend. */
  readonly label?: string;
  /** "line" by default. */
  readonly style?: CurveStyle;
}

/** Curves on a pair of scales. */
export interface Chart extends PictureOptions {
  readonly curves: readonly Curve[];
  readonly scales: readonly [Scale, Scale];
  readonly labels: readonly [string, string];
  /** Further marks, given the place on the page of a pair of values. */
  overlay?(place: (x: number, y: number) => [number, number]): Mark[];
}

const LINE_WIDTH = 1.8;
const [DASH, DASH_PERIOD] = [5, 10];
/** The corners, turn and radius of each curve's marker, so that curves differ in grey too. */
const MARKERS = [
  [20, 0, 3.6],
  [4, Math.PI / 4, 4.5],
  [3, 0, 5],
  [4, 0, 4.7],
  [3, Math.PI, 5],
];

/** The stretches of a curve that lie in a box, as lists of x, y pairs. */
function clipped(points: readonly (readonly number[])[], box: Box): number[][] {
  const limits = [
    [box.x - 0.5, box.x + box.width + 0.5],
    [box.y - 0.5, box.y + box.height + 0.5],
  ];
  const stretches: number[][] = [];
  let isOpen = false;
  for (let k = 1; k < points.length; k++) {
    const [from, to] = [points[k - 1], points[k]];
    let [enter, leave] = [0, 1];
    limits.forEach(([low, high], axis) => {
      const crossings = [low, high].map((limit) => (limit - from[axis]) / (to[axis] - from[axis]));
      enter = Math.max(enter, Math.min(...crossings));
      leave = Math.min(leave, Math.max(...crossings));
    });
    const at = (share: number): number[] => from.map((start, axis) => start + share * (to[axis] - start));
    if (enter <= leave) {
      if (!isOpen) stretches.push(at(enter));
      stretches[stretches.length - 1].push(...at(leave));
    }
    isOpen = enter <= leave && leave === 1;
  }
  return stretches;
}

function dashes(points: readonly number[]): number[] {
  const pieces: number[] = [];
  let travelled = 0;
  for (let k = 2; k < points.length; k += 2) {
    const [x, y, dx, dy] = [points[k - 2], points[k - 1], points[k] - points[k - 2], points[k + 1] - points[k - 1]];
    const length = Math.hypot(dx, dy);
    for (let start = -(travelled % DASH_PERIOD); start < length; start += DASH_PERIOD) {
      const [from, to] = [Math.max(0, start) / length, Math.min(length, start + DASH) / length];
      if (from < to) pieces.push(x + from * dx, y + from * dy, x + to * dx, y + to * dy, ...BREAK);
    }
    travelled += length;
  }
  return pieces;
}

function curveMarks(stretches: number[][], markers: (readonly number[])[], style: CurveStyle, index: number): Mark[] {
  const color: Color = categoryColor(index);
  const [corners, turn, radius] = MARKERS[index % MARKERS.length];
  const line = stretches
    .map(simplified)
    .flatMap((points) => (style === "dashed" ? dashes(points) : [...points, ...BREAK]));
  const shapes = (size: number): number[] => markers.flatMap(([x, y]) => polygon(x, y, size, corners, turn));
  return [
    stroke(style === "markers" ? [] : line, color, LINE_WIDTH),
    fill(shapes(radius + 1.2), INK.paper),
    fill(shapes(radius), color),
  ];
}

const hasMarkers = (style: CurveStyle): boolean => style === "markers" || style === "both";

/** Draws curves with axes, a grid and a legend. */
export function drawChart(chart: Chart): Picture {
  const {
    curves,
    scales: [across, up],
    labels,
  } = chart;
  const entries = curves.flatMap(({ label, style = "line" }, index) => {
    const sample = (x: number, y: number): Mark[] =>
      curveMarks([[x - 11, y, x + 11, y]], hasMarkers(style) ? [[x, y]] : [], style, index);
    return label ? [{ label, sample }] : [];
  });
  const { box, finish } = layOutPage({
    ...chart,
    key: entries.length > 0 ? legend(entries) : undefined,
    margins: (width, height) => ({
      left: leftAxisWidth(fittingTicks(up, height, true)),
      right: Math.max(0, labelWidth(fittingTicks(across, width, false)) / 2 - 12),
      bottom: BOTTOM_AXIS_HEIGHT,
    }),
  });
  const [xTicks, yTicks] = [fittingTicks(across, box.width, false), fittingTicks(up, box.height, true)];
  const [right, bottom] = [box.x + box.width, box.y + box.height];
  const shareOn = (scale: Scale, value: number): number =>
    scale.isLog && value <= 0 ? Number.NaN : scale.share(value);
  const place = (x: number, y: number): [number, number] => [
    box.x + shareOn(across, x) * box.width,
    bottom - shareOn(up, y) * box.height,
  ];
  const grid = [
    ...xTicks.map(({ share }) => crisp(box.x + share * box.width)).flatMap((x) => [x, box.y, x, bottom, ...BREAK]),
    ...yTicks.map(({ share }) => crisp(bottom - share * box.height)).flatMap((y) => [box.x, y, right, y, ...BREAK]),
  ];
  const drawn = curves.flatMap(({ x, y, style = "line" }, index) => {
    const points = Array.from(x, (value, k) => place(value, y[k]));
    const isGap = (k: number): boolean => !points[k] || Number.isNaN(points[k][0] + points[k][1]);
    // A point without neighbours has no line to show it.
    const markers = points.filter(
      (point, k) => (hasMarkers(style) || (isGap(k - 1) && isGap(k + 1))) && clipped([point, point], box).length > 0,
    );
    return curveMarks(clipped(points, box), markers, style, index);
  });
  return new Picture(
    finish([
      stroke(grid, INK.grid, 1),
      ...bottomAxis(box, 0, xTicks, labels[0], across.minorShares()),
      ...leftAxis(box, 0, yTicks, labels[1], up.minorShares()),
      ...(chart.overlay?.(place) ?? []),
      ...drawn,
    ]),
  );
}
