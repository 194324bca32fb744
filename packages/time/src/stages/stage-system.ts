import { type Constraints, type FunctionSpace, mixedSpace } from "@weakform/assembly";
import { type LinearSolver, NewtonError } from "@weakform/iterative";
import { SingularMatrixError } from "@weakform/linalg";
import { isBrowserBundle, useTimeSteps } from "@weakform/runtime/internal";
import {
  ConstrainedSystem,
  fieldPairsOf,
  GivenUp,
  type Instance,
  MatrixFreeDecision,
  newtonOptionsOf,
} from "@weakform/solvers/internal";
import type { Limits } from "../equation/limits.js";
import { isExplicit } from "../schemes/tableau.js";
import { joined, piecesOf } from "../vectors.js";
import type { Setting, Stages, Task } from "./api.js";
import { StageEquations } from "./stage-equations.js";

const CAUSES_OF_SINGULARITY = {
  implicit: "",
  rates:
    "This scheme solves with the mass matrix, at an explicit stage or to end a step, and so needs a time derivative for " +
    "every unknown. But the mass matrix is singular. Use radauIIA(2), dirk(2) or bdf(2). ",
  algebraic:
    "An explicit scheme finds the algebraic fields from their own equations, but those do not determine them. " +
    "Use radauIIA(2), dirk(2) or bdf(2). ",
};

/** Stages of one structure, as a constrained system on as many copies of the space. */
export class StageSystem {
  newtonIterations = 0;
  private readonly whole: FunctionSpace;
  private readonly limits: Limits | undefined;
  private readonly target: Float64Array;
  private made: { equations: StageEquations; system: ConstrainedSystem } | undefined;
  /** The matrix-free method that was chosen and then given up. */
  private givenUp: string | undefined;
  private repeated: { own: Constraints; all: Constraints } | undefined;

  constructor(
    private readonly setting: Setting,
    private readonly task: Task,
    limits: Limits | undefined,
  ) {
    const { space } = setting.equation;
    useTimeSteps();
    this.whole = task.count === 1 ? space : mixedSpace(new Array(task.count).fill(space));
    this.limits = task.kind === "implicit" ? limits : undefined;
    this.target = new Float64Array(this.whole.dofCount);
  }

  get linearIterations(): number {
    return this.made?.system.linearIterations ?? 0;
  }

  /** The linear solver, in words. */
  get description(): string | undefined {
    const description = this.made?.system.description;
    return this.givenUp ? `${description}, after giving up ${this.givenUp}` : description;
  }

  /** The unknowns Z. */
  solve(stages: Stages): Float64Array[] {
    const { unknowns, steps } = this.explained(() => this.systemFor(stages).solve(this.instanceOf(stages)));
    this.newtonIterations += steps.length;
    return piecesOf(unknowns, stages.origin.length);
  }

  /** The inverse of the Jacobian at Z = 0, with results that vanish on the boundary. It overwrites its operand. */
  inverse(stages: Stages): (load: Float64Array) => Float64Array {
    const prepare = (): ((load: Float64Array) => Float64Array) =>
      this.systemFor(stages).inverse(this.instanceOf(stages));
    let invert = this.explained(prepare);
    return (load) =>
      this.explained(() => {
        if (!this.made) invert = prepare();
        return invert(load);
      });
  }

  dispose(): void {
    this.made?.system.dispose();
    this.made?.equations.dispose();
  }

  private systemFor(stages: Stages): ConstrainedSystem {
    this.made ??= this.make(stages);
    this.made.equations.stages = stages;
    return this.made.system;
  }

  private make(stages: Stages): NonNullable<StageSystem["made"]> {
    const { equation, options, nullSpace } = this.setting;
    const { kind, isLinear, frozen } = this.task;
    const isExplicitOnly = options.scheme?.kind === "rungeKutta" && isExplicit(options.scheme);
    // The solver is chosen for the implicit stages, if there are any.
    const given = kind === "rates" && !isExplicitOnly ? undefined : options.solver;
    const { equations, solver } = this.withoutMatrix(stages, given) ?? {
      equations: new StageEquations(this.setting, this.task, stages),
      solver: given,
    };
    const settings = {
      space: this.whole,
      name: equation.unknown.name ?? "the unknown",
      // Without entries, a linear solver cannot weigh fields of different units, as Newton's method does.
      isLinear: isLinear && (!equations.isMatrixFree || equation.fieldOrders.length === 1),
      solver,
      matrixFree: equations.isMatrixFree,
      // A mass matrix has no null vectors.
      nullSpace: kind === "rates" ? undefined : nullSpace?.repeatedIn(this.whole, frozen),
      mayBeBlockDiagonal: kind !== "implicit",
    };
    return { equations, system: new ConstrainedSystem(equations, settings, newtonOptionsOf(options)) };
  }

  /** The equations and their solver, if the automatic choice is to go without a matrix. */
  private withoutMatrix(
    stages: Stages,
    given: LinearSolver | undefined,
  ): { equations: StageEquations; solver: LinearSolver } | undefined {
    const { setting, task } = this;
    const { space } = setting.equation;
    const { matrixFree, lumped } = setting.options;
    if (this.givenUp || (lumped && task.kind === "rates")) return undefined;
    const forms = task.levels.flatMap((level) => task.residual.jacobians[level]?.form ?? []);
    const couplings = forms.flatMap((form) => fieldPairsOf(form, space));
    const options = { solver: given, matrixFree, bounds: this.limits };
    const decision = isBrowserBundle
      ? undefined
      : MatrixFreeDecision.pending({ space, forms, couplings, stages: task.count, options });
    if (!decision) return undefined;
    const equations = new StageEquations(setting, task, stages, decision);
    // That sets the fields which the coefficients read.
    equations.residual();
    const solver = decision.solverFor(equations.terms(), setting.boundary.constraints, stages.times.at(-1));
    return solver && { equations, solver };
  }

  private instanceOf({ times, origin, boundary: sums }: Stages): Instance {
    const { limits, target } = this;
    const { boundary } = this.setting;
    const { constraints: own } = boundary;
    if (this.repeated?.own !== own) this.repeated = { own, all: own.repeatedIn(this.whole) };
    for (const [stage, change] of piecesOf(target, origin.length).entries()) {
      boundary.evaluate(sums[stage], change);
      // Coefficients of data within the bounds may lie outside, and are moved in.
      limits?.clampChange(origin, change, own.dofs);
    }
    const inAll = (vector: Float64Array): Float64Array => (times.length > 1 ? joined(times.map(() => vector)) : vector);
    return {
      constraints: this.repeated.all,
      target,
      time: times[times.length - 1],
      origin: inAll(origin),
      bounds: limits && { lower: inAll(limits.lower), upper: inAll(limits.upper) },
      frozen: this.task.frozen,
    };
  }

  /** Tells a failure in the terms of time stepping. If a matrix-free method is given up, the work is done again. */
  private explained<Result>(work: () => Result): Result {
    try {
      return work();
    } catch (error) {
      if (error instanceof GivenUp) {
        this.givenUp = error.method;
        this.dispose();
        this.made = undefined;
        return this.explained(work);
      }
      if (error instanceof SingularMatrixError) error.message = CAUSES_OF_SINGULARITY[this.task.kind] + error.message;
      if (!(error instanceof NewtonError)) throw error;
      throw error.withRemedy(
        this.setting.options.adaptive
          ? "Check that the equation has a solution beyond this time."
          : "Take a smaller step, or adaptive steps.",
      );
    }
  }
}
