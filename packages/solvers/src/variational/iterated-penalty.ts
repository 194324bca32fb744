import { assembleMatrix, Field, field, ScalarAssembler, type TimeOptions } from "@weakform/assembly";
import {
  add,
  constant,
  derivative,
  div,
  type Expression,
  type Form,
  form,
  lhs,
  negate,
  replace,
  testFunction,
  trialFunction,
} from "@weakform/forms";
import { direct } from "@weakform/iterative";
import { checkNewtonOptions } from "@weakform/iterative/internal";
import { addScaled } from "@weakform/linalg/internal";
import { checkMesh } from "@weakform/mesh/internal";
import { InputError, SolveError } from "@weakform/runtime";
import { asPart, checkOptions } from "@weakform/runtime/internal";
import { checkProblem } from "./equation.js";
import type { SolveOptions } from "./solve.js";
import { VariationalSolver } from "./variational-solver.js";

/** How to impose div u = 0 by iterated penalty. */
export interface PenaltyOptions extends Pick<SolveOptions, "dirichlet" | "solver" | "time"> {
  /** The factor ρ of div u div v. By default 10⁴ times the ratio of the equation's matrix to that term's. */
  readonly penalty?: number;
  /** The bound on ‖div u‖ / ‖grad u‖, by default 1e-10. */
  readonly tolerance?: number;
  /** 100 by default. */
  readonly maxIterations?: number;
  /** The field w of an earlier result, to start from. It is changed in place. */
  readonly potential?: Field;
}

/** What the iterated penalty method has found, besides the velocity. */
export interface PenaltyResult {
  /** The multiplier p of the term −p div v, which is −div w. */
  readonly pressure: Expression;
  /** The field w. */
  readonly potential: Field;
  /** The number of iterations that it took. */
  readonly iterations: number;
}

const RELATIVE_PENALTY = 1e4;
const OPTIONS = ["dirichlet", "solver", "time", "penalty", "tolerance", "maxIterations", "potential"];

/** `iteratedPenalty` for many solves of one problem. Each starts from the last pressure, and keeps the factors if it can. */
export class PenaltySolver {
  private readonly potential: Field;
  private readonly penalty: number;
  /** The unknown's values before a solve, which a linear problem may have in its coefficients. */
  private readonly former: Field;
  private readonly penalised: VariationalSolver;
  /** The squared norms of div u, grad u, div w and u / h. */
  private readonly squares: ScalarAssembler[];

  constructor(
    equation: Form,
    private readonly unknown: Field,
    private readonly options: PenaltyOptions = {},
  ) {
    checkOptions("iteratedPenalty", options, OPTIONS);
    checkProblem(equation, unknown, {});
    checkNewtonOptions(options);
    const { space } = unknown;
    checkMesh("iteratedPenalty", space.mesh);
    const { dirichlet, solver = direct(), time, potential: w = field(space) } = options;
    if (!(w instanceof Field) || w.space !== space)
      throw new InputError("The potential must be a field in the velocity's space.");
    const { penalty = defaultPenalty(equation, unknown, time) } = options;
    if (!Number.isFinite(penalty) || penalty === 0)
      throw new InputError(`The penalty must be a number other than 0, but got ${penalty}.`);
    this.potential = w;
    this.penalty = penalty;
    this.former = unknown.clone();

    const u = equation.rank === 2 ? trialFunction(space) : unknown;
    const terms = form("(rho*div(u) + div(w))*div(v)*dx", { rho: constant(penalty), u, w, v: testFunction(space) });
    const fixed = equation.rank === 2 ? replace(equation, [[unknown, this.former]]) : equation;
    this.penalised = new VariationalSolver(add(fixed, terms), unknown, { dirichlet, solver, reuseJacobian: true });
    this.squares = ["div(u)", "grad(u)", "div(w)", "u/h"].map(
      (text) => new ScalarAssembler(form(`inner(${text}, ${text})*dx`, { u: unknown, w })),
    );
  }

  /** Puts the velocity into the unknown. A failure throws, and leaves it and the pressure as they were. */
  solve(options: TimeOptions = {}): PenaltyResult {
    checkOptions("solve", options, ["time"]);
    const { unknown, former, potential } = this;
    former.values.set(unknown.values);
    const formerPotential = potential.values.slice();
    try {
      const iterations = asPart(1, () => this.iterate(options.time ?? this.options.time));
      return { pressure: negate(div(potential)), potential, iterations };
    } catch (error) {
      unknown.values.set(former.values);
      potential.values.set(formerPotential);
      throw error;
    }
  }

  /** Lets go of the memory now, rather than when the solver is collected. */
  dispose(): void {
    for (const part of [this.penalised, ...this.squares]) part.dispose();
  }

  private iterate(time: number | undefined): number {
    const { tolerance = 1e-10, maxIterations = 100 } = this.options;
    let before = Infinity;
    for (let iterations = 1; ; iterations++) {
      // The first solve factorises, and the others reuse that.
      asPart(iterations === 1 ? 0.8 : 0.3, () => this.penalised.solve({ time }));
      addScaled(this.potential.values, this.penalty, this.unknown.values);
      const [divergence, gradient, pressure, speed] = this.squares.map((square) => Math.sqrt(square.assemble()));
      // A fluid at rest is judged by the size that the penalty alone would leave it.
      const size = Math.max(gradient, pressure / Math.abs(this.penalty));
      const isUniform = divergence <= 1e3 * Number.EPSILON * speed;
      if (divergence <= tolerance * size || isUniform) return iterations;
      if (iterations === maxIterations || divergence > 0.999 * before) {
        throw new SolveError(
          `The iterated penalty method stops at ‖div u‖ / ‖grad u‖ = ${(divergence / size).toExponential(1)} after ${iterations} ` +
            "iterations. Check that the boundary values have no net flux, and raise the penalty or the degree (4 or more on triangles).",
        );
      }
      before = divergence;
    }
  }
}

/**
 * Solves F(u; v) − (p, div v) = 0 with div u = 0 exactly, for a pressure in the divergence of the velocity space: the
 * element of Scott and Vogelius. F has no pressure terms. A linear problem is factorised once.
 */
export function iteratedPenalty(equation: Form, unknown: Field, options: PenaltyOptions = {}): PenaltyResult {
  const solver = new PenaltySolver(equation, unknown, options);
  try {
    return solver.solve();
  } finally {
    solver.dispose();
  }
}

function defaultPenalty(equation: Form, unknown: Field, time: number | undefined): number {
  const [u, v] = [trialFunction(unknown.space), testFunction(unknown.space)];
  const traceOf = (bilinear: Form): number =>
    assembleMatrix(bilinear, { time })
      .diagonal()
      .reduce((sum, value) => sum + value, 0);
  const own = equation.rank === 2 ? lhs(equation) : derivative(equation, unknown, u);
  return (RELATIVE_PENALTY * traceOf(own)) / traceOf(form("div(u)*div(v)*dx", { u, v }));
}
