// For Weakform's other packages alone. These names may change in any release.

export { checkFactoriseOptions } from "./direct/factorise.js";
export type { Additions } from "./direct/numeric/stored-matrix.js";
export { SparseFactorisation } from "./direct/sparse-factorisation.js";
export { choleskyFlops } from "./direct/symbolic/estimate.js";
export { type Ownership, soleOwnership } from "./ownership.js";
export { weightedProduct } from "./sparse/algebra.js";
export { accumulateCounts, haveSamePattern } from "./sparse/csr.js";
export { checkVector, imageOf } from "./sparse/operator.js";
export type { StoredPattern } from "./sparse/sparse-matrix.js";
export {
  addScaled,
  dot,
  gather,
  largestEntry,
  magnitude,
  norm,
  orthonormalBasis,
  projectOut,
  randomVector,
  scale,
  scatter,
  smallestEntry,
  subtractFrom,
} from "./vectors.js";
