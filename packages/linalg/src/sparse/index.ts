export { checkVector, type LinearOperator } from "./operator.js";
export { type Csr, SparseMatrix, type SparsityPattern } from "./sparse-matrix.js";
