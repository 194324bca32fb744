import { type Integral, postOrder, type Terminal, type TextPlace } from "@weakform/forms";
import { explainNonFinite, terminalsOf, withoutOverflow } from "@weakform/forms/internal";

const LONGEST_QUOTE = 120;

/** The terminals of some integrals that have values, which test and trial functions have not. */
export function sampledTerminals(integrals: readonly Integral[]): Terminal[] {
  return terminalsOf(integrals.map(({ integrand }) => integrand)).filter(({ source }) => source.role !== "argument");
}

/**
 * Names the first term of some integrals that is not finite, and quotes its integral from the user's text.
 * @param samples The values of `terminals`, by point and then by terminal.
 */
export function faultyTerm(
  integrals: readonly Integral[],
  terminals: readonly Terminal[],
  samples: Float64Array,
): string | undefined {
  const positions = new Map(terminals.map((terminal, position) => [terminal, position]));
  for (const { integrand, place } of integrals) {
    // A mean has no value at a single point.
    if (postOrder([integrand]).some(({ kind }) => kind === "mean")) continue;
    const [computed] = withoutOverflow([integrand]);
    const isMatrix = terminalsOf([integrand]).some(({ source }) => source.role === "argument" && source.number === 1);
    for (let start = 0; start < samples.length; start += terminals.length) {
      const valueAt = (terminal: Terminal): number => {
        const position = positions.get(terminal);
        return position === undefined ? 1 : samples[start + position];
      };
      const reason = explainNonFinite(computed, valueAt, isMatrix ? "the Jacobian" : "the derivative");
      if (reason) return place ? `${reason} The term comes from the integral ${quoted(place)}.` : reason;
    }
  }
  return undefined;
}

function quoted({ text, start, end }: TextPlace): string {
  const line = text.slice(start, end).replace(/\s+/g, " ");
  return line.length > LONGEST_QUOTE ? `${line.slice(0, LONGEST_QUOTE)}…` : line;
}
