import { type Kernel, kernel, memoize, type Value } from "@weakform/runtime";
import { type Precision, RowEmitter, range, sumOf } from "../blocks/packed-rows.js";

/**
 * A pass over A = L + D + U. L is stored by rows and U by columns, so that both have their entries at earlier
 * unknowns, and for a symmetric matrix they are the same memory.
 *
 * - "forward": x = (D + L)⁻¹ source, and r = b − keep × source − U x.
 *   If source = b − U x₀, that is Gauss-Seidel from x₀, and with keep = 1, r is the new residual.
 * - "backward": Gauss-Seidel from x, last row first. It takes r = b and leaves r = b − U x.
 * - "lower": x = (D + L)⁻¹ source, and r = D x.
 * - "upper": x = (D + U)⁻¹ r.
 */
export type Sweep = "forward" | "backward" | "lower" | "upper";

const PARAMETERS = {
  firstRow: "i32",
  endRow: "i32",
  lowerStarts: "i32",
  lowerOffsets: "i32",
  lowerValues: "i32",
  upperStarts: "i32",
  upperOffsets: "i32",
  upperValues: "i32",
  inverses: "i32",
  /** L and U are stored in multiples of this. */
  unit: "f64",
  b: "i32",
  source: "i32",
  x: "i32",
  r: "i32",
  keep: "f64",
} as const;

/** Whether a sweep starts from the last row. */
export function isDescending(sweep: Sweep): boolean {
  return sweep === "backward" || sweep === "upper";
}

/** One sweep over a range of block rows. */
export const sweepKernel: (sweep: Sweep, size: number, precision: Precision) => Kernel = memoize(
  (sweep: Sweep, size: number, precision: Precision) =>
    kernel(`${sweep}Sweep${size}`, PARAMETERS, (k, given) => {
      const { firstRow, endRow, lowerStarts, lowerOffsets, lowerValues, upperStarts, upperOffsets, upperValues } =
        given;
      const { inverses, unit, b, source, x, r, keep } = given;
      const layout = { height: size, width: size, precision };
      const lower = new RowEmitter(
        k,
        layout,
        { rowStarts: lowerStarts, offsets: lowerOffsets, values: lowerValues },
        isDescending(sweep),
      );
      const upper = new RowEmitter(
        k,
        layout,
        { rowStarts: upperStarts, offsets: upperOffsets, values: upperValues },
        isDescending(sweep),
      );
      const lines = range(size);
      const minusUnit = k.let("minusUnit", unit.neg());

      const relax = (row: Value<"i32">): void => {
        const at = k.let("at", row.mul(8 * size));
        const loads = lines.map((i) => k.let("load", k.load("f64", (isDescending(sweep) ? r : source).add(at), 8 * i)));
        if (sweep === "forward") {
          for (const i of lines)
            k.store("f64", r.add(at), k.load("f64", b.add(at), 8 * i).sub(keep.mul(loads[i])), 8 * i);
        }
        if (sweep !== "upper") {
          for (const [i, sum] of lower.gather(row, x).entries()) k.increment(loads[i], sum.mul(minusUnit));
        }
        const inverse = k.let("inverse", inverses.add(at.mul(size)));
        const factors = lines.map((i) => {
          const terms = lines.map((j) => k.load("f64", inverse, 8 * (i * size + j)).mul(loads[j]));
          const value = k.let("value", sumOf(terms));
          k.store("f64", x.add(at), value, 8 * i);
          return value.mul(minusUnit);
        });
        if (sweep === "lower") for (const i of lines) k.store("f64", r.add(at), loads[i], 8 * i);
        else upper.scatter(row, factors, r);
      };
      if (isDescending(sweep)) k.for("row", endRow.sub(1), firstRow.sub(1), relax, -1);
      else k.for("row", firstRow, endRow, relax);
    }),
);
