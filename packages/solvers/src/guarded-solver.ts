// The public ways to solve a steady problem. They add the check of a solution across a periodic seam that turns.
import type { Field, TimeOptions } from "@weakform/assembly";
import { SeamGuard } from "@weakform/assembly/internal";
import type { Form } from "@weakform/forms";
import type { SolveReport, VariationalSolverOptions } from "./variational/api.js";
import { type SolveOptions, solve as solveUnguarded } from "./variational/solve.js";
import { VariationalSolver as UnguardedSolver } from "./variational/variational-solver.js";

function guarded(guard: SeamGuard, unknown: Field, work: () => SolveReport): SolveReport {
  // What is no field is refused by the solver.
  if (!unknown?.space?.mesh?.isPeriodic) return work();
  const former = unknown.values.slice();
  try {
    const report = guard.allowing(work);
    guard.check(unknown.space, unknown.values);
    return report;
  } catch (error) {
    unknown.values.set(former);
    throw error;
  }
}

/**
 * Solves F = 0 for a field, by Newton's method unless F is linear. F may be written in the field itself or, if linear,
 * in a trial function. A failure throws, and leaves the field as it was.
 */
export function solve(equation: Form, unknown: Field, options: SolveOptions = {}): SolveReport {
  return guarded(new SeamGuard(), unknown, () => solveUnguarded(equation, unknown, options));
}

/**
 * Solves one problem again and again as its data change, keeping kernels, sparsity pattern and orderings. While the
 * matrix of a linear problem stays the same, its factors or its preconditioner are kept too.
 */
export class VariationalSolver {
  private readonly guard = new SeamGuard();
  private readonly solver: UnguardedSolver;

  /** @param form The residual F of F = 0: a form in the unknown, or in a trial function for a linear problem. */
  constructor(
    form: Form,
    private readonly unknown: Field,
    options: VariationalSolverOptions = {},
  ) {
    this.solver = this.guard.allowing(() => new UnguardedSolver(form, unknown, options));
  }

  /** Puts the solution into the unknown, starting from its present values. A failure throws, and leaves them as they were. */
  solve(options: TimeOptions = {}): SolveReport {
    return guarded(this.guard, this.unknown, () => this.solver.solve(options));
  }

  /** Lets go of the memory now, rather than when the solver is collected. */
  dispose(): void {
    this.solver.dispose();
  }
}
