import { InputError } from "@weakform/runtime";

/** Anything that maps vectors to vectors linearly: a matrix, a matrix-free action, a preconditioner. */
export interface LinearOperator {
  /** The length of the vectors that it gives. */
  readonly rowCount: number;
  /** The length of the vectors that it takes. */
  readonly columnCount: number;
  /** Overwrites `y` with the image of `x`. They must be different arrays. */
  apply(x: Float64Array, y: Float64Array): void;
  /** The diagonal, if the operator knows it. */
  diagonal?(): Float64Array;
  /** The rows that only scale their own unknown, as under a Dirichlet condition, if the operator knows them. */
  readonly fixedRows?: Int32Array;
}

/** Refuses a vector of the wrong kind or length. `role` names it in the message: "the right-hand side". */
export function checkVector(role: string, vector: Float64Array, length: number): void {
  if (!(vector instanceof Float64Array)) {
    throw new InputError(`Expected a Float64Array as ${role}. Convert it with Float64Array.from.`);
  }
  if (vector.length !== length) {
    throw new InputError(`Expected ${length} entries in ${role}, but it has ${vector.length}.`);
  }
}

/** A x, as a new vector. The operator is square, or acts like one on vectors of this length. */
export function imageOf(operator: LinearOperator, vector: Float64Array): Float64Array {
  const image = new Float64Array(vector.length);
  operator.apply(vector, image);
  return image;
}
