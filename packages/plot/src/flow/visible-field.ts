import { boundsOf } from "../sampling/creases.js";

/** Triangles on the page with a vector at each point, both by [point][across, down, towards the viewer]. */
export interface Sheet {
  readonly points: Float64Array;
  readonly triangles: Int32Array;
  readonly vectors: Float64Array;
}

/** The side of the squares that triangles are sorted into, in pixels. */
const BIN = 6;

/** The vector field that a viewer sees: at each place on the page, that of the nearest triangle. */
export class VisibleField {
  /** The page's ranges across and down that hold the field. */
  readonly bounds: [number, number][];
  /** What `moveTo` found. */
  across = 0;
  down = 0;
  depth = 0;
  private readonly columns: number;
  /** Per bin, pairs of a sheet and the start of one of its triangles. */
  private readonly bins: number[][] = [];

  constructor(private readonly sheets: readonly Sheet[]) {
    this.bounds = boundsOf(sheets.map(({ points }) => points));
    this.columns = Math.floor(this.bounds[0][1] / BIN) + 1;
    sheets.forEach(({ points, triangles }, sheet) => {
      for (let start = 0; start < triangles.length; start += 3) {
        const a = 3 * triangles[start];
        const b = 3 * triangles[start + 1];
        const c = 3 * triangles[start + 2];
        const left = Math.floor(Math.min(points[a], points[b], points[c]) / BIN);
        const right = Math.max(points[a], points[b], points[c]) / BIN;
        const bottom = Math.max(points[a + 1], points[b + 1], points[c + 1]) / BIN;
        for (let row = Math.floor(Math.min(points[a + 1], points[b + 1], points[c + 1]) / BIN); row <= bottom; row++) {
          for (let column = left; column <= right; column++) {
            this.bins[row * this.columns + column] ??= [];
            this.bins[row * this.columns + column].push(sheet, start);
          }
        }
      }
    });
  }

  /** Looks at a place, and tells whether a finite vector is there. */
  moveTo(x: number, y: number): boolean {
    const bin = this.bins[Math.floor(y / BIN) * this.columns + Math.floor(x / BIN)];
    this.depth = -Infinity;
    for (let k = 0; bin && k < bin.length; k += 2) {
      const { points, triangles, vectors } = this.sheets[bin[k]];
      const a = 3 * triangles[bin[k + 1]];
      const b = 3 * triangles[bin[k + 1] + 1];
      const c = 3 * triangles[bin[k + 1] + 2];
      const atA = (points[b] - x) * (points[c + 1] - y) - (points[b + 1] - y) * (points[c] - x);
      const atB = (points[c] - x) * (points[a + 1] - y) - (points[c + 1] - y) * (points[a] - x);
      const atC = (points[a] - x) * (points[b + 1] - y) - (points[a + 1] - y) * (points[b] - x);
      const area = atA + atB + atC;
      if (Math.abs(area) < 1e-9 || Math.min(atA / area, atB / area, atC / area) < -1e-9) continue;
      const depth = (atA * points[a + 2] + atB * points[b + 2] + atC * points[c + 2]) / area;
      if (depth <= this.depth) continue;
      this.depth = depth;
      this.across = (atA * vectors[a] + atB * vectors[b] + atC * vectors[c]) / area;
      this.down = (atA * vectors[a + 1] + atB * vectors[b + 1] + atC * vectors[c + 1]) / area;
    }
    return Number.isFinite(this.depth + this.across + this.down);
  }

  /** Places in staggered rows, `spacing` apart, that hold a vector. */
  sites(spacing: number): { x: number; y: number; across: number; down: number }[] {
    const [[left, right], [top, bottom]] = this.bounds;
    const rows = Math.max(1, Math.round((bottom - top) / (0.87 * spacing)));
    const columns = Math.max(1, Math.round((right - left) / spacing));
    const sites = [];
    for (let row = 0; row < rows; row++) {
      for (let column = 0.5 + (row % 2) / 2; column < columns; column++) {
        const x = left + (column * (right - left)) / columns;
        const y = top + ((row + 0.5) * (bottom - top)) / rows;
        if (this.moveTo(x, y)) sites.push({ x, y, across: this.across, down: this.down });
      }
    }
    return sites;
  }
}
