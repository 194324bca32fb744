import { type LinearOperator, SparseMatrix, sparseSum } from "@weakform/linalg";
import { addScaled, dot, randomVector, weightedProduct } from "@weakform/linalg/internal";
import { InputError } from "@weakform/runtime";
import { flagsAt } from "@weakform/runtime/internal";
import { reciprocals } from "../blocks/diagonal-blocks.js";
import { isolatedRows } from "../support/inspection.js";

/** The blocks of a matrix [A B; C D]. */
export type Blocks = Record<"a" | "b" | "c" | "d", LinearOperator>;

/** Multiplies each entry by its sign. */
export function applySigns(signs: Float64Array, x: Float64Array): void {
  for (let row = 0; row < x.length; row++) x[row] *= signs[row];
}

/**
 * The sign for each row that makes S = D − C A⁻¹ B positive, as both conventions for a constraint are in use.
 * It is one sign throughout, except in Dirichlet rows, which are positive already.
 */
export function complementSigns(blocks: Blocks, inverseOfA: LinearOperator): Float64Array {
  const { c, d } = blocks;
  const signs = new Float64Array(d.rowCount).fill(1);
  const [probe, image, coupling] = [randomVector(d.rowCount, 5), signs.slice(), signs.slice()];
  c.apply(randomVector(c.columnCount, 6), coupling);
  const isFixed = flagsAt(isolatedRows(d), d.rowCount).map((isIsolated, row) => (coupling[row] === 0 ? isIsolated : 0));
  for (let row = 0; row < probe.length; row++) if (isFixed[row]) probe[row] = 0;
  exactComplement(blocks, inverseOfA, signs).apply(probe, image);
  return dot(probe, image) < 0 ? signs.map((_, row) => (isFixed[row] ? 1 : -1)) : signs;
}

/** The signed complement as a matrix-free operator. */
export function exactComplement({ b, c, d }: Blocks, inverseOfA: LinearOperator, signs: Float64Array): LinearOperator {
  const [load, response] = [new Float64Array(b.rowCount), new Float64Array(b.rowCount)];
  const reaction = new Float64Array(d.rowCount);
  const apply = (x: Float64Array, y: Float64Array): void => {
    b.apply(x, load);
    inverseOfA.apply(load, response);
    c.apply(response, reaction);
    d.apply(x, y);
    addScaled(y, -1, reaction);
    applySigns(signs, y);
  };
  return { rowCount: d.rowCount, columnCount: d.rowCount, apply };
}

/** The signed complement, assembled with the diagonal of A in place of A. */
export function diagonalComplement(blocks: Blocks, signs: Float64Array): SparseMatrix {
  const [b, c, d] = [blocks.b, blocks.c, blocks.d].map((block) => {
    if (block instanceof SparseMatrix) return block;
    throw new InputError('The "diagonal" Schur complement needs a SparseMatrix. Choose "exact", or give a matrix.');
  });
  const inverse = reciprocals("The Schur complement", blocks.a.diagonal?.() ?? new Float64Array(b.rowCount));
  const product = weightedProduct(c, inverse, b);
  const complement = sparseSum(d, product, 1, -1);
  product.dispose();
  const { rowCount, rowStarts, values } = complement;
  for (let row = 0; row < rowCount; row++) {
    for (let entry = rowStarts[row]; entry < rowStarts[row + 1]; entry++) values[entry] *= signs[row];
  }
  return complement;
}

/**
 * The middle factor of the least-squares commutator S⁻¹ ≈ L⁻¹ (C Q⁻¹ A Q⁻¹ B) L⁻¹, where Q is the diagonal of A and L the
 * complement with Q in its place. See Elman, Howle, Shadid, Shuttleworth and Tuminaro, "Block preconditioners based on
 * approximate commutators".
 * @param middle What stands for A between the two scalings.
 */
export function commutatorOf(blocks: Blocks, signs: Float64Array, middle = blocks.a): LinearOperator {
  const { a } = blocks;
  const [diagonal, scaled] = [a.diagonal?.() ?? new Float64Array(a.rowCount).fill(1), new Float64Array(a.rowCount)];
  const apply = (x: Float64Array, y: Float64Array): void => {
    for (let row = 0; row < x.length; row++) scaled[row] = x[row] / diagonal[row];
    middle.apply(scaled, y);
    for (let row = 0; row < x.length; row++) y[row] /= diagonal[row];
  };
  return exactComplement(blocks, { rowCount: a.rowCount, columnCount: a.rowCount, apply }, signs);
}
