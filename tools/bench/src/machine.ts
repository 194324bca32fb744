import { Arena, kernel } from "@weakform/runtime";
import { timed } from "./timing.js";

/** What one core can do from WebAssembly, per second. */
export interface Machine {
  readonly bytes: number;
  readonly flops: number;
}

const REPEATS = 20;

function bestTime(work: () => unknown): number {
  return Math.min(...Array.from({ length: REPEATS }, () => timed(work)[0]));
}

/** STREAM's triad over arrays far larger than any cache. It counts the read of the line that is written. */
function bandwidth(): number {
  const length = 2 ** 24;
  const triad = kernel("triad", { a: "i32", b: "i32", c: "i32" }, (k, { a, b, c }) => {
    k.for(
      "at",
      0,
      8 * length,
      (at) =>
        k.store(
          "f64x2",
          a.add(at),
          k
            .load("f64x2", b.add(at))
            .mul(3)
            .add(k.load("f64x2", c.add(at))),
        ),
      16,
    );
  });
  const arena = new Arena("the bandwidth test");
  const arrays = [0, 1, 2].map(() => arena.allocate(Float64Array, length));
  for (const array of arrays) array.view.fill(1);
  return (4 * 8 * length) / bestTime(() => arena.link(triad)(...arrays.map(({ address }) => address)));
}

/** Enough independent multiply-adds in registers to fill every pipeline. */
function peakArithmetic(): number {
  const [chains, rounds] = [12, 2_000_000];
  const busy = kernel("busy", { seed: "f64" }, (k, { seed }) => {
    const factor = k.let("factor", seed.splat());
    const sums = Array.from({ length: chains }, (_, chain) => k.let("sum", factor.add(chain)));
    k.for("round", 0, rounds, () => {
      for (const sum of sums) k.set(sum, k.multiplyAdd(sum, factor, factor));
    });
    return sums.map((sum) => sum.lane(0)).reduce((total, sum) => total.add(sum));
  });
  const run = new Arena("the arithmetic test").link(busy);
  return (4 * chains * rounds) / bestTime(() => run(0.5));
}

/** Measures the two limits. */
export function measureMachine(): Machine {
  return { bytes: bandwidth(), flops: peakArithmetic() };
}
