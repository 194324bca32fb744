import type { SparseMatrix } from "@weakform/linalg";
import { largestEntry, smallestEntry } from "@weakform/linalg/internal";
import { ParallelLoop } from "@weakform/runtime";
import { type ArenaArray, inPages, memoize, type Scratch } from "@weakform/runtime/internal";

const ROWS_PER_CALL = 4096;

/** The scales of the unknowns in an arena, with the least and the most of them. */
export interface PlacedScales {
  readonly scales: ArenaArray<Float64Array>;
  readonly least: number;
  readonly most: number;
}

/** Replaces entries by the roots of their sizes, and stores the least and the most of each range. */
const rootLoop = memoize(
  () =>
    new ParallelLoop("roots", { scales: "f64", extremes: "f64" }, (k, { first, end, scales, extremes }) => {
      const [least, most] = [k.let("least", k.constant("f64", Infinity)), k.let("most", k.constant("f64", 0))];
      k.for("row", first, end, (row) => {
        const root = k.let("root", scales.get(row).abs().sqrt());
        scales.set(row, root);
        k.if(root.lt(least), () => k.set(least, root));
        k.if(root.gt(most), () => k.set(most, root));
      });
      extremes.set(first.div(ROWS_PER_CALL).mul(2), least);
      extremes.set(first.div(ROWS_PER_CALL).mul(2), most, 1);
    }),
);

/** The scales of `unknownScales`, for kernels. */
export function placeScales(scratch: Scratch, matrix: SparseMatrix, diagonal: Float64Array): PlacedScales {
  const extremes = scratch.reserve(Float64Array, 2 * Math.ceil(diagonal.length / ROWS_PER_CALL));
  const scales = scratch.copy(Float64Array, diagonal);
  rootLoop().run(scratch.arena, diagonal.length, { scales, extremes }, ROWS_PER_CALL);
  const hasConstraints = smallestEntry(extremes.view) === 0;
  if (hasConstraints) scaleConstraints(matrix, scales.view);
  const sizes = hasConstraints ? scales.view : extremes.view;
  return { scales, least: smallestEntry(sizes), most: largestEntry(sizes) };
}

/**
 * The size s of each unknown's entries, so that aᵢⱼ / (sᵢ sⱼ) has no units: √|aᵢᵢ| where there is a diagonal.
 * A constraint takes its size from the unknowns that it constrains.
 */
export function unknownScales(matrix: SparseMatrix, diagonal: Float64Array = matrix.diagonal()): Float64Array {
  const scales = new Float64Array(diagonal.length);
  for (let row = 0; row < scales.length; row++) scales[row] = Math.sqrt(Math.abs(diagonal[row]));
  scaleConstraints(matrix, scales);
  return scales;
}

/** Replaces the zeros among the scales. */
function scaleConstraints({ blockSize: size, rowStarts, columns, values }: SparseMatrix, scales: Float64Array): void {
  if (!scales.includes(0)) return;
  // Until all are found, those of constraints are kept negative, so that none is derived from another.
  inPages(scales.length, (first, end) => {
    for (let row = first; row < end; row++) {
      if (scales[row] !== 0) continue;
      const node = Math.floor(row / size);
      let largest = 0;
      for (let block = rowStarts[node]; block < rowStarts[node + 1]; block++) {
        for (let j = 0; j < size; j++) {
          const other = scales[columns[block] * size + j];
          if (other > 0)
            largest = Math.max(largest, Math.abs(values[((block - node) * size + row) * size + j]) / other);
        }
      }
      scales[row] = -(largest || 1);
    }
  });
  for (let row = 0; row < scales.length; row++) scales[row] = Math.abs(scales[row]);
}
