import {
  Constraints,
  type DirichletCondition,
  Field,
  MatrixAssembler,
  type TimeOptions,
  VectorAssembler,
} from "@weakform/assembly";
import { derivative, Form, lhs, negate, rhs, trialFunction } from "@weakform/forms";
import { SingularMatrixError, type SparseMatrix } from "@weakform/linalg";
import { checkOptions, InputError } from "@weakform/runtime";
import type { LinearSolveOptions, LinearSolver, PreparedSolver } from "../algebraic/api.js";
import { direct } from "../algebraic/direct.js";
import { type Linearisation, type NewtonOptions, type NewtonStep, newton } from "../nonlinear/newton.js";
import { couplingSizes } from "../nonlinear/scales.js";
import { degreeIn } from "./linearity.js";
import { explainSingular } from "./singular.js";

/** How to solve a variational problem. */
export interface SolverOptions extends NewtonOptions {
  /** Where two conditions share an unknown, the later wins. */
  readonly dirichlet?: readonly DirichletCondition[];
  /** The solver of the linear systems. By default one is chosen. */
  readonly solver?: LinearSolver;
  /** A bilinear form to use in place of the residual's derivative. */
  readonly jacobian?: Form;
}

/** How a solve went. */
export interface SolveReport {
  /** The linear solver, in words. */
  readonly solver: string;
  /** Newton's steps. A linear problem has none. */
  readonly steps: readonly NewtonStep[];
  /** The iterations of the linear solver, over all steps. A factorisation has none. */
  readonly linearIterations: number;
}

/** The keys of `SolverOptions`. */
export const SOLVER_OPTIONS = [
  "dirichlet",
  "solver",
  "jacobian",
  "tolerance",
  "maxIterations",
  "lineSearch",
  "monitor",
];

/** Solves one problem again and again as its data change, keeping kernels, sparsity pattern and orderings. */
export class VariationalSolver {
  private readonly isLinear: boolean;
  private readonly residual: VectorAssembler;
  private readonly jacobian: MatrixAssembler;
  private readonly recipe: LinearSolver;
  /** Whether the unknown stands in the form itself, rather than a trial function in its place. */
  private readonly holdsUnknown: boolean;
  private prepared: PreparedSolver | undefined;
  private linearIterations = 0;

  /** @param equation The residual F of F = 0: a form in the unknown, or in a trial function for a linear problem. */
  constructor(
    equation: Form,
    private readonly unknown: Field,
    private readonly options: SolverOptions = {},
  ) {
    checkOptions("solve", options, SOLVER_OPTIONS);
    checkProblem(equation, unknown, options);
    this.holdsUnknown = equation.rank === 1;
    const degree = this.holdsUnknown ? degreeIn(equation, unknown) : 1;
    if (degree === 0) {
      throw new InputError(
        `The equation does not depend on the unknown, ${unknown}. Write it in that field, or in a trial function.`,
      );
    }
    this.isLinear = degree === 1 && !options.jacobian;
    this.residual = new VectorAssembler(this.holdsUnknown ? equation : negate(rhs(equation)));
    const derived = (): Form =>
      this.holdsUnknown ? derivative(equation, unknown, trialFunction(unknown.space)) : lhs(equation);
    this.jacobian = new MatrixAssembler(options.jacobian ?? derived());
    this.recipe = options.solver ?? direct();
  }

  /** Puts the solution into the unknown, starting from its present values. A failure throws, and leaves them as they were. */
  solve(options: TimeOptions = {}): SolveReport {
    checkOptions("solve", options, ["time"]);
    const { space, values } = this.unknown;
    const constraints = new Constraints(space, this.options.dirichlet ?? [], options);
    const former = values.slice();
    this.linearIterations = 0;
    try {
      const steps = this.isLinear
        ? this.solveLinear(constraints, options, former)
        : this.solveNonlinear(constraints, options);
      return { solver: this.recipe.description, steps, linearIterations: this.linearIterations };
    } catch (error) {
      values.set(former);
      if (!(error instanceof SingularMatrixError)) throw error;
      throw explainSingular(error, this.jacobian.matrix, space, this.unknown.name ?? "the unknown", this.isLinear);
    }
  }

  /** Lets go of the memory now, rather than when the solver is collected. */
  dispose(): void {
    for (const part of [this.prepared, this.residual, this.jacobian]) part?.dispose();
  }

  private solveLinear(constraints: Constraints, time: TimeOptions, guess: Float64Array): NewtonStep[] {
    const { values } = this.unknown;
    // At zero the residual is the load alone, so the answer owes nothing to the first guess.
    if (this.holdsUnknown) values.fill(0);
    const load = this.residual.assemble(time);
    for (let dof = 0; dof < load.length; dof++) load[dof] = -load[dof];
    const matrix = this.jacobian.assemble(time);
    constraints.eliminate(matrix, load);
    this.prepare(matrix);
    values.set(this.solveWith(load, guess.every(Number.isFinite) ? { guess } : {}));
    constraints.impose(values);
    return [];
  }

  private solveNonlinear(constraints: Constraints, time: TimeOptions): NewtonStep[] {
    const { space, values: state } = this.unknown;
    const fieldStarts = [...space.leaves.map(({ offset }) => offset), space.dofCount];
    const residual = (): Float64Array => {
      const vector = this.residual.assemble(time);
      constraints.clear(vector);
      return vector;
    };
    const linearise = (): Linearisation => {
      const matrix = this.jacobian.assemble(time);
      const couplings = couplingSizes(matrix, fieldStarts);
      const defect = defectOf(constraints, matrix, state);
      constraints.eliminate(matrix);
      this.prepare(matrix);
      return { defect, couplings, solve: (rightSide, tolerance) => this.solveWith(rightSide, { tolerance }) };
    };
    const steps = newton({ state, fieldStarts, residual, linearise }, this.options);
    constraints.impose(state);
    return steps;
  }

  private prepare(matrix: SparseMatrix): void {
    if (this.prepared) this.prepared.update(matrix);
    else this.prepared = this.recipe.setUp(matrix, { space: this.unknown.space });
  }

  private solveWith(rightSide: Float64Array, options: LinearSolveOptions): Float64Array {
    const { solution, iterations } = (this.prepared as PreparedSolver).solve(rightSide, options);
    this.linearIterations += iterations;
    return solution;
  }
}

/** Boundary values enter through the first linear step, which spreads them inwards; set at once, they could fold a cell. */
function defectOf(constraints: Constraints, matrix: SparseMatrix, state: Float64Array): Linearisation["defect"] {
  const change = state.slice();
  constraints.impose(change);
  for (let dof = 0; dof < change.length; dof++) change[dof] -= state[dof];
  if (change.every((value) => value === 0)) return undefined;
  const effect = matrix.multiply(change);
  constraints.clear(effect);
  return { change, effect };
}

function checkProblem(
  equation: Form,
  unknown: Field,
  { jacobian, tolerance = 0.5, maxIterations = 1 }: SolverOptions,
): void {
  if (!(equation instanceof Form) || !(unknown instanceof Field)) {
    throw new InputError("solve expects a form and then the field to solve for, as in solve(F, u, { dirichlet }).");
  }
  if (equation.rank !== 1 && equation.rank !== 2) {
    const remedy = equation.rank === 0 ? " To minimise a functional, solve for its derivative: derivative(E, u)." : "";
    throw new InputError(
      `An equation has a test function and at most one trial function, but this form has rank ${equation.rank}.${remedy}`,
    );
  }
  if (jacobian && (jacobian.rank !== 2 || equation.rank !== 1)) {
    throw new InputError(
      "The option jacobian takes a bilinear form, for an equation that is written in the unknown field.",
    );
  }
  const stranger = [...equation.arguments, ...(jacobian?.arguments ?? [])].find(({ space }) => space !== unknown.space);
  if (stranger) {
    throw new InputError(
      `The ${stranger.number === 0 ? "test" : "trial"} function lies in another space (${stranger.space}) than the ` +
        `unknown (${unknown.space}). Make both from one space.`,
    );
  }
  if (!(tolerance > 0 && tolerance < 1))
    throw new InputError(`The tolerance is relative, and must lie between 0 and 1, but got ${tolerance}.`);
  if (!Number.isInteger(maxIterations) || maxIterations < 1) {
    throw new InputError(`maxIterations must be a positive whole number, but got ${maxIterations}.`);
  }
}
