import type { FunctionSpace } from "@weakform/assembly";
import { Expression, expression } from "@weakform/forms";
import { terminalsOf } from "@weakform/forms/internal";
import { InputError, warn } from "@weakform/runtime";
import type { BoundsOption, BoxBounds } from "@weakform/solvers";
import { boundsOn } from "@weakform/solvers/internal";
import { largest } from "../vectors.js";
import type { Semidiscrete } from "./semidiscrete.js";
import { Watch } from "./watch.js";

/** A value that is outside its bounds by this share of its field's size is there by round-off. */
const ROUND_OFF = 1e-10;

/** The bounds on the solution. Those at the end of a step hold for all its stages. */
export class Limits implements BoxBounds {
  readonly lower: Float64Array;
  readonly upper: Float64Array;
  /** Missing if a bound is a function, whose inputs cannot be seen. */
  private readonly watch: Watch | undefined;
  private hasWarned = false;

  constructor(
    private readonly equation: Semidiscrete,
    private readonly option: BoundsOption,
    start: number,
  ) {
    ({ lower: this.lower, upper: this.upper } = boundsOn(equation.space, option, { time: start }));
    const { mesh } = equation.space;
    const given = Object.values(option)
      .flat(3)
      .map((bound) => (typeof bound === "string" ? expression(bound, {}, mesh) : bound));
    const roots = given.flatMap((bound) => (bound instanceof Expression ? bound.components : []));
    this.watch = given.some((bound) => typeof bound === "function") ? undefined : new Watch(terminalsOf(roots), mesh);
    this.watch?.mark(start);
  }

  /** Takes the bounds as they are at a time. */
  moveTo(time: number): void {
    this.equation.moveTo(time);
    if (this.watch?.isUnchanged(time)) return;
    const { lower, upper } = boundsOn(this.equation.space, this.option, { time });
    this.lower.set(lower);
    this.upper.set(upper);
    this.watch?.mark(time);
  }

  clamp(values: Float64Array): void {
    const { lower, upper } = this;
    for (let k = 0; k < values.length; k++) values[k] = Math.min(upper[k], Math.max(lower[k], values[k]));
  }

  /** Limits some entries of a change, so that its sum with a value keeps within the bounds. */
  clampChange(value: Float64Array, change: Float64Array, dofs: Int32Array): void {
    const { lower, upper } = this;
    for (const k of dofs) change[k] = Math.min(upper[k] - value[k], Math.max(lower[k] - value[k], change[k]));
  }

  /** Refuses initial values outside the bounds. */
  checkInitial(values: Float64Array): void {
    const excess = this.excess(values, (field) => this.equation.fieldOrders[field] > 0);
    if (excess === 0) return;
    throw new InputError(
      `The initial value lies outside the bounds, by ${excess.toPrecision(2)}. Make it with project(u, value, { bounds }).`,
    );
  }

  /** Warns of Dirichlet values outside the bounds. Bernstein coefficients may be so for data that is not. */
  checkBoundary(values: Float64Array, dofs: Int32Array): void {
    if (this.hasWarned) return;
    const probe = new Float64Array(values.length);
    this.clamp(probe);
    for (const dof of dofs) probe[dof] = values[dof];
    const excess = this.excess(probe, (field) => !isBernstein(this.equation.space, field));
    this.hasWarned = excess > 0;
    if (this.hasWarned) {
      warn(
        `A Dirichlet value lies outside the bounds, by ${excess.toPrecision(2)}. The bound is kept there, not the condition.`,
      );
    }
  }

  private excess(values: Float64Array, isChecked: (field: number) => boolean): number {
    const { fieldStarts, fieldOrders } = this.equation;
    const gaps = values.slice();
    this.clamp(gaps);
    for (let k = 0; k < gaps.length; k++) gaps[k] -= values[k];
    const byField = fieldOrders.map((_, field) => {
      const [gap, size] = this.equation.space.mesh.ranks.max(
        [gaps, values].map((all) => largest(all.subarray(fieldStarts[field], fieldStarts[field + 1]))),
      );
      return isChecked(field) && gap > ROUND_OFF * size ? gap : 0;
    });
    return Math.max(...byField);
  }
}

function isBernstein({ leaves }: FunctionSpace, field: number): boolean {
  return leaves[field].dofMap.elements[0].family === "Bernstein";
}
