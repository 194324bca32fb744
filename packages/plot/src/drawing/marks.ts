/** Colours are 0xRRGGBB. Lengths are in CSS pixels, from the top left. */
export type Color = number;

/** Polylines or polygons as x, y pairs. A pair of NaNs ends one and starts the next. */
export interface PathMark {
  readonly kind: "path";
  readonly points: ArrayLike<number>;
  readonly color: Color;
  /** The width of the line. Without one, the polygons are filled. */
  readonly width?: number;
  readonly opacity?: number;
}

/** One line of text, whose capitals are centred on `y`. */
export interface TextMark {
  readonly kind: "text";
  readonly text: string;
  readonly x: number;
  readonly y: number;
  readonly size: number;
  readonly color: Color;
  readonly anchor: "start" | "middle" | "end";
  /** Whether it reads upwards. */
  readonly isUpright?: boolean;
}

/** A rectangle, by its top left corner. */
export interface Box {
  readonly x: number;
  readonly y: number;
  readonly width: number;
  readonly height: number;
}

/** Pixels by [row][column][red, green, blue, alpha]. */
export interface Pixels {
  readonly width: number;
  readonly height: number;
  readonly data: Uint8ClampedArray;
}

/** Pixels that are computed at whatever resolution is asked for. */
export interface ImageMark {
  readonly kind: "image";
  readonly box: Box;
  render(scale: number): Pixels;
}

/** What pictures are made of. */
export type Mark = PathMark | TextMark | ImageMark;

/** Marks on a white page, in the order of painting. */
export interface Drawing {
  readonly width: number;
  readonly height: number;
  readonly marks: readonly Mark[];
}

/** Ends a polyline. */
export const BREAK = [Number.NaN, Number.NaN];

/** The colours of text, of lesser text, of axes and of grid lines. */
export const INK = { text: 0x1c2230, muted: 0x535b6b, axis: 0x8b92a0, grid: 0xe6e8ed, paper: 0xffffff };

/** The sizes of text. */
export const TEXT_SIZE = { title: 17, label: 13.5, tick: 12 };

/** A line of text, by default a tick's label. */
export function text(content: string, x: number, y: number, style: Partial<TextMark> = {}): TextMark {
  return { kind: "text", text: content, x, y, size: TEXT_SIZE.tick, color: INK.muted, anchor: "start", ...style };
}

/** Polylines of one colour and width. */
export function stroke(points: ArrayLike<number>, color: Color, width: number, opacity = 1): PathMark {
  return { kind: "path", points, color, width, opacity };
}

/** Filled polygons of one colour. */
export function fill(points: ArrayLike<number>, color: Color, opacity = 1): PathMark {
  return { kind: "path", points, color, opacity };
}

/** A regular polygon with a corner at the top. With many corners it is a disc. */
export function polygon(x: number, y: number, radius: number, corners = 20, turn = 0): number[] {
  const angles = Array.from({ length: corners }, (_, k) => turn + (2 * Math.PI * k) / corners);
  return [...angles.flatMap((angle) => [x + radius * Math.sin(angle), y - radius * Math.cos(angle)]), ...BREAK];
}

/** A box as a closed polyline. */
export function corners({ x, y, width, height }: Box): number[] {
  return [x, y, x + width, y, x + width, y + height, x, y + height, x, y];
}

/** Transparent pixels for a box at a resolution. */
export function blankPixels(box: Pick<Box, "width" | "height">, scale: number): Pixels {
  const [width, height] = [box.width, box.height].map((length) => Math.max(1, Math.round(length * scale)));
  return { width, height, data: new Uint8ClampedArray(4 * width * height) };
}
