import type { LinearOperator, SparseMatrix } from "@weakform/linalg";

/** What is known about a system beyond its matrix. Solvers hand it on to their parts, restricted as needed. */
export interface SolverContext {
  /** Vectors that span the kernel of a singular matrix. Solutions are made orthogonal to them. */
  readonly nullSpace?: readonly Float64Array[];
  /** The kernel of the transpose, to which a right-hand side must be orthogonal. By default `nullSpace`. */
  readonly leftNullSpace?: readonly Float64Array[];
  /** Vectors of low energy that coarse levels must represent, such as rigid motions, with translations first. */
  readonly nearNullSpace?: readonly Float64Array[];
  /** Named sets of unknowns, for field splitting, and so that residuals weigh all fields alike whatever their units. */
  readonly fields?: Readonly<Record<string, ArrayLike<number> | FieldIndices>>;
  /** Transfers from coarser spaces, finest first: the first one has as many rows as the matrix. */
  readonly prolongations?: readonly SparseMatrix[];
  /** Whether the matrix is symmetric, if that is known. It spares a test. */
  readonly symmetric?: boolean;
  /** The function space of the unknowns. The algebraic solvers only pass it on. */
  readonly space?: { readonly dofCount: number };
  /** Where the system came from, as `solve` and the time steppers tell it. Hand it on to any inner solver. */
  readonly origin?: SystemOrigin;
}

/** The problem behind a system. It stays up to date as the matrix changes. */
export interface SystemOrigin {
  /** The time at which the present matrix was assembled. */
  readonly time: number | undefined;
  /** The origin of the block that has these rows. A coarse level has none of them. */
  restrictedTo(rows: Int32Array): SystemOrigin;
}

/** The unknowns of one field, with what is known about their diagonal block, in the field's own numbering. */
export interface FieldIndices extends SolverContext {
  /** The field's unknowns, by their positions in the whole system. */
  readonly indices: ArrayLike<number>;
  /** The number of consecutive indices that belong to one node. By default 1. */
  readonly blockSize?: number;
}

/** A recipe for an approximate inverse. It holds no matrix, so one recipe serves any number of systems. */
export interface Preconditioner {
  /** The method in words. */
  readonly description: string;
  /** Builds the approximate inverse of one matrix. */
  setUp(matrix: LinearOperator, context?: SolverContext): PreparedPreconditioner;
}

/** An approximate inverse of one matrix. Any `LinearOperator` will do. */
export interface PreparedPreconditioner extends LinearOperator {
  /** Set if `apply` is not quite a linear map, as with an inner iteration. Outer methods then turn flexible. */
  readonly isVariable?: boolean;
  /** @internal Applies it to several interleaved vectors at once, if that is quicker than one by one. */
  readonly applyToCopies?: (copies: number, x: Float64Array, y: Float64Array) => void;
  /** Takes in a matrix with new values. Without this method, the recipe is set up anew. */
  update?(matrix: LinearOperator): void;
  /** Lets go of the memory now, but not of the matrix. */
  dispose?(): void;
}

/** A recipe for solving linear systems. Every solver is a preconditioner too. */
export interface LinearSolver extends Preconditioner {
  /** Set if it takes a rank's share of a matrix, on a distributed mesh, and solves with the whole. */
  readonly isDistributed?: boolean;
  /** Prepares to solve with one matrix. */
  setUp(matrix: LinearOperator, context?: SolverContext): PreparedSolver;
}

/** A solver for one matrix. `apply` solves too, but drops the part of a right-hand side that has no solution. */
export interface PreparedSolver extends PreparedPreconditioner {
  /** Solves A x = b, or throws a `SolveError`. */
  solve(rightHandSide: Float64Array, options?: LinearSolveOptions): LinearSolution;
  /** Takes in new values: those of `matrix`, or by default those that the present matrix now holds. */
  update(matrix?: LinearOperator): void;
  /** Lets go of the memory now, but not of the matrix. */
  dispose(): void;
}

/** Settings for a single solve. */
export interface LinearSolveOptions {
  /** Where an iteration starts. It is not changed. */
  readonly guess?: Float64Array;
  /** Replaces the solver's tolerance. */
  readonly tolerance?: number;
  /** Drops the part of the right-hand side that a singular matrix cannot produce, rather than refusing it. */
  readonly project?: boolean;
  /** False lets a factorisation, which checks its answer in any case, skip the report's `residual` and give NaN. */
  readonly measure?: boolean;
}

/** The answer to a linear system, and how it was reached. */
export interface LinearSolution {
  /** The vector x with A x = b. */
  readonly solution: Float64Array;
  /** The iterations that it took. A factorisation takes none. */
  readonly iterations: number;
  /** ‖b − A x‖ / ‖b‖, computed from the solution. */
  readonly residual: number;
  /** The relative residual at the start and after each iteration. */
  readonly residuals: readonly number[];
  /** Set if the residual misses the tolerance only by the rounding error of computing A x. */
  readonly limitedByRounding: boolean;
  /** From CG: Lanczos estimates of the extreme eigenvalues of the preconditioned matrix, and their ratio. */
  readonly spectrum?: { readonly smallest: number; readonly largest: number; readonly condition: number };
}

/** How the processes that share a system combine their numbers. Each gets the same result. */
export interface Reductions {
  /** Each entry's sum over the processes. */
  sum(values: readonly number[]): number[];
  /** Each entry's largest value on any process. */
  max(values: readonly number[]): number[];
  /** Whether any process gives true. */
  some(flag: boolean): boolean;
}
