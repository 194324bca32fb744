import type { Color, Pixels } from "./marks.js";

/** Told of a pixel near a segment: its distance from it, and the share of the way along it. */
export type PixelVisitor = (pixel: number, distance: number, along: number) => void;

/** Polygons are cut into this many slices for each row of pixels. */
const SLICES = 8;

/** Visits the pixels whose centres lie within `reach` of a segment. */
export function visitSegment(
  { width, height }: Pick<Pixels, "width" | "height">,
  x0: number,
  y0: number,
  x1: number,
  y1: number,
  reach: number,
  visit: PixelVisitor,
): void {
  const dx = x1 - x0;
  const dy = y1 - y0;
  const inverse = 1 / (dx * dx + dy * dy || 1);
  const halfSpan = Math.abs(dy) > 1 ? reach * (1 + Math.abs(dx / dy)) : Infinity;
  const lastRow = Math.min(height - 1, Math.max(y0, y1) + reach - 0.5);
  for (let row = Math.max(0, Math.ceil(Math.min(y0, y1) - reach - 0.5)); row <= lastRow; row++) {
    const y = row + 0.5 - y0;
    const crossing = halfSpan === Infinity ? 0 : x0 + (y * dx) / dy;
    const left = Math.max(0, Math.max(Math.min(x0, x1) - reach, crossing - halfSpan) - 0.5);
    const right = Math.min(width - 1, Math.min(Math.max(x0, x1) + reach, crossing + halfSpan) - 0.5);
    for (let column = Math.ceil(left); column <= right; column++) {
      const x = column + 0.5 - x0;
      const along = Math.max(0, Math.min(1, (x * dx + y * dy) * inverse));
      const distance = Math.sqrt((x - along * dx) ** 2 + (y - along * dy) ** 2);
      if (distance < reach) visit(row * width + column, distance, along);
    }
  }
}

/** Paints a colour over one pixel. */
export function blend(data: Uint8ClampedArray, pixel: number, color: Color, alpha: number): void {
  const start = 4 * pixel;
  const total = alpha + (data[start + 3] / 255) * (1 - alpha);
  const share = alpha / total;
  data[start] += share * ((color >> 16) - data[start]);
  data[start + 1] += share * (((color >> 8) & 255) - data[start + 1]);
  data[start + 2] += share * ((color & 255) - data[start + 2]);
  data[start + 3] = 255 * total;
}

/** How much of each pixel a shape covers. A shape is gathered whole and painted once, so its joints do not darken. */
export class Coverage {
  private readonly shares: Float32Array;
  /** Per row, the first and the last column touched. */
  private readonly firsts: Int32Array;
  private readonly lasts: Int32Array;

  constructor(private readonly pixels: Pixels) {
    this.shares = new Float32Array(pixels.width * pixels.height);
    this.firsts = new Int32Array(pixels.height).fill(pixels.width);
    this.lasts = new Int32Array(pixels.height).fill(-1);
  }

  /** Covers a pixel at a distance from the middle of a line. */
  addLinePixel(pixel: number, distance: number, lineWidth: number): void {
    const share = Math.min(1, lineWidth, (lineWidth + 1) / 2 - distance);
    if (share <= this.shares[pixel]) return;
    this.shares[pixel] = share;
    const row = Math.floor(pixel / this.pixels.width);
    this.touch(row, pixel - row * this.pixels.width);
  }

  /** Covers polylines with round joints. */
  addLines(points: ArrayLike<number>, lineWidth: number): void {
    const visit: PixelVisitor = (pixel, distance) => this.addLinePixel(pixel, distance, lineWidth);
    for (let k = 0; k + 3 < points.length; k += 2) {
      if (Number.isNaN(points[k] + points[k + 2])) continue;
      visitSegment(this.pixels, points[k], points[k + 1], points[k + 2], points[k + 3], (lineWidth + 1) / 2, visit);
    }
  }

  /** Covers polygons: each edge marks a step in the winding number, and the steps are summed along the rows. */
  addPolygons(points: ArrayLike<number>): void {
    let first = 0;
    for (let k = 0; k < points.length; k += 2) {
      if (Number.isNaN(points[k])) {
        first = k + 2;
        continue;
      }
      const next = k + 2 < points.length && !Number.isNaN(points[k + 2]) ? k + 2 : first;
      this.addEdge(points[k], points[k + 1], points[next], points[next + 1]);
    }
    const { shares, pixels } = this;
    for (let row = 0; row < pixels.height; row++) {
      let winding = 0;
      for (let column = this.firsts[row]; column <= this.lasts[row]; column++) {
        winding += shares[row * pixels.width + column];
        shares[row * pixels.width + column] = Math.min(1, Math.abs(winding));
      }
    }
  }

  /** Paints what is covered, and starts afresh. */
  paint(color: Color, opacity = 1): void {
    const { shares, pixels } = this;
    for (let row = 0; row < pixels.height; row++) {
      for (let column = this.firsts[row]; column <= this.lasts[row]; column++) {
        const pixel = row * pixels.width + column;
        if (shares[pixel] > 1e-3) blend(pixels.data, pixel, color, opacity * shares[pixel]);
        shares[pixel] = 0;
      }
    }
    this.firsts.fill(pixels.width);
    this.lasts.fill(-1);
  }

  private touch(row: number, column: number): void {
    if (column < this.firsts[row]) this.firsts[row] = column;
    if (column > this.lasts[row]) this.lasts[row] = column;
  }

  private addEdge(x0: number, y0: number, x1: number, y1: number): void {
    const { width, height } = this.pixels;
    const top = Math.max(0, Math.min(y0, y1));
    const bottom = Math.min(height, Math.max(y0, y1));
    for (let slice = Math.floor(top * SLICES); top < bottom && slice < bottom * SLICES; slice++) {
      const from = Math.max(top, slice / SLICES);
      const to = Math.min(bottom, (slice + 1) / SLICES);
      const x = Math.max(0, Math.min(width - 1, x0 + (((from + to) / 2 - y0) * (x1 - x0)) / (y1 - y0)));
      const row = Math.floor(slice / SLICES);
      const column = Math.min(width - 2, Math.floor(x));
      const step = Math.sign(y1 - y0) * (to - from);
      this.shares[row * width + column] += step * (column + 1 - x);
      this.shares[row * width + column + 1] += step * (x - column);
      this.touch(row, column);
      this.touch(row, column + 1);
    }
  }
}
