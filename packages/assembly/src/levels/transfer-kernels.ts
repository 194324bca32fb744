import { type KernelArray, type KernelBuilder, ParallelLoop, type Value } from "@weakform/runtime";
import { memoize, range } from "@weakform/runtime/internal";

type Integer = Value<"i32">;
type Four<Item> = [Item, Item, Item, Item];

/** The rows of a local matrix are padded with zeros to whole vectors of so many floats. */
export const LANES = 4;

/**
 * A group is a run of fine nodes, from `bounds[2g]` up to `bounds[2g + 1]`, that take their values from one coarse cell.
 * `nodes` lists that cell's nodes, and `rows` says where in `weights` each fine node's row of the local matrix starts.
 */
const SIGNATURE = { bounds: "i32", nodes: "i32", rows: "i32", weights: "f32", coarse: "f32", fine: "f32" } as const;

/** The addresses of a group's coarse nodes, four to a vector. The last vector repeats a node where it has no other. */
function coarseAddresses(
  k: KernelBuilder,
  { nodes, coarse }: { nodes: KernelArray<"i32">; coarse: KernelArray<"f32"> },
  group: Integer,
  width: number,
  copies: number,
): Four<Integer>[] {
  const first = k.let("first", group.mul(width));
  const addresses = range(width).map((dof) => k.let("record", coarse.at(nodes.get(first, dof).mul(copies))));
  return range(Math.ceil(width / LANES)).map(
    (vector) => range(LANES).map((lane): Integer => addresses[vector * LANES + lane] ?? addresses[0]) as Four<Integer>,
  );
}

/** Overwrites the fine nodes of some groups with the interpolant, for coarse cells of `width` nodes. */
export const prolongationLoop = memoize(
  (width: number, copies: number) =>
    new ParallelLoop("prolong", SIGNATURE, (k, given) => {
      const { first, end, bounds, rows, weights, fine } = given;
      k.for("group", first, end, (group) => {
        const addresses = coarseAddresses(k, given, group, width, copies);
        const values = range(copies).map((copy) =>
          addresses.map((four) => k.let("values", k.gatherFloats(four, 4 * copy))),
        );
        k.for("node", bounds.get(group.mul(2)), bounds.get(group.mul(2), 1), (node) => {
          const row = k.let("row", weights.at(rows.get(node)));
          const target = k.let("target", fine.at(node.mul(copies)));
          for (const [copy, [head, ...rest]] of values.entries()) {
            const sum = k.let("sum", head.mul(k.load("f32x4", row)));
            for (const [index, value] of rest.entries()) {
              k.set(sum, k.multiplyAdd(value, k.load("f32x4", row, 16 * (index + 1)), sum));
            }
            k.increment(sum, k.shuffleFloats(sum, sum, [2, 3, 0, 1]));
            k.storeFloat(target, sum.add(k.shuffleFloats(sum, sum, [1, 0, 3, 2])), 0, 4 * copy);
          }
        });
      });
    }),
);

/** The transpose, which adds to the coarse nodes. */
export const restrictionLoop = memoize(
  (width: number, copies: number) =>
    new ParallelLoop("restrict", SIGNATURE, (k, given) => {
      const { first, end, bounds, rows, weights, fine } = given;
      k.for("group", first, end, (group) => {
        const sums = range(copies).map(() =>
          range(Math.ceil(width / LANES)).map(() => k.let("sum", k.constant("f32x4", 0))),
        );
        k.for("node", bounds.get(group.mul(2)), bounds.get(group.mul(2), 1), (node) => {
          const row = k.let("row", weights.at(rows.get(node)));
          for (const [copy, own] of sums.entries()) {
            const value = k.let("value", k.load("splatFloat", fine.at(node.mul(copies)), 4 * copy));
            for (const [index, sum] of own.entries()) {
              k.set(sum, k.multiplyAdd(value, k.load("f32x4", row, 16 * index), sum));
            }
          }
        });
        for (const [dof, record] of coarseAddresses(k, given, group, width, copies).flat().slice(0, width).entries()) {
          for (const [copy, own] of sums.entries()) {
            const sum = own[Math.floor(dof / LANES)];
            const term = k.shuffleFloats(sum, sum, [dof % LANES, 1, 2, 3]);
            k.storeFloat(record, term.add(k.load("lowFloat", record, 4 * copy)), 0, 4 * copy);
          }
        }
      });
    }),
);
