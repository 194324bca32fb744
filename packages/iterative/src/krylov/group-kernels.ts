import { ParallelLoop, type Value } from "@weakform/runtime";
import { memoize, range } from "@weakform/runtime/internal";

/** The vectors of a basis that one pass takes. */
export const GROUP = 4;
/** A pass writes its sums for each stretch of so many entries, so that their order does not depend on the threads. */
export const STRETCH = 2 ** 14;

const VECTORS = { x: "f64", weights: "f64", v0: "f64", v1: "f64", v2: "f64", v3: "f64" } as const;

/** Writes the inner products of x with four vectors to `sums`, for each stretch. */
export const overlapLoop = memoize(
  (isWeighted: boolean) =>
    new ParallelLoop("overlaps", { ...VECTORS, sums: "f64" }, (k, { first, end, x, weights, v0, v1, v2, v3, sums }) => {
      const totals = range(GROUP).map(() => k.let("total", k.constant("f64x2", 0)));
      const step = (at: Value<"i32">): void => {
        const own = k.let("own", k.load("f64x2", x.at(at)));
        if (isWeighted) {
          const weight = k.let("weight", k.load("f64x2", weights.at(at)));
          k.set(own, own.mul(weight).mul(weight));
        }
        for (const [index, vector] of [v0, v1, v2, v3].entries()) {
          k.set(totals[index], k.multiplyAdd(own, k.load("f64x2", vector.at(at)), totals[index]));
        }
      };
      k.for("at", first, end, step, 2);
      const place = k.let("place", first.div(STRETCH).mul(GROUP));
      for (const [index, total] of totals.entries()) sums.set(place, total.lane(0).add(total.lane(1)), index);
    }),
);

/** Adds a combination of four vectors to x. */
export const combinationLoop = memoize(
  () =>
    new ParallelLoop("combination", { ...VECTORS, a0: "real", a1: "real", a2: "real", a3: "real" }, (k, given) => {
      const { first, end, x, v0, v1, v2, v3, a0, a1, a2, a3 } = given;
      const factors = [a0, a1, a2, a3].map((factor) => k.let("factor", factor.splat()));
      const step = (at: Value<"i32">): void => {
        const sum = [v0, v1, v2, v3].reduce(
          (partial, vector, index) => k.multiplyAdd(factors[index], k.load("f64x2", vector.at(at)), partial),
          k.load("f64x2", x.at(at)),
        );
        k.store("f64x2", x.at(at), sum);
      };
      k.for("at", first, end, step, 2);
    }),
);
