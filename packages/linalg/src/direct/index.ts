export type { Factorisation, FactorisationStatistics, FactoriseOptions, FactorPrecision } from "./api.js";
export { SingularMatrixError } from "./errors.js";
export { factorise } from "./factorise.js";
