import { checkOptions } from "@weakform/runtime/internal";
import { checkColorOptions, coloringOf } from "../field/coloring.js";
import type { FieldPlotOptions } from "../field/options.js";
import { colorAt } from "../guides/colors.js";
import type { Tick } from "../guides/scale.js";
import { numbersOf } from "../options.js";

/** The options of `colorScale`, which are those of `plotField`. */
export type ColorScaleOptions = Pick<FieldPlotOptions, "colormap" | "range" | "log">;

/** What a renderer needs to colour values, and to draw their colour bar. */
export interface ColorScale {
  /** The values at the ends. */
  readonly low: number;
  /** The value at the high end. */
  readonly high: number;
  /** 256 colours from the low end to the high, by [colour][red, green, blue, alpha]: a texture, or `ImageData`. */
  readonly colors: Uint8ClampedArray<ArrayBuffer>;
  /** Round values, with their labels. */
  readonly ticks: readonly Tick[];
  /** How far along the scale a value lies: 0 at the low end, 1 at the high end, and NaN if it is not finite. */
  share(value: number): number;
}

const COLOR_COUNT = 256;
const TICK_COUNT = 5;

/** The colours that `plotField` would give to some values. */
export function colorScale(values: ArrayLike<number>, options: ColorScaleOptions = {}): ColorScale {
  checkOptions("colorScale", options, ["colormap", "range", "log"]);
  checkColorOptions(options);
  const { scale, palette } = coloringOf([numbersOf("The values to colour", values)], "", options);
  const colors = new Uint8ClampedArray(4 * COLOR_COUNT);
  for (let step = 0; step < COLOR_COUNT; step++) {
    const color = colorAt(palette, step / (COLOR_COUNT - 1));
    colors.set([color >> 16, (color >> 8) & 255, color & 255, 255], 4 * step);
  }
  const { low, high } = scale;
  return { low, high, colors, ticks: scale.ticks(TICK_COUNT), share: (value) => scale.share(value) };
}
