import type { History } from "../api.js";
import { lagrangeBasis } from "../schemes/polynomials.js";
import type { StageSolver } from "../stages/stage-solver.js";
import { evaluated, plus, term } from "../sums.js";
import type { ErrorEstimate, Interval, Method, Trial } from "./api.js";
import type { Consistency } from "./consistency.js";
import { type BackwardDifference, blend, implicitState, type Moment, type State } from "./implicit-state.js";

/** Earlier values that lie closer together than this share of a step would amplify errors. */
const CLOSEST = 0.3;
/** The formulas stay stable if adaptive steps grow by no more than this over all the steps that they remember. */
const MOST_GROWTH = 2;

/** The present state and the earlier ones, with how long ago each held. */
interface Past {
  readonly states: readonly State[];
  readonly ages: readonly number[];
}

/** A new state, and the weights on some states that add up to its error. */
interface Outcome {
  readonly state: State;
  readonly error: { readonly weights: readonly number[]; readonly states: readonly State[]; readonly power: number };
}

/** Backward differentiation formulas for steps of any size. A second derivative is the formula applied twice. */
export class Bdf implements Method {
  private readonly isAdaptive: boolean;
  /** How many states a step needs. The estimate of its error needs one more than the formula. */
  private readonly depth: number;
  /** The solutions that the scheme has found. Any other was given, and its algebraic unknowns may be anything. */
  private readonly computed = new WeakSet<Float64Array>();

  constructor(
    private readonly order: number,
    private readonly solver: StageSolver,
    private readonly consistency: Consistency,
  ) {
    this.isAdaptive = solver.setting.options.adaptive !== undefined;
    this.depth = this.isAdaptive ? order + 1 : order;
  }

  attempt(interval: Interval): Trial {
    const { step, usual } = interval;
    const past = this.usablePast(interval);
    const nodes = past.ages.map((age) => -age / step);
    const isStarted = nodes.length >= this.depth;
    const { state, error } = isStarted ? this.formula(interval, past, nodes) : this.extrapolatedEuler(interval, past);
    this.solver.limits?.clamp(state[0]);
    const states = [state, ...past.states];
    const ages = [0, ...past.ages.map((age) => age + step)];
    // After a step that was cut short, its start is dropped rather than the oldest value.
    const kept = [...ages.keys()].filter((k) => k !== 1 || step >= CLOSEST * usual).slice(0, this.depth);
    const history: History = {
      vectors: kept.flatMap((k) => states[k]),
      ages: kept.flatMap((k) => state.map(() => ages[k])),
    };
    const [oldest, next = oldest - step] = history.ages.filter((_, k) => k % state.length === 0).reverse();
    const used = [1, ...nodes.slice(0, this.order)];
    this.computed.add(state[0]);
    const hasGiven = used.some((_, k) => !this.computed.has(states[k][0]));
    return {
      values: state,
      history,
      valueAt: (share) => blend(lagrangeBasis(used, share), states)[0],
      fromConsistentStart: hasGiven ? () => this.fromConsistentStart(interval, used, states) : undefined,
      error: () => ({
        ...this.estimate(error, step),
        mostGrowth: MOST_GROWTH * Math.min(1, Math.max(1 / MOST_GROWTH, (oldest - next) / step)),
      }),
    };
  }

  /** The polynomial through the states at some nodes, of which those that were given are made consistent. */
  private fromConsistentStart({ start, step }: Interval, nodes: number[], states: readonly State[]): Trial["valueAt"] {
    const { consistency, computed } = this;
    const through = (own: readonly number[], values: readonly State[], share: number): Float64Array =>
      blend(lagrangeBasis(own, share), values)[0];
    if (this.solver.setting.equation.structure.index > 2) {
      const isKept = (_: unknown, k: number): boolean => computed.has(states[k][0]);
      return (share) =>
        consistency.withMultipliersOf(
          through(nodes.filter(isKept), states.filter(isKept), share),
          through(nodes, states, share),
        );
    }
    const consistent = nodes.map((node, k) =>
      computed.has(states[k][0]) ? states[k] : consistency.former(states[k], start + node * step, step),
    );
    return (share) => through(nodes, consistent, share);
  }

  /** The scheme starts anew if the solution or the data were set, which puts a kink in its path, or the step has grown much. */
  private usablePast(interval: Interval): Past {
    const { history, values, step, start, isUnchanged } = interval;
    const { boundary, equation } = this.solver.setting;
    const hasJumped = equation.data.jumped.length > 0;
    const firsts = [...history.ages.keys()].filter((k) => k % values.length === 0).slice(0, this.depth);
    const states = firsts.map((k) => history.vectors.slice(k, k + values.length));
    const ages = firsts.map((k) => history.ages[k]);
    if (isUnchanged && !hasJumped && states.length > 0 && !(ages[1] < (CLOSEST * step) / 2)) return { states, ages };
    const needsConsistency = hasJumped || this.consistency.wouldJump(interval);
    const present = values.map((vector) => vector.slice());
    // No step is small enough for a jump at its start, and in an equation of second order a jump acts as a blow.
    if ((this.isAdaptive && !needsConsistency) || equation.order === 2)
      boundary.copy(term(boundary.at(start).values), present[0]);
    if (!needsConsistency) return { states: [present], ages: [0] };
    const consistent = this.consistency.start(interval, present);
    this.computed.add(consistent[0]);
    return { states: [consistent], ages: [0] };
  }

  private formula({ start, end, step }: Interval, { states, ages }: Past, nodes: readonly number[]): Outcome {
    const { options, equation } = this.solver.setting;
    const used = nodes.slice(0, this.order);
    const past = used.map((_, k) => ({ state: states[k], data: equation.data.before(start - ages[k]) }));
    const [slope, ...weights] = lagrangeBasis([1, ...used.map(tidy)], 1, 1).map((weight) => weight / step);
    if (options.extrapolated) {
      const present = term(states[0][0]);
      const changes = states.map(([value]) => plus(term(value), [-1], [present]));
      evaluated(plus(present, lagrangeBasis(used, 1), changes), options.extrapolated.values);
    }
    const { state } = implicitState(this.solver, "bdf", end, { past, weights, slope }, this.order);

    // The error is a share of the distance from the polynomial through all earlier states.
    const share = 1 / (1 - nodes[nodes.length - 1]);
    const distance = [1, ...lagrangeBasis(nodes, 1).map((weight) => -weight)];
    const error = {
      weights: distance.map((weight) => share * weight),
      states: [state, ...states],
      power: nodes.length,
    };
    return { state, error };
  }

  /** Richardson's extrapolation of Euler steps. Its error in one step has the scheme's order, also with lagged terms. */
  private extrapolatedEuler(
    { start, end, step, isFirst, isUnchanged }: Interval,
    { states: [present] }: Past,
  ): Outcome {
    const { options, equation } = this.solver.setting;
    // Data may be set before every step, and then the errors of these steps add up.
    const levels = Math.max(1, this.depth - 1, this.isAdaptive ? 2 : 0, isFirst || isUnchanged ? 0 : this.order);
    const counts = Array.from({ length: levels }, (_, k) => k + 1);
    const solve = (time: number, difference: BackwardDifference): Moment =>
      implicitState(this.solver, "bdf", time, difference, this.order);
    const first = { state: present, data: equation.data.before(start) };
    // For each count, the last two moments.
    const ends = counts.map((count) => {
      let pair = [first];
      for (let taken = 1; taken <= count; taken++) {
        options.extrapolated?.values.set(pair[0].state[0]);
        const time = taken === count ? end : start + (taken * step) / count;
        pair = [solve(time, { past: [pair[0]], weights: [], slope: 1 / (step / count) }), pair[0]];
      }
      return pair;
    });
    const states = ends.map(([{ state }]) => state);
    const sizes = counts.map((count) => 1 / count);
    const [weights, lower] = [lagrangeBasis(sizes, 0), [0, ...lagrangeBasis(sizes.slice(1), 0)]];
    const error = { weights: weights.map((weight, k) => weight - lower[k]), states, power: levels };
    if (!equation.hasQuantities || levels === 1) return { state: blend(weights, states), error };
    // It is the quantities under Dt that must be extrapolated. So one more step is taken, from where the extrapolated
    // rates lead back to from the extrapolated values.
    const shares = weights.flatMap((weight, k) => [weight * (counts[k] - levels), -weight * counts[k]]);
    const back = {
      past: ends.flat().reverse(),
      weights: shares.map((share) => share / step).reverse(),
      slope: levels / step,
    };
    const { state } = implicitState(this.solver, "extrapolation", end, back, 2 * Math.max(2, this.order));
    this.solver.release("extrapolation");
    return { state, error };
  }

  private estimate({ weights, states, power }: Outcome["error"], step: number): ErrorEstimate {
    const vectors = blend(weights, states);
    const isLower = this.solver.setting.equation.lowerOrderMask();
    // The rate of a field without a second derivative is no part of the state.
    for (const rate of vectors.slice(1)) for (let k = 0; k < rate.length; k++) rate[k] *= isLower[k] ? 0 : step;
    return { vectors, power };
  }
}

/** Equal steps must give the same coefficients to the last bit, or the matrix would be set up again. */
function tidy(node: number): number {
  return Math.abs(node - Math.round(node)) < 16 * Number.EPSILON ? Math.round(node) : node;
}
