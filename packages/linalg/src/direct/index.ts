export { SingularMatrixError } from "./errors.js";
export { type Factorisation, type FactorisationStatistics, type FactoriseOptions, factorise } from "./factorise.js";
