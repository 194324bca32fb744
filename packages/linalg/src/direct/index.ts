export { SingularMatrixError } from "./errors.js";
export { factorise } from "./factorise.js";
export { type Factorisation, type FactorisationStatistics, type FactoriseOptions } from "./api.js";
