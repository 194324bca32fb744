import { terminalsOf } from "@weakform/forms/internal";
import { SolveError } from "@weakform/runtime";
import { rootsOf, Watch } from "../equation/watch.js";
import type { StageSolver } from "../stages/stage-solver.js";
import { evaluated, term, ZERO } from "../sums.js";
import { isFiniteVector } from "../vectors.js";
import type { Interval } from "./api.js";
import { blend, implicitState, type Moment, type State } from "./implicit-state.js";
import { irregular } from "./stable-step.js";

/** The share of a step that each probing step takes. Truncation and round-off are then about equal. */
const PROBE = 1e-4;

/** Finds out whether some unknowns are algebraic, and makes states meet their equations. */
export class Consistency {
  private mass: { watch: Watch; isSingular: boolean } | undefined;
  /** The matrix of `former` is kept only if it is needed more than once. */
  private isFirstUse = true;

  constructor(private readonly solver: StageSolver) {}

  /** What `hasSingularMass` found last. */
  get wasSingular(): boolean {
    return this.mass?.isSingular ?? false;
  }

  /**
   * Whether a field that has a time derivative lacks it somewhere: in a region, in a component, or in any combination of
   * its unknowns. The matrix of each field's highest derivative is then singular, which one solve shows.
   */
  hasSingularMass(time: number, state: State): boolean {
    const { equation } = this.solver.setting;
    equation.moveTo(time);
    for (const [level, { values }] of equation.levels.entries())
      evaluated(state[level] ? term(state[level]) : ZERO, values);
    if (this.mass?.watch.isUnchanged(time)) return this.mass.isSingular;
    const levels = [...new Set(equation.fieldOrders)].filter((order) => order > 0);
    const roots = levels
      .flatMap((level) => equation.residual.jacobians[level] ?? [])
      .flatMap(({ form }) => rootsOf(form));
    const watch = new Watch(terminalsOf(roots), equation.space.mesh);
    watch.mark(time);
    this.mass = { watch, isSingular: levels.some((level) => this.isSingular(level, time, state)) };
    return this.mass.isSingular;
  }

  /**
   * Whether a stiffly accurate scheme needs a consistent start, which it does only for adaptive steps: no step is small
   * enough for a jump. The error of whole algebraic fields is not measured, so it is the others that must not jump.
   */
  wouldJump({ start, values, isFirst, isUnchanged }: Interval): boolean {
    const { equation, boundary, options } = this.solver.setting;
    if (isUnchanged || !options.adaptive || equation.structure.index > 2) return false;
    const isOffData = isFirst || !boundary.agree(term(values[0]), term(boundary.at(start).values));
    return (equation.structure.hasAlgebraic && isOffData) || this.hasSingularMass(start, values);
  }

  /** The state from which a step starts, once it is consistent and has followed any jump of the data under `Dt`. */
  start({ start, step, isFirst }: Interval, state: State): Float64Array[] {
    const { data } = this.solver.setting.equation;
    const consistent = this.nearest(
      { state, data: data.jumped.length > 0 ? data.former : data.before(start) },
      start,
      step,
    );
    if (isFirst) this.solver.release("consistent");
    return consistent;
  }

  /**
   * The nearest state that meets the algebraic equations, those hidden in a constraint's derivative included.
   * One short implicit step meets the constraints, and the next ones are extrapolated back to its start.
   */
  nearest(moment: Moment, time: number, step: number): Float64Array[] {
    const path = [moment];
    for (let count = 1; count <= 4; count++) {
      const difference = { past: [path[count - 1]], weights: [], slope: 1 / (PROBE * step) };
      path.push(implicitState(this.solver, "consistent", time + count * PROBE * step, difference, 1));
    }
    return blend(
      [0, 0, 6, -8, 3],
      path.map(({ state }) => state),
    );
  }

  /** The consistent state at the start of a step that has been taken. */
  former(state: State, time: number, step: number): Float64Array[] {
    const { equation, boundary, options } = this.solver.setting;
    const given = state.map((vector) => vector.slice());
    // In an equation of second order, a jump on the boundary would act as a blow.
    if (equation.order === 2) boundary.copy(term(boundary.at(time).values), given[0]);
    options.extrapolated?.values.set(given[0]);
    const consistent = this.nearest({ state: given, data: equation.data.before(time) }, time, step);
    if (this.isFirstUse) this.solver.release("consistent");
    this.isFirstUse = false;
    this.solver.limits?.clamp(consistent[0]);
    return consistent;
  }

  /**
   * From index 3 on, a projection would lose the multipliers in round-off. This takes them from other values of the
   * solution instead. Where they are no fields of their own, it takes all.
   */
  withMultipliersOf(others: Float64Array, value: Float64Array): Float64Array {
    const { equation } = this.solver.setting;
    if (!equation.fieldOrders.includes(0)) return others;
    const isDifferential = equation.differentialMask();
    return value.map((own, dof) => (isDifferential[dof] ? own : others[dof]));
  }

  private isSingular(level: number, time: number, state: State): boolean {
    const { equation } = this.solver.setting;
    if (!equation.residual.jacobians[level]) return true;
    const stages = {
      slopes: equation.levels.map((_, own) => [[Number(own === level)]]),
      mixing: [[1]],
      times: [time],
      known: [[...state.map((vector) => term(vector)), ZERO]],
      origin: state[0],
      boundary: [ZERO],
      frozen: equation.maskOf((order) => order !== level),
    };
    try {
      const solution = this.solver.system("probe", stages).inverse(stages)(irregular(equation.space, 1));
      return equation.space.mesh.ranks.some(!isFiniteVector(solution));
    } catch (error) {
      if (error instanceof SolveError) return true;
      throw error;
    } finally {
      this.solver.release("probe");
    }
  }
}
