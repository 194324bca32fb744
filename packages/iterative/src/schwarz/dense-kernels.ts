import { type Kernel, type KernelBuilder, kernel, type Value } from "@weakform/runtime";
import { memoize } from "@weakform/runtime/internal";

type Integer = Value<"i32">;

/** In an equilibrated patch, a pivot this small is rounding. */
const LOST_PIVOT = 1e-14;

/** The doubles from one row of a patch to the next: an even number, so that rows are whole SIMD pairs. */
export function rowStride(size: number): number {
  return size + (size % 2);
}

function strideBytes(size: Integer): Integer {
  return size.add(size.and(1)).shiftLeft(3);
}

/** LU with partial pivoting, in place, with reciprocal pivots. It permutes `order` as the rows. Returns 1 if singular. */
export const factorKernel: () => Kernel = memoize(() => {
  return kernel("factorPatch", { size: "i32", matrix: "i32", order: "i32" }, (k, { size, matrix, order }) => {
    const stride = k.let("stride", strideBytes(size));
    const isSingular = k.let("isSingular", k.constant("i32", 0));
    const rowAt = (row: Integer): Integer => matrix.add(row.mul(stride));
    const swap = (storage: "f64x2" | "i32", first: Integer, second: Integer): void => {
      const kept = k.let("kept", k.load(storage, first));
      k.store(storage, first, k.load(storage, second));
      k.store(storage, second, kept);
    };
    k.for("step", 0, size, (step) => {
      const column = k.let("column", step.shiftLeft(3));
      const best = k.let("best", step);
      const largest = k.let("largest", k.constant("f64", 0));
      k.for("row", step, size, (row) => {
        const candidate = k.let("candidate", k.load("f64", rowAt(row).add(column)).abs());
        k.if(candidate.gt(largest), () => {
          k.set(largest, candidate);
          k.set(best, row);
        });
      });
      k.set(isSingular, isSingular.or(largest.le(LOST_PIVOT)));
      const pivotRow = k.let("pivotRow", rowAt(step));
      k.if(best.ne(step), () => {
        k.for("at", 0, stride, (at) => swap("f64x2", pivotRow.add(at), rowAt(best).add(at)), 16);
        swap("i32", order.add(step.shiftLeft(2)), order.add(best.shiftLeft(2)));
      });
      const reciprocal = k.let("reciprocal", k.constant("f64", 1).div(k.load("f64", pivotRow.add(column))));
      k.for("row", step.add(1), size, (row) => {
        const target = k.let("target", rowAt(row));
        const multiplier = k.let("multiplier", k.load("f64", target.add(column)).mul(reciprocal));
        k.if(multiplier.ne(0), () => {
          const factor = k.let("factor", multiplier.neg().splat());
          const update = (at: Integer): void =>
            k.accumulate(target.add(at), factor.mul(k.load("f64x2", pivotRow.add(at))));
          // The first pair may take in the pivot's column, which the multiplier then overwrites.
          k.for("at", column.add(8).and(-16), stride, update, 16);
          k.store("f64", target.add(column), multiplier);
        });
      });
      k.store("f64", pivotRow.add(column), reciprocal);
    });
    return isSingular;
  });
});

/** Solves a range of patches in place. Their factors, and their vectors, lie one after another. */
export const solveKernel: () => Kernel = memoize(() => {
  const parameters = { firstPatch: "i32", endPatch: "i32", starts: "i32", factors: "i32", vectors: "i32" } as const;
  return kernel("solvePatches", parameters, (k, { firstPatch, endPatch, starts, factors, vectors }) => {
    k.for("patch", firstPatch, endPatch, (patch) => {
      const start = k.let("start", k.load("i32", starts.add(patch.shiftLeft(2))));
      const size = k.let("size", k.load("i32", starts.add(patch.shiftLeft(2)), 4).sub(start));
      const stride = k.let("stride", strideBytes(size));
      const x = k.let("x", vectors.add(start.shiftLeft(3)));
      k.for("row", 1, size, (row) => {
        const sum = dot(k, factors.add(row.mul(stride)), x, row);
        k.accumulate(x.add(row.shiftLeft(3)), sum.neg());
      });
      const substitute = (row: Integer): void => {
        const diagonal = k.let("diagonal", factors.add(row.mul(stride.add(8))));
        const entry = k.let("entry", x.add(row.shiftLeft(3)));
        const sum = dot(k, diagonal.add(8), entry.add(8), size.sub(row).sub(1));
        k.store("f64", entry, k.load("f64", entry).sub(sum).mul(k.load("f64", diagonal)));
      };
      k.for("row", size.sub(1), -1, substitute, -1);
      k.increment(factors, size.mul(stride));
    });
  });
});

function dot(k: KernelBuilder, first: Integer, second: Integer, count: Integer): Value<"f64"> {
  const [left, right] = [k.let("left", first), k.let("right", second)];
  const end = k.let("end", left.add(count.shiftLeft(3)));
  const advance = (bytes: number): void => {
    k.increment(left, bytes);
    k.increment(right, bytes);
  };
  const pair = (offset: number): Value<"f64x2"> => k.load("f64x2", left, offset).mul(k.load("f64x2", right, offset));
  const sums = k.let("sums", k.constant("f64x2", 0));
  k.while(left.add(24).below(end), () => {
    k.increment(sums, pair(0).add(pair(16)));
    advance(32);
  });
  const sum = k.let("sum", sums.lane(0).add(sums.lane(1)));
  k.while(left.below(end), () => {
    k.increment(sum, k.load("f64", left).mul(k.load("f64", right)));
    advance(8);
  });
  return sum;
}
