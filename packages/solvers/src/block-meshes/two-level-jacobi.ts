import type { Preconditioner } from "@weakform/iterative";
import { additive, jacobi, multiplicative } from "@weakform/iterative";
import { checkCount } from "@weakform/iterative/internal";
import { checkOptions } from "@weakform/runtime/internal";
import { macroCorrection } from "./macro-correction.js";

/** The options of `twoLevelJacobi`. */
export interface TwoLevelJacobiOptions {
  /** By default 1. */
  readonly sweeps?: number;
  /** The factor on each sweep, by default 1. */
  readonly damping?: number;
  /** By default `direct()`. */
  readonly coarseSolver?: Preconditioner;
}

/** Jacobi sweeps plus a correction on the macro mesh of a block mesh. Iterations grow like k, but not with the macro mesh. */
export function twoLevelJacobi(options: TwoLevelJacobiOptions = {}): Preconditioner {
  checkOptions("twoLevelJacobi", options, ["sweeps", "damping", "coarseSolver"]);
  const { sweeps = 1, damping, coarseSolver } = options;
  checkCount("sweeps", sweeps);
  const smoother = multiplicative(new Array(sweeps).fill(jacobi({ damping })));
  const { setUp } = additive([macroCorrection({ solver: coarseSolver }), smoother]);
  return { description: `two-level Jacobi${sweeps > 1 ? ` (${sweeps} sweeps)` : ""}`, setUp };
}
