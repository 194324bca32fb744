export { galerkinProduct, sparseProduct, sparseSum, sparseTranspose } from "./algebra.js";
export {
  type CsrInput,
  type SparseMatrixOptions,
  sparseMatrix,
  sparseMatrixFromRows,
  sparseMatrixFromTriplets,
  type Triplets,
} from "./construct.js";
export { formatMatrixMarket, parseMatrixMarket } from "./matrix-market.js";
export type { LinearOperator } from "./operator.js";
export { type Csr, SparseMatrix, type SparsityPattern } from "./sparse-matrix.js";
export { submatrix } from "./submatrix.js";
export { isSymmetric } from "./symmetry.js";
