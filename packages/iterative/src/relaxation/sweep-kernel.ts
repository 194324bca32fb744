import { ParallelLoop, type Value } from "@weakform/runtime";
import { memoize, range } from "@weakform/runtime/internal";
import { type Precision, RowEmitter, sumOf } from "../blocks/packed-rows.js";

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

const SIGNATURE = {
  /** The row at each position, if they are reordered. The triangles are stored by position. */
  order: "i32",
  lowerStarts: "i32",
  lowerOffsets: "i32",
  lowerValues: "u8",
  upperStarts: "i32",
  upperOffsets: "i32",
  upperValues: "u8",
  inverses: "f64",
  /** L and U are stored in multiples of this. */
  unit: "real",
  b: "f64",
  source: "f64",
  x: "f64",
  r: "f64",
  keep: "real",
} as const;

/** Whether a sweep starts from the last row. */
export function isDescending(sweep: Sweep): boolean {
  return sweep === "backward" || sweep === "upper";
}

/** One sweep over a range of positions of block rows. A matrix of single entries may act on several interleaved copies. */
export const sweepLoop = memoize(
  (sweep: Sweep, size: number, precision: Precision, isReordered: boolean, copies: number) =>
    new ParallelLoop(`${sweep}Sweep${size}`, SIGNATURE, (k, given) => {
      const { first, end, lowerStarts, lowerOffsets, lowerValues, upperStarts, upperOffsets, upperValues } = given;
      const { order, unit, keep } = given;
      const [inverses, b, source, x, r] = [given.inverses, given.b, given.source, given.x, given.r].map(
        ({ address }) => address,
      );
      const layout = { height: size, width: size, precision, copies };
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
      const lines = range(size * copies);
      const minusUnit = k.let("minusUnit", unit.neg());

      const relax = (position: Value<"i32">): void => {
        const row = isReordered ? k.let("row", order.get(position)) : position;
        const at = k.let("at", row.mul(8 * lines.length));
        const loads = lines.map((i) => k.let("load", k.load("f64", (isDescending(sweep) ? r : source).add(at), 8 * i)));
        if (sweep === "forward") {
          for (const i of lines)
            k.store("f64", r.add(at), k.load("f64", b.add(at), 8 * i).sub(keep.mul(loads[i])), 8 * i);
        }
        if (sweep !== "upper") {
          for (const [i, sum] of lower.gather(position, x).entries()) k.increment(loads[i], sum.mul(minusUnit));
        }
        const inverse = k.let("inverse", inverses.add(row.mul(8 * size * size)));
        const factors = lines.map((i) => {
          const terms =
            copies > 1
              ? [k.load("f64", inverse).mul(loads[i])]
              : lines.map((j) => k.load("f64", inverse, 8 * (i * size + j)).mul(loads[j]));
          const value = k.let("value", sumOf(terms));
          k.store("f64", x.add(at), value, 8 * i);
          return value.mul(minusUnit);
        });
        if (sweep === "lower") for (const i of lines) k.store("f64", r.add(at), loads[i], 8 * i);
        else upper.scatter(position, factors, r);
      };
      if (isDescending(sweep)) k.for("position", end.sub(1), first.sub(1), relax, -1);
      else k.for("position", first, end, relax);
    }),
);
