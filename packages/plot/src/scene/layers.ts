import type { Color } from "../drawing/marks.js";
import type { Palette } from "../guides/colors.js";

/** Coloured triangles. */
export interface SurfaceLayer {
  readonly kind: "surface";
  /** By [point][axis]: in space, or once projected, across, down and towards the viewer, in pixels. */
  readonly points: Float64Array;
  readonly triangles: Int32Array;
  /** Per point, its place in the palette. */
  readonly shares: Float64Array;
  readonly palette: Palette;
  readonly brightness?: Float64Array;
  /** A backdrop shows the far side of a body, and hides nothing that comes after it. */
  readonly isBackdrop?: boolean;
}

/** Thin lines of one colour, as pairs of points. Surfaces hide them. */
export interface LineLayer {
  readonly kind: "lines";
  readonly points: Float64Array;
  readonly segments: Int32Array;
  readonly color: Color;
  readonly width: number;
  readonly opacity: number;
}

/** Thick, coloured lines, which hide what lies behind them. */
export interface TubeLayer {
  readonly kind: "tubes";
  readonly points: Float64Array;
  readonly segments: Int32Array;
  readonly shares: Float64Array;
  readonly palette: Palette;
  /** In pixels: one for all, or one for each point. */
  readonly radius: number | Float64Array;
}

/** What a scene is made of. */
export type Layer = SurfaceLayer | LineLayer | TubeLayer;

/** A layer of lines. */
export function lines(points: Float64Array, segments: Int32Array, color: Color, width: number, opacity = 1): LineLayer {
  return { kind: "lines", points, segments, color, width, opacity };
}
