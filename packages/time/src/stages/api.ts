import type { OperatorWithDiagonal } from "@weakform/assembly/internal";
import type { DeclaredNullSpace } from "@weakform/solvers/internal";
import type { StepperOptions } from "../api.js";
import type { BoundaryData } from "../equation/boundary-data.js";
import type { Residual } from "../equation/residual.js";
import type { Semidiscrete } from "../equation/semidiscrete.js";
import type { Rows } from "../schemes/api.js";
import type { Sum } from "../sums.js";

/** What all systems of one stepper share. */
export interface Setting {
  readonly equation: Semidiscrete;
  readonly boundary: BoundaryData;
  readonly options: Partial<StepperOptions>;
  readonly nullSpace: DeclaredNullSpace | undefined;
}

/** What one system solves for: implicit stages, the rates at an explicit stage, or the algebraic fields there. */
export interface Task {
  readonly kind: "implicit" | "rates" | "algebraic";
  readonly residual: Residual;
  /** The levels that the unknowns enter, and that the residual depends on. */
  readonly levels: readonly number[];
  readonly count: number;
  /** Marks the unknowns that stay as they are. */
  readonly frozen: Uint8Array | undefined;
  readonly isLinear: boolean;
}

/**
 * How the unknowns Z of some coupled stages enter their equations. At evaluation p, the level d of the solution is
 * known[p][d] + Σ slopes[d][p][j] Z_j, and equation i is Σ mixing[i][p] G_p. Z has the solution's own units.
 */
export interface Coupling {
  readonly slopes: readonly Rows[];
  readonly mixing: Rows;
  /** The equations G, with their levels, if they are not the equation's own. */
  readonly residual?: Residual;
  /** Marks the unknowns that stay as they are, if those are not the usual ones. */
  readonly frozen?: Uint8Array;
}

/** One system of stages. */
export interface Stages extends Coupling {
  readonly times: readonly number[];
  readonly known: readonly (readonly Sum[])[];
  /** The solution at the start of the step. Bounds and Newton's tolerance apply to this plus Z. */
  readonly origin: Float64Array;
  /** For each unknown, a sum whose constrained part is that unknown's. */
  readonly boundary: readonly Sum[];
  /** Sets what else differs between the stages. */
  readonly onVisit?: (stage: number) => void;
}

/** Sets the data and the levels to those of a stage, and gives its time. */
export type Visit = (stage: number) => number;

/** The Jacobian of some stages, stored or not. */
export interface StageSum {
  /** Changes whenever a part is taken anew. */
  readonly version: string;
  /** Whether the parts that it last took are those of the present levels. */
  isCurrent(time: number): boolean;
  /** Takes the Jacobian, without conditions. Says whether each part was the same at all stages. */
  evaluate(coupling: Coupling, visit: Visit): boolean;
  readonly operator: OperatorWithDiagonal;
  dispose(): void;
}
