import { Coverage, type PixelVisitor, visitSegment } from "../drawing/coverage.js";
import { type Box, blankPixels, type Color, type Pixels } from "../drawing/marks.js";
import { colorAt } from "../guides/colors.js";
import type { Layer, LineLayer, SurfaceLayer, TubeLayer } from "./layers.js";

/** Each pixel is the mean of several samples, unless there are more pixels than this. */
const MOST_SUPERSAMPLED = 8e6;

/** Samples with their depths. */
class DepthBuffer {
  readonly pixels: Pixels;
  private readonly depths: Float32Array;
  /** Per sample, how fast the depth of its surface changes. A line on a steep surface needs that much allowance. */
  private readonly slopes: Uint8Array;
  private coverage?: Coverage;

  constructor(
    size: Pick<Box, "width" | "height">,
    factor: number,
    private readonly scale: number,
  ) {
    this.pixels = blankPixels(size, factor);
    this.depths = new Float32Array(this.pixels.width * this.pixels.height).fill(-Infinity);
    this.slopes = new Uint8Array(this.depths.length);
  }

  private put(sample: number, depth: number, color: Color, brightness: number): void {
    const { data } = this.pixels;
    this.depths[sample] = depth;
    data[4 * sample] = ((color >> 16) * brightness + 0.5) | 0;
    data[4 * sample + 1] = (((color >> 8) & 255) * brightness + 0.5) | 0;
    data[4 * sample + 2] = ((color & 255) * brightness + 0.5) | 0;
    data[4 * sample + 3] = 255;
  }

  drawSurface(layer: SurfaceLayer, points: Float64Array): void {
    const { triangles } = layer;
    for (let k = 0; k < triangles.length; k += 3)
      this.drawTriangle(layer, points, triangles[k], triangles[k + 1], triangles[k + 2]);
    if (layer.isBackdrop) this.depths.fill(-Infinity);
  }

  private drawTriangle(layer: SurfaceLayer, points: Float64Array, a: number, b: number, c: number): void {
    const { shares, palette, brightness } = layer;
    const { width, height } = this.pixels;
    const x = points[3 * a];
    const y = points[3 * a + 1];
    const bx = points[3 * b] - x;
    const by = points[3 * b + 1] - y;
    const cx = points[3 * c] - x;
    const cy = points[3 * c + 1] - y;
    const area = bx * cy - by * cx;
    if (!(Math.abs(area) > 1e-9)) return;
    const sense = layer.isBackdrop ? -1 : 1;
    const z = sense * points[3 * a + 2];
    const bz = sense * points[3 * b + 2] - z;
    const cz = sense * points[3 * c + 2] - z;
    const slope = Math.min(12, Math.ceil((Math.abs(bz * cy - cz * by) + Math.abs(cz * bx - bz * cx)) / Math.abs(area)));
    const inverse = 1 / area;
    const left = Math.max(0, Math.ceil(x + Math.min(0, bx, cx) - 0.5001));
    const right = Math.min(width - 1, x + Math.max(0, bx, cx) - 0.4999);
    const bottom = Math.min(height - 1, y + Math.max(0, by, cy) - 0.4999);
    for (let row = Math.max(0, Math.ceil(y + Math.min(0, by, cy) - 0.5001)); row <= bottom; row++) {
      for (let column = left; column <= right; column++) {
        const towardsB = ((column + 0.5 - x) * cy - (row + 0.5 - y) * cx) * inverse;
        const towardsC = ((row + 0.5 - y) * bx - (column + 0.5 - x) * by) * inverse;
        const rest = 1 - towardsB - towardsC;
        if (towardsB < -1e-7 || towardsC < -1e-7 || rest < -1e-7) continue;
        const sample = row * width + column;
        const depth = z + towardsB * bz + towardsC * cz;
        if (depth < this.depths[sample]) continue;
        const share = rest * shares[a] + towardsB * shares[b] + towardsC * shares[c];
        const light = brightness ? rest * brightness[a] + towardsB * brightness[b] + towardsC * brightness[c] : 1;
        this.put(sample, depth, colorAt(palette, share), light);
        this.slopes[sample] = slope;
      }
    }
  }

  drawLines({ segments, color, width, opacity }: LineLayer, points: Float64Array): void {
    this.coverage ??= new Coverage(this.pixels);
    const { coverage, depths, slopes, scale } = this;
    let [a, b] = [0, 0];
    const visit: PixelVisitor = (sample, distance, along) => {
      const depth = points[a + 2] + along * (points[b + 2] - points[a + 2]);
      const allowance = scale + slopes[sample] * (distance + 1);
      if (depth + allowance >= depths[sample]) coverage.addLinePixel(sample, distance, width * scale);
    };
    for (let k = 0; k < segments.length; k += 2) {
      a = 3 * segments[k];
      b = 3 * segments[k + 1];
      visitSegment(this.pixels, points[a], points[a + 1], points[b], points[b + 1], (width * scale + 1) / 2, visit);
    }
    coverage.paint(color, opacity);
  }

  drawTubes({ segments, shares, palette, radius }: TubeLayer, points: Float64Array): void {
    const radiusAt = (point: number): number => this.scale * (typeof radius === "number" ? radius : radius[point]);
    let [a, b] = [0, 0];
    const visit: PixelVisitor = (sample, distance, along) => {
      const reach = radiusAt(a) + along * (radiusAt(b) - radiusAt(a));
      if (distance >= reach) return;
      const facing = Math.sqrt(1 - (distance / reach) ** 2);
      const depth = points[3 * a + 2] + along * (points[3 * b + 2] - points[3 * a + 2]) + facing * reach;
      if (depth < this.depths[sample]) return;
      this.put(sample, depth, colorAt(palette, shares[a] + along * (shares[b] - shares[a])), 0.62 + 0.38 * facing);
      this.slopes[sample] = 0;
    };
    for (let k = 0; k < segments.length; k += 2) {
      a = segments[k];
      b = segments[k + 1];
      const reach = Math.max(radiusAt(a), radiusAt(b));
      visitSegment(this.pixels, points[3 * a], points[3 * a + 1], points[3 * b], points[3 * b + 1], reach, visit);
    }
  }
}

/** Averages squares of samples into pixels. */
function reduce({ data, width }: Pixels, factor: number, pixels: Pixels): void {
  for (let row = 0; row < pixels.height; row++) {
    for (let column = 0; column < pixels.width; column++) {
      let red = 0;
      let green = 0;
      let blue = 0;
      let alpha = 0;
      for (let down = 0; down < factor; down++) {
        const first = 4 * factor * (row * width + column) + 4 * down * width;
        for (let start = first; start < first + 4 * factor; start += 4) {
          red += data[start] * data[start + 3];
          green += data[start + 1] * data[start + 3];
          blue += data[start + 2] * data[start + 3];
          alpha += data[start + 3];
        }
      }
      if (alpha === 0) continue;
      const start = 4 * (row * pixels.width + column);
      pixels.data[start] = red / alpha;
      pixels.data[start + 1] = green / alpha;
      pixels.data[start + 2] = blue / alpha;
      pixels.data[start + 3] = alpha / factor ** 2;
    }
  }
}

/** Projected layers within a box, with what is hidden removed. */
export function renderLayers(layers: readonly Layer[], box: Box, scale: number): Pixels {
  const pixels = blankPixels(box, scale);
  const factor = pixels.width * pixels.height > MOST_SUPERSAMPLED ? 1 : scale < 1.5 ? 3 : 2;
  const buffer = new DepthBuffer(pixels, factor, scale * factor);
  for (const layer of layers) {
    const origin = [box.x, box.y, 0];
    const points = layer.points.map((coordinate, k) => (coordinate - origin[k % 3]) * scale * factor);
    if (layer.kind === "surface") buffer.drawSurface(layer, points);
    else if (layer.kind === "lines") buffer.drawLines(layer, points);
    else buffer.drawTubes(layer, points);
  }
  reduce(buffer.pixels, factor, pixels);
  return pixels;
}
