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
} from "@weakform/linalg";
