import { InputError } from "@weakform/runtime";
import { checkOptions } from "@weakform/runtime/internal";
import type { Drawing } from "./drawing/marks.js";
import { encodePng, rasterise } from "./drawing/raster.js";
import { formatSvg } from "./drawing/svg.js";

/** How finely to render a picture. */
export interface RenderOptions {
  /** Pixels to each unit of the picture's width, in a PNG and in the images within an SVG: 2 by default. */
  readonly scale?: number;
}

const MOST_PIXELS = 40e6;

/** A finished plot. It holds its own copy of the values, so the field may change afterwards. */
export class Picture {
  /** In CSS pixels. */
  readonly width: number;
  /** The height in CSS pixels. */
  readonly height: number;
  readonly #drawing: Drawing;

  /** @internal */
  constructor(drawing: Drawing) {
    this.width = drawing.width;
    this.height = drawing.height;
    this.#drawing = drawing;
  }

  /** The bytes of a PNG file. */
  png(options: RenderOptions = {}): Uint8Array {
    return encodePng(rasterise(this.#drawing, this.#scaleOf("png", options)));
  }

  /** The text of an SVG file. Text and lines are vectors, and shaded surfaces are embedded images. */
  svg(options: RenderOptions = {}): string {
    return formatSvg(this.#drawing, this.#scaleOf("svg", options));
  }

  #scaleOf(owner: string, options: RenderOptions): number {
    checkOptions(owner, options, ["scale"]);
    const largest = Math.floor(10 * Math.sqrt(MOST_PIXELS / (this.width * this.height))) / 10;
    const { scale = Math.min(2, largest) } = options;
    if (typeof scale === "number" && scale >= 0.1 && scale <= largest) return scale;
    throw new InputError(`The scale of this picture must be from 0.1 to ${largest}, but got ${scale}.`);
  }
}
