// A mass that is tiny in a part of the domain gives that part modes which no step resolves. An L-stable scheme damps them,
// and the part follows the rest as if it had no mass. Other schemes keep them at a false frequency: they ring.
// The diagonals of the Jacobians show such a part. Small cells alone do not make one, since their density is the usual one.
import { assembleMatrix, MatrixFreeOperator } from "@weakform/assembly";
import { type Form, form, testFunction, trialFunction } from "@weakform/forms";
import { terminalsOf } from "@weakform/forms/internal";
import type { Ranks } from "@weakform/mesh";
import { WeakformError, warn } from "@weakform/runtime";
import { memoize } from "@weakform/runtime/internal";
import type { Semidiscrete } from "../equation/semidiscrete.js";
import { rootsOf, Watch } from "../equation/watch.js";
import type { Scheme } from "../schemes/api.js";
import { isExplicit } from "../schemes/tableau.js";
import { amplificationAtInfinity } from "./algebraic-errors.js";
import type { State } from "./implicit-state.js";

/** A part of a field is light if its density, and its mass for its stiffness, are this much smaller than elsewhere. */
const CONTRAST = 1e5;
/** A whole field needs more, since the rotations of a thin plate are ordinarily far faster than its deflection. */
const CONTRAST_OF_FIELDS = 1e8;
/** A mode is not resolved if, over a step, its other terms outweigh its mass by this factor. */
const UNRESOLVED = 10;
/** A scheme that keeps more than this share of a stiff mode in each step rings. */
const RINGING = 0.9;

/** Finds unknowns whose mass is not zero, but negligible both beside their stiffness and beside the mass of others. */
export class NegligibleMass {
  /** The data of the mass, without the unknown. */
  private watch: Watch | undefined;
  private checkedStep = 0;
  private hasWarned = false;

  constructor(private readonly equation: Semidiscrete) {}

  /** Whether there are any, at a state and for steps of a size. */
  isFound(time: number, state: State, step: number): boolean {
    const { equation } = this;
    equation.moveTo(time);
    for (const [level, { values }] of equation.levels.entries()) {
      if (state[level]) values.set(state[level]);
      else values.fill(0);
    }
    try {
      return this.hasLightPart(time, step);
    } catch (error) {
      // The stiffness may be infinite at the start, which does not keep a step from being taken.
      if (error instanceof WeakformError) return false;
      throw error;
    }
  }

  /** Warns of a scheme that would ring. It looks again only if the step has doubled or the mass has new data. */
  warnOfRinging(scheme: Scheme, time: number, state: State, step: number): void {
    if (this.hasWarned || scheme.kind === "bdf" || isExplicit(scheme)) return;
    if (amplificationAtInfinity(scheme) < RINGING) return;
    this.watch ??= this.watchOfMass();
    if (step <= 2 * this.checkedStep && this.watch.isUnchanged(time)) return;
    this.hasWarned = this.isFound(time, state, step);
    this.checkedStep = step;
    this.watch.mark(time);
    if (!this.hasWarned) return;
    warn(
      `Some unknowns have a mass that is not zero, but negligible at a step of ${step.toPrecision(2)}. ${scheme.name} does ` +
        `not damp them, so they can ring about their true values. Use radauIIA(${this.equation.order + 1}), or leave that mass out.`,
    );
  }

  private watchOfMass(): Watch {
    const { fieldOrders, residual, levels, space } = this.equation;
    const masses = fieldOrders.flatMap((order) => (order > 0 && residual.jacobians[order]) || []);
    const terminals = terminalsOf(masses.flatMap((mass) => rootsOf(mass.form)));
    const data = terminals.filter(({ source }) => !levels.some((level) => level === source));
    return new Watch(data, space.mesh);
  }

  private hasLightPart(time: number, step: number): boolean {
    const { space, residual, fieldOrders, fieldStarts } = this.equation;
    const { ranks, dimension } = space.mesh;
    const diagonals = residual.jacobians.map((own) => own && this.diagonalOf(own.form, time));
    const { masses, ratios } = this.weigh(diagonals, step);
    const leastRatio = leastPositive(ranks, ratios);
    const volumes = memoize(() =>
      this.diagonalOf(form("inner(u, v)*dx", { u: trialFunction(space), v: testFunction(space) }), time),
    );

    return fieldOrders.some((_, field) => {
      const ofField = (vector: Float64Array): Float64Array =>
        vector.subarray(fieldStarts[field], fieldStarts[field + 1]);
      const own = ofField(ratios);
      const leastOwn = leastPositive(ranks, own);
      const isWhollyLight = leastOwn > CONTRAST_OF_FIELDS * leastRatio;
      let light = own.map((ratio) =>
        ratio > UNRESOLVED && (isWhollyLight || ratio > CONTRAST * leastRatio) ? ratio : 0,
      );
      if (!ranks.some(light.some(Boolean))) return false;
      if (!isWhollyLight) {
        const sizes = ofField(volumes());
        const densities = ofField(masses).map((mass, k) => (sizes[k] > 0 ? mass / sizes[k] : 0));
        const [greatest] = ranks.max([densities.reduce((most, density) => Math.max(most, density), 0)]);
        light = light.map((ratio, k) => (CONTRAST * densities[k] < greatest ? ratio : 0));
      }
      const logarithms = light.filter(Boolean).map(Math.log);
      const [count, sum] = ranks.sum([logarithms.length, logarithms.reduce((total, value) => total + value, 0)]);
      // A part that is n unknowns wide has a slowest mode whose ratio is about n² times smaller than theirs.
      return count > 0 && Math.exp(sum / count) > UNRESOLVED * count ** (2 / Math.max(1, dimension));
    });
  }

  /** For each unknown: its mass, and the ratio of its other terms over a step to that. Both are zero if it has no mass. */
  private weigh(
    diagonals: readonly (Float64Array | undefined)[],
    step: number,
  ): { masses: Float64Array; ratios: Float64Array } {
    const { space, fieldOrders, fieldStarts } = this.equation;
    const [masses, ratios] = [new Float64Array(space.dofCount), new Float64Array(space.dofCount)];
    for (const [field, order] of fieldOrders.entries()) {
      const mass = order > 0 ? diagonals[order] : undefined;
      for (let dof = fieldStarts[field]; mass && dof < fieldStarts[field + 1]; dof++) {
        masses[dof] = mass[dof];
        for (let level = 0; level < order && mass[dof] > 0; level++) {
          ratios[dof] += ((diagonals[level]?.[dof] ?? 0) * step ** (order - level)) / mass[dof];
        }
      }
    }
    return { masses, ratios };
  }

  /** The sizes of the diagonal entries. The stepper's own matrices are left alone, since Newton's method reuses them. */
  private diagonalOf(bilinear: Form, time: number): Float64Array {
    const { space } = this.equation;
    if (!space.sharing) return new MatrixFreeOperator(bilinear, { time }).diagonal().map(Math.abs);
    const matrix = assembleMatrix(bilinear, { time });
    const diagonal = matrix.diagonal();
    matrix.dispose();
    space.ownership.accumulate(diagonal);
    return diagonal.map(Math.abs);
  }
}

function leastPositive(ranks: Ranks, values: Float64Array): number {
  const here = values.reduce((least, value) => (value > 0 && value < least ? value : least), Infinity);
  return -ranks.max([-here])[0];
}
