import { type Arena, type KernelArray, ParallelLoop, type Value } from "@weakform/runtime";
import { type ArenaArray, memoize } from "@weakform/runtime/internal";

/** A vector of floats in an arena. It is padded with zeros, so loops need no remainder. */
export type Floats = ArenaArray<Float32Array>;

type Lanes = Value<"f32x4">;

/** What a pass does to four entries: the new values of some vectors, and perhaps terms to add up. */
type Outcome<Name extends string> = Partial<Record<Name | "sum", Lanes>>;

/** A pass over some vectors of one length, with two numbers at hand. It returns the sum of its terms. */
export type FloatPass<Name extends string> = (vectors: Record<Name, Floats>, a?: number, b?: number) => number;

/** Sums are taken in floats over so many entries, and in doubles from there on, whatever the number of threads. */
const ENTRIES_PER_CALL = 2 ** 14;

/** Makes a pass from what it does to each entry. All vectors are read before any is written. */
export function floatPass<const Name extends string>(
  title: string,
  names: readonly Name[],
  body: (entries: Record<Name, Lanes>, a: Lanes, b: Lanes) => Outcome<NoInfer<Name>>,
): FloatPass<Name> {
  const arrays: Record<string, "f32"> = Object.fromEntries(names.map((name) => [name, "f32"]));
  const loop = memoize(
    () =>
      new ParallelLoop<Record<string, "f32" | "real">>(title, { ...arrays, a: "real", b: "real" }, (k, given) => {
        const [a, b] = [given.a, given.b].map((number) => {
          const pair = k.let("pair", (number as unknown as Value<"f64">).splat().toFloats());
          return k.let("factor", k.shuffleFloats(pair, pair, [0, 0, 0, 0]));
        });
        const total = k.let("total", k.constant("f32x4", 0));
        const visit = (index: Value<"i32">): void => {
          const at = (name: Name): Value<"i32"> => (given[name] as unknown as KernelArray<"f32">).at(index);
          const entries = Object.fromEntries(names.map((name) => [name, k.let(name, k.load("f32x4", at(name)))]));
          const outcome = body(entries as Record<string, Lanes>, a, b);
          for (const name of names) if (outcome[name]) k.store("f32x4", at(name), outcome[name]);
          if (outcome.sum) k.increment(total, outcome.sum);
        };
        k.for("index", given.first, given.end, visit, 4);
        const pair = k.let("pair", total.toDoubles().add(k.shuffleFloats(total, total, [2, 3, 2, 3]).toDoubles()));
        return pair.lane(0).add(pair.lane(1));
      }),
  );
  return (vectors, a = 0, b = 0) => {
    const { arena, length }: { arena: Arena; length: number } = vectors[names[0]];
    const sums = loop().run(arena, length, { ...vectors, a, b }, ENTRIES_PER_CALL);
    return sums.reduce((sum, part) => sum + part, 0);
  };
}

/** x · y. */
export const dotPass = /* @__PURE__ */ floatPass("dot", ["x", "y"], ({ x, y }) => ({ sum: x.mul(y) }));
