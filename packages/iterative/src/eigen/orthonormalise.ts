import { InputError } from "@weakform/runtime";
import { range } from "@weakform/runtime/internal";
import { type Panel, type Panels, type Square, squareOf, WIDTH } from "./panels.js";

/** A vector that keeps less than this share of its length is in the span already. */
const DEPENDENT = 1e-13;
/** A squared length that is found as a difference means nothing below the first share of its terms, and little below the second. */
const [UNRESOLVED, INEXACT] = [1e-10, 1e-4];
const MOST_PASSES = 6;
const COLUMNS = /* @__PURE__ */ range(WIDTH);

/** How the vectors that a panel held are made of the basis and of those that it holds now. */
export interface Expansion {
  /** For each panel of the basis, and last for the panel itself, its vectors' coefficients by rows. */
  readonly coefficients: Square[];
  /** The share of each vector's length that was new. Where that is 0, the panel now holds zeros. */
  readonly shares: number[];
}

/**
 * Makes a panel orthonormal in the inner product of M, and orthogonal to a basis, by block Gram-Schmidt. That is repeated
 * until a pass cancels little. Leaves M times the panel in `massTimes`.
 * @param recent How many panels at the end of the basis hold nearly all that is to be removed. The first pass takes only those.
 */
export function orthonormalise(
  panels: Panels,
  panel: Panel,
  basis: readonly Panel[],
  massTimes: Panel,
  recent = basis.length,
): Expansion {
  panels.applyMass(panel, massTimes);
  let gram = panels.gram(panel, massTimes);
  const original = diagonalOf(gram);
  if (original.some((squared) => squared < 0)) checkSigns(panels, panel, massTimes, original);
  const coefficients = basis.map(() => squareOf(() => 0));
  let triangle = squareOf((i, j) => (i === j ? 1 : 0));
  let before = original;
  for (let pass = 0; pass < MOST_PASSES; pass++) {
    const first = pass === 0 ? Math.max(0, basis.length - recent) : 0;
    for (let index = first; index < basis.length; index++) {
      const components = panels.gram(basis[index], massTimes);
      panels.multiply(
        panel,
        basis[index],
        components.map((value) => -value),
        true,
      );
      const added = product(components, triangle);
      coefficients[index] = coefficients[index].map((value, at) => value + added[at]);
    }
    if (first < basis.length) panels.applyMass(panel, massTimes);
    if (first < basis.length || pass > 0) gram = panels.gram(panel, massTimes);
    const { factor, inverse, squares } = cholesky(gram, triangle, original);
    panels.multiply(panel, panel, inverse);
    triangle = product(factor, triangle);
    const kept = COLUMNS.filter((column) => entry(factor, column, column) > 0);
    const isAccurate = kept.every((column) => squares[column] > INEXACT * entry(gram, column, column));
    if (isAccurate) panels.multiply(massTimes, massTimes, inverse);
    else panels.applyMass(panel, massTimes);
    if (first === 0 && kept.every((column) => squares[column] >= before[column] / 2)) break;
    before = COLUMNS.map(() => 1);
  }
  const shares = diagonalOf(triangle).map((length, column) => length && length / Math.sqrt(Math.abs(original[column])));
  return { coefficients: [...coefficients, triangle], shares };
}

/**
 * The triangular factor of a Gram matrix, its inverse, and the squared length that is new in each vector. A vector is dropped
 * if it adds nothing to the original ones. One whose length is lost in the difference is only magnified for the next pass.
 */
function cholesky(
  gram: Square,
  triangle: Square,
  original: readonly number[],
): { factor: Square; inverse: Square; squares: number[] } {
  const [factor, inverse] = [squareOf(() => 0), squareOf(() => 0)];
  const squares: number[] = [];
  const resolved: number[] = [];
  for (const column of COLUMNS) {
    const own = entry(gram, column, column);
    if (own * entry(triangle, column, column) ** 2 < -1e-6 * Math.abs(original[column])) throw indefiniteMass();
    let rest = own;
    for (const row of resolved) {
      const known = resolved.reduce(
        (sum, k) => sum + (k < row ? entry(factor, k, row) * entry(factor, k, column) : 0),
        0,
      );
      factor[WIDTH * row + column] = (entry(gram, row, column) - known) / entry(factor, row, row);
      rest -= entry(factor, row, column) ** 2;
    }
    squares.push(rest);
    const length = Math.sqrt(Math.max(rest, UNRESOLVED * own));
    const adds = (later: number): boolean =>
      length * Math.abs(entry(triangle, column, later)) > DEPENDENT * Math.sqrt(Math.abs(original[later]));
    if (!(own > 0) || !COLUMNS.some(adds)) continue;
    factor[WIDTH * column + column] = length;
    for (const row of COLUMNS) {
      const known = resolved.reduce((sum, k) => sum + entry(inverse, row, k) * entry(factor, k, column), 0);
      inverse[WIDTH * row + column] = ((row === column ? 1 : 0) - known) / length;
    }
    if (rest > UNRESOLVED * own) resolved.push(column);
  }
  return { factor, inverse, squares };
}

function checkSigns(panels: Panels, panel: Panel, massTimes: Panel, squares: readonly number[]): void {
  const [own, images] = [panel, massTimes].map((vectors) => diagonalOf(panels.gram(vectors, vectors)).map(Math.sqrt));
  if (squares.some((squared, column) => squared < -1e-6 * own[column] * images[column])) throw indefiniteMass();
}

function entry(square: Square, row: number, column: number): number {
  return square[WIDTH * row + column];
}

function diagonalOf(square: Square): number[] {
  return COLUMNS.map((column) => entry(square, column, column));
}

function product(first: Square, second: Square): Square {
  return squareOf((i, j) => COLUMNS.reduce((sum, k) => sum + entry(first, i, k) * entry(second, k, j), 0));
}

/** The error for a mass matrix that defines no inner product. */
export function indefiniteMass(): InputError {
  return new InputError(
    "Expected a positive semidefinite mass matrix, but it is not. If the other matrix is positive definite, " +
      "as in buckling, swap the two and take reciprocals of the eigenvalues.",
  );
}
