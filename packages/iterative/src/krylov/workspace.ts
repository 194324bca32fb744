import { Arena, ParallelLoop, type Value } from "@weakform/runtime";
import { type ArenaArray, cached, memoize } from "@weakform/runtime/internal";
import { combinationLoop, GROUP, overlapLoop, STRETCH } from "./group-kernels.js";

/** A vector in a workspace. */
export type Vector = ArenaArray<Float64Array>;

/** Arrays are padded with zeros to whole cache lines, so the kernels work by lines and need no remainder loop. */
const LINE_OFFSETS = [0, 16, 32, 48];
const LINE_ENTRIES = 8;
const ENTRIES_PER_CALL = 2 ** 14;
/** About the multiply-adds that an iteration spends on an unknown, counting the wait for memory. */
const WORK_PER_UNKNOWN = 32;

const SIGNATURE = { out: "f64", x: "f64", y: "f64", weights: "f64", a: "real", b: "real" } as const;

/** "dot" returns x · y. "combine" sets out = a x + b y, and "combineAndSquare" returns out · out as well. */
type Operation = "dot" | "combine" | "combineAndSquare";

const vectorLoop = memoize(
  (operation: Operation, isWeighted: boolean) =>
    new ParallelLoop(operation, SIGNATURE, (k, { first: from, end, out, x, y, weights, a, b }) => {
      const factors = [k.let("a", a.splat()), k.let("b", b.splat())];
      const sums = LINE_OFFSETS.map(() => k.let("sum", k.constant("f64x2", 0)));
      const line = (at: Value<"i32">): void => {
        const [left, right, target] = [x, y, out].map((vector) => k.let("address", vector.at(at)));
        for (const [index, offset] of LINE_OFFSETS.entries()) {
          const [first, second] = [k.load("f64x2", left, offset), k.load("f64x2", right, offset)];
          const weigh = (value: Value<"f64x2">): Value<"f64x2"> =>
            isWeighted ? value.mul(k.load("f64x2", weights.at(at), offset)) : value;
          if (operation === "dot") {
            k.increment(sums[index], weigh(first).mul(weigh(second)));
            continue;
          }
          const result = k.let("result", first.mul(factors[0]).add(second.mul(factors[1])));
          k.store("f64x2", target, result, offset);
          if (operation === "combineAndSquare") k.increment(sums[index], weigh(result).mul(weigh(result)));
        }
      };
      k.for("at", from, end, line, LINE_ENTRIES);
      const total = k.let("total", sums[0].add(sums[1]).add(sums[2].add(sums[3])));
      return total.lane(0).add(total.lane(1));
    }),
);

/** The work vectors of an iteration, in WebAssembly memory, with SIMD arithmetic on them. */
export class Workspace {
  private readonly arena: Arena;
  private readonly vectors = new Map<string, Vector>();
  private weights: Vector | undefined;
  private sums: Vector | undefined;

  constructor(private readonly length: number) {
    this.arena = new Arena("the vectors of an iterative solver", WORK_PER_UNKNOWN * length);
  }

  /** The vector of that name, made on first use. It holds whatever was last written to it. */
  vector(name: string): Vector {
    return cached(this.vectors, name, () => {
      const vector = this.arena.allocate(Float64Array, this.length);
      // Some are first written by a copy on one thread.
      vector.touch();
      return vector;
    });
  }

  /** Sets the factors on the entries of residuals in `inner` and the norms. Without any, all are 1. */
  weigh(weights: Float64Array | undefined): void {
    this.weights = weights && this.vector("weights");
    if (weights) this.weights?.view.set(weights);
  }

  dot(x: Vector, y: Vector): number {
    return this.run("dot", x, 0, x, 0, y);
  }

  /** The inner product of two residuals. */
  inner(x: Vector, y: Vector): number {
    return this.run("dot", x, 0, x, 0, y, this.weights);
  }

  /** The norm of a residual. */
  norm(x: Vector): number {
    return Math.sqrt(this.inner(x, x));
  }

  /** out = a x + b y. */
  combine(out: Vector, a: number, x: Vector, b: number, y: Vector): void {
    this.run("combine", out, a, x, b, y);
  }

  /** out = a x. */
  scale(out: Vector, a: number, x: Vector): void {
    this.run("combine", out, a, x, 0, x);
  }

  /** y += a x. */
  add(y: Vector, a: number, x: Vector): void {
    this.run("combine", y, a, x, 1, y);
  }

  /** y += a x, returning the new norm of y. */
  addAndNorm(y: Vector, a: number, x: Vector): number {
    return Math.sqrt(this.run("combineAndSquare", y, a, x, 1, y, this.weights));
  }

  /** The inner products of a residual with a few others, `GROUP` at most, in one pass. */
  innerWithEach(x: Vector, group: readonly Vector[]): number[] {
    const { arena, length, weights } = this;
    this.sums ??= arena.allocate(Float64Array, GROUP * Math.ceil(length / STRETCH));
    const operands = { x, weights: weights ?? x, ...operandsOf(group), sums: this.sums };
    overlapLoop(weights !== undefined).run(arena, length, operands, STRETCH);
    const [products, { view }] = [new Array<number>(GROUP).fill(0), this.sums];
    for (let place = 0; place < view.length; place++) products[place % GROUP] += view[place];
    return products.slice(0, group.length);
  }

  /** Adds a combination of any number of vectors to x. */
  addCombination(x: Vector, factors: readonly number[], others: readonly Vector[]): void {
    for (let first = 0; first < factors.length; first += GROUP) {
      const [a0, a1 = 0, a2 = 0, a3 = 0] = factors.slice(first, first + GROUP);
      const operands = { x, weights: x, ...operandsOf(others.slice(first, first + GROUP)), a0, a1, a2, a3 };
      combinationLoop().run(this.arena, this.length, operands, STRETCH);
    }
  }

  /** Zeroes the vectors, as a failed solve may leave a NaN in the padding. */
  clear(): void {
    for (const vector of this.vectors.values()) if (vector !== this.weights) this.arena.clear(vector);
  }

  dispose(): void {
    this.arena.dispose();
  }

  private run(operation: Operation, out: Vector, a: number, x: Vector, b: number, y: Vector, weights?: Vector): number {
    const operands = { out, x, y, weights: weights ?? x, a, b };
    const sums = vectorLoop(operation, weights !== undefined).run(this.arena, this.length, operands, ENTRIES_PER_CALL);
    return sums.reduce((sum, part) => sum + part, 0);
  }
}

/** A short group is filled up with its first vector. */
function operandsOf([v0, v1 = v0, v2 = v0, v3 = v0]: readonly Vector[]): Record<"v0" | "v1" | "v2" | "v3", Vector> {
  return { v0, v1, v2, v3 };
}
