export { DenseCholesky } from "./cholesky.js";
export { symmetricEigen } from "./eigen.js";
export { DenseLU } from "./lu.js";
export { DenseMatrix } from "./matrix.js";
export { nullSpace, singularValueDecomposition } from "./svd.js";
