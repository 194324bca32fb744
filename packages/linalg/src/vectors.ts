import { randomStream } from "@weakform/runtime/internal";

/** x · y. */
export function dot(x: Float64Array, y: Float64Array): number {
  let sum = 0;
  for (let index = 0; index < x.length; index++) sum += x[index] * y[index];
  return sum;
}

/** The largest absolute value, or 0. */
export function largestEntry(x: Float64Array): number {
  let largest = 0;
  for (let index = 0; index < x.length; index++) {
    const size = Math.abs(x[index]);
    if (size > largest) largest = size;
  }
  return largest;
}

/** The least entry, with its sign, or infinity. */
export function smallestEntry(x: Float64Array): number {
  let smallest = Number.POSITIVE_INFINITY;
  for (let index = 0; index < x.length; index++) if (x[index] < smallest) smallest = x[index];
  return smallest;
}

/** A power of two near the largest entry, or 1 for zeros. Dividing by it is exact and keeps squares in range. */
export function magnitude(x: Float64Array): number {
  const largest = largestEntry(x);
  return largest > 0 ? 2 ** Math.max(-1022, Math.floor(Math.log2(largest))) : 1;
}

/** The Euclidean norm, of the entries times their weights if there are any, even where squares would overflow. */
export function norm(x: Float64Array, weights?: Float64Array): number {
  if (weights) return norm(x.map((value, index) => value * weights[index]));
  const squares = dot(x, x);
  if (squares > 1e-280 && squares < 1e280) return Math.sqrt(squares);
  if (squares === 0 && largestEntry(x) === 0) return 0;
  const unit = magnitude(x);
  const scaled = x.map((value) => value / unit);
  return unit * Math.sqrt(dot(scaled, scaled));
}

/** y += factor × x. With the factor 0, x is not read. */
export function addScaled(y: Float64Array, factor: number, x: Float64Array): void {
  if (factor === 0) return;
  for (let index = 0; index < y.length; index++) y[index] += factor * x[index];
}

/** x *= factor. */
export function scale(x: Float64Array, factor: number): void {
  for (let index = 0; index < x.length; index++) x[index] *= factor;
}

/** y = x − y. */
export function subtractFrom(x: Float64Array, y: Float64Array): void {
  for (let index = 0; index < y.length; index++) y[index] = x[index] - y[index];
}

/** The entries of `whole` at the indices. */
export function gather(
  whole: Float64Array,
  indices: Int32Array,
  part: Float64Array = new Float64Array(indices.length),
): Float64Array {
  for (let position = 0; position < indices.length; position++) part[position] = whole[indices[position]];
  return part;
}

/** Writes `part` into `whole` at the indices. */
export function scatter(part: Float64Array, indices: Int32Array, whole: Float64Array): void {
  for (let position = 0; position < indices.length; position++) whole[indices[position]] = part[position];
}

/** Removes from `x` its components along an orthonormal basis. */
export function projectOut(basis: readonly Float64Array[], x: Float64Array, product = dot): void {
  for (const vector of basis) addScaled(x, -product(vector, x), vector);
}

/** An orthonormal basis of the span, in new arrays. Dependent vectors are left out. */
export function orthonormalBasis(vectors: readonly Float64Array[], product?: typeof dot): Float64Array[] {
  const lengthOf = (vector: Float64Array): number => (product ? Math.sqrt(product(vector, vector)) : norm(vector));
  const basis: Float64Array[] = [];
  for (const original of vectors) {
    const vector = original.slice();
    const before = lengthOf(vector);
    projectOut(basis, vector, product);
    projectOut(basis, vector, product);
    const after = lengthOf(vector);
    if (!(after > 1e-11 * before)) continue;
    scale(vector, 1 / after);
    basis.push(vector);
  }
  return basis;
}

/** Pseudo-random entries between -1 and 1, the same for the same seed. */
export function randomVector(length: number, seed: number): Float64Array {
  const vector = new Float64Array(length);
  const random = randomStream(seed);
  for (let index = 0; index < length; index++) vector[index] = 2 * random() - 1;
  return vector;
}
