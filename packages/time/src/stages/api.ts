import type { Rows } from "../schemes/api.js";
import type { Sum } from "../sums.js";

/**
 * How the unknowns Z of some coupled stages enter their equations. At evaluation p, the level d of the solution is
 * known[p][d] + Σ slopes[d][p][j] Z_j, and equation i is Σ mixing[i][p] G_p. Z has the solution's own units.
 */
export interface Coupling {
  readonly slopes: readonly Rows[];
  readonly mixing: Rows;
}

/** One system of stages. */
export interface Stages extends Coupling {
  readonly times: readonly number[];
  readonly known: readonly (readonly Sum[])[];
  /** The solution at the start of the step. Bounds and Newton's tolerance apply to this plus Z. */
  readonly origin: Float64Array;
  /** For each unknown, a sum whose constrained part is that unknown's. */
  readonly boundary: readonly Sum[];
}
