import { Constraints, type DirichletCondition } from "@weakform/assembly";
import type { Terminal } from "@weakform/forms";
import { InputError } from "@weakform/runtime";
import { lagrangeBasis } from "../schemes/polynomials.js";
import { addScaled, combination } from "../vectors.js";
import type { Semidiscrete } from "./semidiscrete.js";
import { terminalsOf, Watch } from "./watch.js";

/** Beyond this degree, interpolation over one step gains nothing but round-off. */
const HIGHEST_DEGREE = 14;

/** The boundary values, or one of their derivatives by the share τ of a step, at some τ. */
export type BoundaryPath = (share: number, derivative: number) => Float64Array;

/** The Dirichlet conditions as a function of time. */
export class BoundaryData {
  readonly terminals: readonly Terminal[];
  private readonly watch: Watch;
  private readonly hasCallback: boolean;
  /** The conditions as last evaluated. */
  constraints: Constraints;

  constructor(
    private readonly equation: Semidiscrete,
    private readonly conditions: readonly DirichletCondition[],
    start: number,
  ) {
    this.constraints = new Constraints(equation.space, conditions, { time: start });
    this.hasCallback = conditions.some(({ value }) => typeof value === "function");
    this.terminals = terminalsOf(
      conditions.flatMap(({ value }) => (typeof value === "function" ? [] : value.components)),
    );
    if (this.terminals.some(({ source }) => source === equation.unknown)) {
      throw new InputError("A Dirichlet value cannot depend on the unknown. Impose that condition by a term over ds.");
    }
    this.watch = new Watch(this.terminals, equation.space.mesh);
    this.watch.mark(start);
  }

  get isEmpty(): boolean {
    return this.conditions.length === 0;
  }

  at(time: number): Constraints {
    if (this.isEmpty) return this.constraints;
    this.equation.moveTo(time);
    if (this.hasCallback || !this.watch.isUnchanged(time)) {
      this.constraints = new Constraints(this.equation.space, this.conditions, { time });
      this.watch.mark(time);
    }
    return this.constraints;
  }

  /**
   * The data over a step. Derivatives are those of an interpolant through both ends. Unlike symbolic ones, they exist for
   * data from JavaScript and on moving meshes, and they add up to the whole change where the data jump.
   */
  over(start: number, end: number, degree: number): BoundaryPath {
    const sampled = new Map<number, Float64Array>();
    const valueAt = (share: number): Float64Array => {
      const values = sampled.get(share) ?? this.at(share === 1 ? end : start + share * (end - start)).values;
      sampled.set(share, values);
      return values;
    };
    const isSteady = this.isEmpty || !(this.hasCallback || this.watch.readsTime || this.equation.update);
    const last = Math.min(degree, HIGHEST_DEGREE);
    const nodes = Array.from({ length: last + 1 }, (_, k) => (1 - Math.cos((Math.PI * k) / last)) / 2);
    let changes: Float64Array[] | undefined;
    return (share, derivative) => {
      const size = this.equation.space.dofCount;
      if (derivative === 0) return valueAt(share);
      if (isSteady) return new Float64Array(size);
      changes ??= nodes.map((node) => {
        const change = valueAt(node).slice();
        addScaled(change, -1, valueAt(0));
        return change;
      });
      return combination(size, lagrangeBasis(nodes, share, derivative), changes);
    };
  }

  /** Gives `target` the constrained part of `source`, and leaves its free part as it is. */
  copy(source: Float64Array, target: Float64Array): void {
    for (const dof of this.constraints.dofs) target[dof] = source[dof];
    for (const { dofs, projector } of this.constraints.groups) {
      const gaps = dofs.map((dof) => source[dof] - target[dof]);
      for (const [i, dof] of dofs.entries()) {
        target[dof] += gaps.reduce((sum, gap, j) => sum + projector[i * dofs.length + j] * gap, 0);
      }
    }
  }
}
