export type {
  Csr,
  CsrInput,
  DenseMatrix,
  Factorisation,
  FactoriseOptions,
  SparseMatrixOptions,
  Triplets,
} from "@weakform/linalg";
export {
  factorise,
  formatMatrixMarket,
  type LinearOperator,
  parseMatrixMarket,
  SingularMatrixError,
  type SparseMatrix,
  sparseMatrix,
  sparseMatrixFromRows,
  sparseMatrixFromTriplets,
  sparseProduct,
  sparseSum,
  sparseTranspose,
} from "@weakform/linalg";
