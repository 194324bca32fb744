import type { LinearSolver } from "@weakform/iterative";
import type { Mesh, Ranks } from "@weakform/mesh";
import { InputError } from "@weakform/runtime";

/** Ranks that bring their own solver of the systems that they share. */
export interface SolvingRanks extends Ranks {
  /** That solver, with options in its own language. */
  solver(options?: string): LinearSolver;
}

/** The solver for a distributed mesh: the given one, which must be made for that, or else that of the ranks. */
export function distributedSolver({ ranks }: Mesh, given: LinearSolver | undefined): LinearSolver {
  const solver = given ?? (ranks as Partial<SolvingRanks>).solver?.();
  if (solver?.isDistributed) return solver;
  throw new InputError(
    `A distributed mesh needs a solver that spans the ranks, but got ${given?.description ?? "none"}. ` +
      "Give petsc(), or leave the option solver out.",
  );
}
