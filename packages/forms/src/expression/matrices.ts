import { FormError } from "../errors.js";
import { limits } from "../limits.js";
import { add, divide, is, multiply, negate, number, one, subtract, zero } from "../scalar/build.js";
import type { Scalar } from "../scalar/scalar.js";
import type { Expression, Operand } from "./expression.js";
import { tensorFrom } from "./indexing.js";
import { checkedSize, describe, toExpression } from "./operands.js";
import { sumOver } from "./products.js";

function toSquare(operand: Operand, owner: string): Expression {
  const matrix = toExpression(operand);
  if (matrix.shape.length !== 2 || matrix.shape[0] !== matrix.shape[1]) {
    throw new FormError(`${owner} expects a square matrix, but got ${describe(matrix)}.`);
  }
  return matrix;
}

/** The identity matrix. */
export function identity(size: number): Expression {
  return tensorFrom([], [size, size], (_, [row, column]) => (row === column ? one : zero));
}

/** A tensor of zeros. */
export function zeroTensor(shape: readonly number[]): Expression {
  return tensorFrom([], shape, () => zero);
}

/** The Levi-Civita tensor, with `size` axes. */
export function permutationSymbol(size: number): Expression {
  return tensorFrom([], new Array<number>(checkedSize([size])).fill(size), (_, position) => {
    const signs = position.flatMap((value, axis) =>
      position.slice(0, axis).map((earlier) => Math.sign(value - earlier)),
    );
    return number(signs.reduce((product, sign) => product * sign, 1));
  });
}

/** The transpose of a matrix. A scalar is its own. */
export function transpose(operand: Operand): Expression {
  const matrix = toExpression(operand);
  if (matrix.shape.length === 0) return matrix;
  if (matrix.shape.length !== 2) throw new FormError(`Only a matrix has a transpose, but got ${describe(matrix)}.`);
  return tensorFrom([matrix], matrix.shape.toReversed(), (read, [row, column]) => read(matrix, column, row));
}

/** The trace. */
export function tr(operand: Operand): Expression {
  const matrix = toSquare(operand, "tr");
  return tensorFrom([matrix], [], (read) => sumOver(matrix.shape[0], (axis) => read(matrix, axis, axis)));
}

/** The symmetric part, (A + Aᵀ)/2. */
export function sym(operand: Operand): Expression {
  const matrix = toSquare(operand, "sym");
  return tensorFrom([matrix], matrix.shape, (read, [row, column]) => {
    if (row === column) return read(matrix, row, row);
    const [low, high] = [Math.min(row, column), Math.max(row, column)];
    return multiply(number(0.5), add(read(matrix, low, high), read(matrix, high, low)));
  });
}

/** The antisymmetric part, (A − Aᵀ)/2. */
export function skew(operand: Operand): Expression {
  const matrix = toSquare(operand, "skew");
  return tensorFrom([matrix], matrix.shape, (read, [row, column]) =>
    multiply(number(0.5), subtract(read(matrix, row, column), read(matrix, column, row))),
  );
}

/** The deviator, A − tr(A) I/n, of an n×n matrix. */
export function dev(operand: Operand): Expression {
  const matrix = toSquare(operand, "dev");
  const trace = tr(matrix);
  return tensorFrom([matrix], matrix.shape, (read, [row, column]) => {
    const mean = row === column ? multiply(number(1 / matrix.shape[0]), read(trace)) : zero;
    return subtract(read(matrix, row, column), mean);
  });
}

/** The diagonal of a matrix, as a vector. */
export function diagVector(operand: Operand): Expression {
  const matrix = toSquare(operand, "diag_vector");
  return tensorFrom([matrix], [matrix.shape[0]], (read, [axis]) => read(matrix, axis, axis));
}

/** The diagonal matrix of a vector, or of a matrix's diagonal. */
export function diag(operand: Operand): Expression {
  const given = toExpression(operand);
  const vector = given.shape.length === 1 ? given : diagVector(toSquare(given, "diag"));
  const [size] = vector.shape;
  return tensorFrom([vector], [size, size], (read, [row, column]) => (row === column ? read(vector, row) : zero));
}

/** The determinant of a matrix without some rows and columns, each given as a bit set. */
type Minor = (struckRows: number, struckColumns: number) => Scalar;

/** Laplace's expansion with shared minors. Unlike elimination it has no pivots, which could vanish at some point. */
function minorsOf(matrix: Expression, owner: string): Minor {
  const [size] = toSquare(matrix, owner).shape;
  if (matrix.freeIndices.length > 0) throw new FormError(`${owner} cannot take ${describe(matrix)}.`);
  if (size > limits.matrixSize) {
    throw new FormError(`${owner} takes matrices of ${limits.matrixSize} rows at most, but got ${describe(matrix)}.`);
  }
  const axes = Array.from({ length: size }, (_, axis) => axis);
  const known = new Map<number, Scalar>();
  const minor: Minor = (struckRows, struckColumns) => {
    const row = axes.find((axis) => !(struckRows & (1 << axis)));
    if (row === undefined) return one;
    const key = (struckRows << size) | struckColumns;
    const columns = axes.filter((axis) => !(struckColumns & (1 << axis)));
    const term = (position: number): Scalar => {
      const column = columns[position];
      const rest = minor(struckRows | (1 << row), struckColumns | (1 << column));
      const product = multiply(matrix.components[row * size + column], rest);
      return position % 2 === 0 ? product : negate(product);
    };
    const value = known.get(key) ?? sumOver(columns.length, term);
    known.set(key, value);
    return value;
  };
  return minor;
}

function cofactor(minor: Minor, row: number, column: number): Scalar {
  const value = minor(1 << row, 1 << column);
  return (row + column) % 2 === 0 ? value : negate(value);
}

/** The determinant. A scalar is its own. */
export function det(operand: Operand): Expression {
  const matrix = toExpression(operand);
  if (matrix.shape.length === 0) return matrix;
  const minor = minorsOf(matrix, "det");
  return tensorFrom([matrix], [], () => minor(0, 0));
}

/** The matrix of cofactors, det(A) A⁻ᵀ. */
export function cofac(operand: Operand): Expression {
  const matrix = toExpression(operand);
  const minor = minorsOf(matrix, "cofac");
  return tensorFrom([matrix], matrix.shape, (_, [row, column]) => cofactor(minor, row, column));
}

/** The inverse of a matrix or of a scalar. */
export function inv(operand: Operand): Expression {
  const matrix = toExpression(operand);
  const isScalar = matrix.shape.length === 0 && matrix.freeIndices.length === 0;
  const minor = isScalar ? undefined : minorsOf(matrix, "inv");
  const determinant = minor === undefined ? matrix.components[0] : minor(0, 0);
  if (is(determinant, 0)) throw new FormError("This has no inverse: its determinant is zero.");
  return tensorFrom([matrix], matrix.shape, (_, [row, column]) =>
    divide(minor === undefined ? one : cofactor(minor, column, row), determinant),
  );
}
