import { type LinearOperator, SparseMatrix } from "@weakform/linalg";
import { checkVector } from "@weakform/linalg/internal";
import { InputError } from "@weakform/runtime";
import { checkOptions } from "@weakform/runtime/internal";
import type { LinearSolveOptions, Preconditioner, SolverContext } from "../api.js";

const VECTOR_LISTS = ["nullSpace", "leftNullSpace", "nearNullSpace"] as const;
const CONTEXT_KEYS = [...VECTOR_LISTS, "fields", "prolongations", "symmetric", "space", "origin"];

/** Refuses anything but a square operator and a context that fits it. */
export function checkSystem(owner: string, matrix: LinearOperator, context: SolverContext = {}): void {
  if (typeof matrix?.apply !== "function" || !Number.isInteger(matrix.rowCount)) {
    throw new InputError(`${owner} expects a matrix or a LinearOperator. Make one from arrays with sparseMatrix.`);
  }
  if (matrix.rowCount !== matrix.columnCount) {
    throw new InputError(`${owner} expects a square matrix, but got ${matrix.rowCount} × ${matrix.columnCount}.`);
  }
  checkOptions(`The context of ${owner}`, context, CONTEXT_KEYS);
  for (const key of VECTOR_LISTS) {
    const vectors = context[key] ?? [];
    if (!Array.isArray(vectors)) throw new InputError(`Expected a list of vectors as ${key}, such as [vector].`);
    for (const vector of vectors) checkFiniteVector(`a vector of ${key}`, vector, matrix.rowCount);
  }
}

/** The operator as a square sparse matrix, for methods that need its entries. */
export function entriesOf(owner: string, matrix: LinearOperator, context?: SolverContext): SparseMatrix {
  checkSystem(owner, matrix, context);
  if (matrix instanceof SparseMatrix) return matrix;
  throw new InputError(
    `${owner} needs the entries of a SparseMatrix, but got a matrix-free operator. ` +
      "Give it an assembled approximation with builtFrom(matrix, preconditioner).",
  );
}

/** Refuses a new matrix of another size. */
export function checkUpdate(matrix: LinearOperator, size: number): void {
  if (matrix?.rowCount !== size || matrix.columnCount !== size) {
    throw new InputError(
      `Expected a ${size} × ${size} matrix to update with, but got ${matrix?.rowCount} × ${matrix?.columnCount}. ` +
        "Set the solver up anew.",
    );
  }
}

/** Refuses a vector of the wrong kind or length, or with a NaN or an infinity. */
export function checkFiniteVector(role: string, vector: Float64Array, length: number): void {
  checkVector(role, vector, length);
  for (let index = 0; index < length; index++) {
    if (!Number.isFinite(vector[index])) {
      throw new InputError(`Expected finite numbers in ${role}, but entry ${index} is ${vector[index]}.`);
    }
  }
}

/** Refuses arguments of `apply` that do not fit an operator of this size. */
export function checkOperands(x: Float64Array, y: Float64Array, size: number): void {
  checkVector("the right-hand side", x, size);
  checkVector("the result", y, size);
}

/** Refuses bad settings for one solve. */
export function checkSolveOptions(options: LinearSolveOptions, size: number): void {
  if (ArrayBuffer.isView(options)) {
    throw new InputError("solve expects options after the right-hand side, but got a vector. Write { guess: x }.");
  }
  checkOptions("solve", options, ["guess", "tolerance", "project", "measure"]);
  if (options.guess !== undefined) checkFiniteVector("the guess", options.guess, size);
  if (options.tolerance !== undefined) checkBetween("tolerance", options.tolerance, 0, 1);
}

/** Refuses anything but a recipe, such as its function left uncalled. */
export function checkRecipe(role: string, recipe: Preconditioner): void {
  if (typeof recipe?.setUp === "function") return;
  const found = typeof recipe === "function" ? "a function: call it" : String(recipe);
  throw new InputError(`Expected an object with a setUp method as ${role}, such as jacobi(), but got ${found}.`);
}

/** Refuses anything but a whole number from `least` on. */
export function checkCount(name: string, value: number, least = 1): void {
  if (!Number.isInteger(value) || value < least) {
    throw new InputError(`Expected a whole number, ${least} or more, as ${name}, but got ${value}.`);
  }
}

/** Refuses anything but a number strictly between the bounds. */
export function checkBetween(name: string, value: number, low: number, high: number): void {
  if (typeof value !== "number" || !(value > low && value < high)) {
    throw new InputError(`Expected a number between ${low} and ${high} as ${name}, but got ${value}.`);
  }
}

/** Refuses indices that are not whole numbers below `size`. */
export function checkIndices(role: string, indices: ArrayLike<number>, size: number): void {
  if (typeof indices?.length !== "number") throw new InputError(`Expected an array of indices as ${role}.`);
  for (let position = 0; position < indices.length; position++) {
    const index = indices[position];
    if (!Number.isInteger(index) || index < 0 || index >= size) {
      throw new InputError(`Expected indices from 0 to ${size - 1} in ${role}, but got ${index}.`);
    }
  }
}
