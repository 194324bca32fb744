import { NonFiniteError, ScalarAssembler } from "@weakform/assembly";
import { Form } from "@weakform/forms";
import { quantitiesIn, scalar, terminalsOf } from "@weakform/forms/internal";
import { combination } from "../vectors.js";
import { DifferenceTerm } from "./differences.js";
import { isNonlinear } from "./quantities.js";
import type { Semidiscrete } from "./semidiscrete.js";

/** Values of the unknown that tell the usual size of a quantity. */
export interface Typical {
  readonly whole: Float64Array;
  /**
   * If a field has an offset: the two ends of its range. The quantity is then judged by its change between them, but by
   * no less than a share of its size.
   */
  readonly span?: { readonly low: Float64Array; readonly high: Float64Array; readonly leastShare: number };
}

/**
 * Measures what an error in the solution means for the nonlinear quantities under `Dt`. While a body melts its
 * temperature hardly changes, so an error in the heat that it has taken in shows only in its enthalpy.
 */
export class QuantityError {
  private readonly terms: readonly DifferenceTerm[];
  /** For each quantity, the square of the L² norm of the sum of the terms. */
  private readonly squares: readonly ScalarAssembler[];

  constructor(private readonly equation: Semidiscrete) {
    const { main, unknown, data } = equation;
    this.terms = [0, 1].map(() => new DifferenceTerm(false, unknown, 1, data));
    this.squares = main.integrals.flatMap((integral) =>
      quantitiesIn([integral.integrand]).flatMap((quantity) => {
        const hasTest = terminalsOf([quantity]).some(({ source }) => source.role === "argument");
        if (hasTest || quantitiesIn([quantity]).length > 0 || !isNonlinear(quantity, unknown, main)) return [];
        const sum = scalar.sum(this.terms.map((own) => own.of(quantity)));
        return new ScalarAssembler(new Form([{ ...integral, integrand: scalar.multiply(sum, sum) }], [], main.domain));
      }),
    );
  }

  /** The largest relative change of a quantity by an error in `value`. */
  relative(time: number, value: Float64Array, error: Float64Array, typical: () => Typical): number {
    if (this.squares.length === 0) return 0;
    for (const own of this.terms) own.setData(this.equation.data.at(time));
    const changes = this.norms([combination(value, [1], [error]), value], [1, -1]);
    // A quantity may vanish on the solution, as a constraint does, but then not on half of it.
    const { whole, span } = typical();
    const [full, half] = [whole, whole.map((entry) => entry / 2)].map((own) => this.norms([own, own], [1, 0]));
    let sizes = full.map((size, k) => size + half[k]);
    if (span) {
      const [across, reached] = [span.high, value].map((own) => this.norms([own, span.low], [1, -1]));
      sizes = sizes.map((size, k) => {
        const variation = across[k] + reached[k];
        return variation > 0 ? Math.min(size, Math.max(variation, span.leastShare * size)) : size;
      });
    }
    return Math.max(...changes.map((change, k) => (sizes[k] > 0 ? change / sizes[k] : 0)));
  }

  dispose(): void {
    for (const square of this.squares) square.dispose();
  }

  /** A norm counts as zero at values for which its quantity is not defined. */
  private norms(values: readonly Float64Array[], weights: readonly number[]): number[] {
    for (const [k, { levels, weight }] of this.terms.entries()) {
      levels[0].values.set(values[k]);
      weight.values[0] = weights[k];
    }
    return this.squares.map((square) => {
      try {
        return Math.sqrt(Math.abs(square.assemble()));
      } catch (error) {
        if (error instanceof NonFiniteError) return 0;
        throw error;
      }
    });
  }
}
