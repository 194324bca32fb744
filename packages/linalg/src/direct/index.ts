export type { Factorisation, FactorisationStatistics, FactoriseOptions } from "./api.js";
export { SingularMatrixError } from "./errors.js";
export { factorise } from "./factorise.js";
