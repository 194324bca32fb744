import type { SparseMatrix } from "@weakform/linalg";
import { ParallelLoop, type Value } from "@weakform/runtime";
import { memoize } from "@weakform/runtime/internal";
import { repeat } from "./repeat.js";
import { placeScales } from "./scales.js";
import { MATRIX_OPERANDS, withWorkbench } from "./workbench.js";

const ROWS_PER_CALL = 1024;

/** Writes two pseudo-random numbers between -1 and 1 for each unknown, over its scale. */
const probeLoop = memoize(
  () =>
    new ParallelLoop("randomProbes", { scales: "f64", probes: "f64" }, (k, { first, end, scales, probes }) => {
      k.for("row", first, end, (row) => {
        const state = k.let("state", row.add(1));
        const next = (): Value<"f64"> => {
          for (const factor of [0x2545f491, 0x7feb352d]) k.set(state, state.xor(state.shiftRight(15)).mul(factor));
          return k.let("random", state.toDouble());
        };
        const pair = k.pair(next(), next());
        k.store(
          "f64x2",
          probes.at(row.shiftLeft(1)),
          pair.div(
            scales
              .get(row)
              .mul(2 ** 31)
              .splat(),
          ),
        );
      });
    }),
);

/** Returns a range's share of u · A v − v · A u, and stores the sum of the squares of its rows' terms. */
const skewLoop = memoize(
  (size: number) =>
    new ParallelLoop("skewness", { ...MATRIX_OPERANDS, probes: "f64", squares: "f64" }, (k, given) => {
      const { first, end, rowStarts, columns, values, probes, squares } = given;
      const probe = (node: Value<"i32">, i: Value<"i32">): Value<"f64x2"> =>
        k.load("f64x2", probes.at(node.mul(size).add(i).shiftLeft(1)));
      const [difference, total] = ["difference", "total"].map((name) => k.let(name, k.constant("f64", 0)));
      k.for("node", first, end, (node) => {
        repeat(k, size, (i) => {
          const images = k.let("images", k.constant("f64x2", 0));
          k.for("block", rowStarts.get(node), rowStarts.get(node, 1), (block) => {
            repeat(k, size, (j) => {
              const entry = k.load("splat", values.at(block.mul(size).add(i).mul(size).add(j)));
              k.increment(images, entry.mul(probe(columns.get(block), j)));
            });
          });
          const terms = k.let("terms", k.shuffle(images, images, 1, 0).mul(probe(node, i)));
          k.increment(difference, terms.lane(0).sub(terms.lane(1)));
          k.increment(
            total,
            terms
              .lane(0)
              .mul(terms.lane(0))
              .add(terms.lane(1).mul(terms.lane(1))),
          );
        });
      });
      squares.set(first.div(ROWS_PER_CALL), total);
      return difference;
    }),
);

/** How far u · A v is from v · A u, beside the size of their terms, for two random vectors that suit the units of the unknowns. */
export function skewness(matrix: SparseMatrix, diagonal: Float64Array): number {
  const { rowCount, blockSize } = matrix;
  const nodeCount = rowCount / blockSize;
  return withWorkbench(matrix, (bench) => {
    const { arena, scratch } = bench;
    const probes = scratch.reserve(Float64Array, 2 * rowCount);
    const squares = scratch.reserve(Float64Array, Math.ceil(nodeCount / ROWS_PER_CALL));
    probeLoop().run(arena, rowCount, { scales: placeScales(scratch, matrix, diagonal).scales, probes });
    const shares = skewLoop(blockSize).run(
      arena,
      nodeCount,
      { ...bench.entries(matrix), probes, squares },
      ROWS_PER_CALL,
    );
    const difference = shares.reduce((sum, share) => sum + share, 0);
    return Math.abs(difference) / Math.sqrt(squares.view.reduce((sum, square) => sum + square, 0));
  });
}
