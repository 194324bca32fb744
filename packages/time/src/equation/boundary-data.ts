import { Constraints, type DirichletCondition } from "@weakform/assembly";
import type { Terminal } from "@weakform/forms";
import { terminalsOf } from "@weakform/forms/internal";
import { scatter } from "@weakform/linalg/internal";
import { InputError } from "@weakform/runtime";
import { chebyshevNodes, lagrangeBasis } from "../schemes/polynomials.js";
import { entriesOf, plus, type Sum, term, ZERO } from "../sums.js";
import type { Semidiscrete } from "./semidiscrete.js";
import { Watch } from "./watch.js";

/** The boundary values, or one of their derivatives by the share τ of a step, at some τ. */
export type BoundaryPath = (share: number, derivative: number) => Sum;

/** The Dirichlet conditions as a function of time. */
export class BoundaryData {
  readonly terminals: readonly Terminal[];
  private readonly watch: Watch;
  private readonly hasCallback: boolean;
  private readonly scratch: Float64Array;
  /** The conditions as last evaluated. */
  constraints: Constraints;

  constructor(
    private readonly equation: Semidiscrete,
    private readonly conditions: readonly DirichletCondition[],
    start: number,
  ) {
    this.constraints = new Constraints(equation.space, conditions, { time: start });
    this.scratch = new Float64Array(equation.space.dofCount);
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
      const former = this.constraints;
      this.constraints = new Constraints(this.equation.space, this.conditions, { time });
      if (this.equation.update && !this.constraints.hasTiesOf(former)) {
        throw new InputError(
          "The mesh turns a boundary on which a condition fixes one direction, but all stages of a step must share " +
            "their directions. Impose that condition weakly, by a term over ds.",
        );
      }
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
    const nodes = chebyshevNodes(degree);
    return (share, derivative) => {
      if (derivative === 0) return term(valueAt(share));
      if (isSteady) return ZERO;
      const changes = nodes.map((node) => plus(term(valueAt(node)), [-1], [term(valueAt(0))]));
      return plus(ZERO, lagrangeBasis(nodes, share, derivative), changes);
    };
  }

  /** Works out a sum at the unknowns that the conditions involve. */
  evaluate(source: Sum, out: Float64Array): Float64Array {
    const dofs = this.constraints.involved();
    scatter(entriesOf(source, dofs), dofs, out);
    return out;
  }

  /** Gives `target` the constrained part of a sum, and leaves its free part as it is. */
  copy(source: Sum, target: Float64Array): void {
    this.constraints.copy(this.evaluate(source, this.scratch), target);
  }

  /** Whether two sums are the same on all unknowns that a condition touches. */
  agree(first: Sum, second: Sum): boolean {
    const differ = entriesOf(plus(first, [-1], [second]), this.constraints.involved()).some(Boolean);
    return !this.equation.space.mesh.ranks.some(differ);
  }
}
