/** A field that is smaller than this share of what the others could induce in it is measured against that. */
const INDUCED_SHARE = 1e-3;

/**
 * The size against which each field's error is measured: its own, whatever its units. A field that ought to vanish,
 * like the velocity of a fluid at rest, holds only round-off, and so takes its scale from the fields that act on it.
 */
export function errorScales(sizes: readonly number[], couplings: readonly (readonly number[])[]): number[] {
  return sizes.map((own, field) => {
    const induced = couplings
      .map(
        (row) =>
          row.reduce((sum, entry, other) => (other === field ? sum : sum + entry * sizes[other]), 0) / row[field],
      )
      // Nothing is induced in a field that is alone in its own equation, however weakly it acts on the others.
      .filter((size, row) => (size > 0 || (size === 0 && row === field)) && size < Infinity);
    return induced.length === 0 ? own : Math.max(own, INDUCED_SHARE * Math.min(...induced));
  });
}
