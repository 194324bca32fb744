import { type Field, field } from "@weakform/assembly";
import { type Constant, constant, type Scalar, type Terminal } from "@weakform/forms";
import { replaceRates, scalar, substitute } from "@weakform/forms/internal";
import { cached } from "@weakform/runtime/internal";
import type { ChangingData, Datum, Holder, Snapshot } from "./changing-data.js";
import { chainRule, changingIn } from "./quantities.js";

/**
 * One term of a difference formula for `Dt(g)`: a weight times g, or times its rate by the chain rule, at some state.
 * It has its own copies of the solution's levels, the time and the changing data, so that one form can hold many states.
 */
export class DifferenceTerm {
  readonly weight: Constant = constant(0);
  readonly levels: readonly Field[];
  private readonly time = constant(0);
  private readonly copies = new Map<Datum, Holder>();

  constructor(
    readonly isRate: boolean,
    private readonly unknown: Field,
    order: number,
    private readonly data: ChangingData,
  ) {
    this.levels = Array.from({ length: isRate ? order + 1 : order }, () => field(unknown.space));
  }

  /** This term for a quantity g, with `base` taken from g. */
  of(quantity: Scalar, base = scalar.zero): Scalar {
    return scalar.multiply(this.weight.components[0], scalar.subtract(this.sampleOf(quantity), base));
  }

  /** The quantity, or its rate, at this term's state. */
  sampleOf(quantity: Scalar): Scalar {
    const { unknown, data } = this;
    const datumOf = changingIn(quantity, data);
    const rateOf = (own: Scalar): Scalar => chainRule(own, unknown, data);
    const expanded = this.isRate ? [rateOf(quantity)] : replaceRates([quantity], rateOf);
    const [own] = substitute(expanded, (terminal): Terminal => {
      const { source, timeDerivative } = terminal;
      if (source === unknown) return { ...terminal, source: this.levels[timeDerivative], timeDerivative: 0 };
      if (source.role === "time") return { ...terminal, source: this.time };
      const datum = datumOf(terminal);
      return datum ? { ...terminal, source: cached(this.copies, datum, () => data.holderLike(datum)) } : terminal;
    });
    return own;
  }

  setData(snapshot: Snapshot): void {
    this.time.values[0] = snapshot.time;
    for (const [datum, { values }] of this.copies) values.set(this.data.valuesIn(snapshot, datum));
  }
}
