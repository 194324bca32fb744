/** Directions closer than this angle count as one: a side that a file's rounded coordinates bend is still straight. */
const PARALLEL = 1e-5;

/**
 * Curved facets that follow a smooth boundary still meet at slight angles. Taken for corners, those would fix the whole
 * gradient and lock the solution. So a corner must be sharper than this fraction of its facets' own bend.
 */
const KINK_PER_BEND = 0.5;
/** The sine of an angle that is a corner however bent its facets are. */
const CORNER = 0.4;

/** The constrained directions among the unknowns of one entity, such as the derivatives at a vertex. */
export class ConstrainedFrame {
  private readonly equations: { direction: Float64Array; value: number }[] = [];
  private parallel = PARALLEL;

  constructor(readonly dofs: readonly number[]) {}

  /** Adds an equation on some of the unknowns, from a facet that turns through the angle `bend`. */
  add(dofs: readonly number[], weights: readonly number[], value: number, bend: number): void {
    this.parallel = Math.max(this.parallel, Math.min(KINK_PER_BEND * bend, CORNER));
    const direction = new Float64Array(this.dofs.length);
    for (const [k, dof] of dofs.entries()) direction[this.dofs.indexOf(dof)] = weights[k];
    this.equations.push({ direction, value });
  }

  /**
   * The orthogonal projector onto the constrained directions, row-major, and the shortest vector that meets the
   * equations. Of equations that depend on each other, the later ones hold.
   */
  resolve(): { projector: Float64Array; values: Float64Array } {
    const size = this.dofs.length;
    const basis: { direction: Float64Array; value: number }[] = [];
    for (const equation of this.equations.toReversed()) {
      const direction = equation.direction.slice();
      let { value } = equation;
      // Gram-Schmidt twice, since the directions may be nearly parallel.
      for (const known of [...basis, ...basis]) {
        const overlap = direction.reduce((sum, entry, k) => sum + entry * known.direction[k], 0);
        for (let k = 0; k < size; k++) direction[k] -= overlap * known.direction[k];
        value -= overlap * known.value;
      }
      const length = Math.hypot(...direction);
      if (length > this.parallel * Math.hypot(...equation.direction)) {
        basis.push({ direction: direction.map((entry) => entry / length), value: value / length });
      }
    }
    const projector = new Float64Array(size * size).map((_, flat) =>
      basis.reduce((sum, { direction }) => sum + direction[Math.floor(flat / size)] * direction[flat % size], 0),
    );
    const values = new Float64Array(size).map((_, k) =>
      basis.reduce((sum, { direction, value }) => sum + direction[k] * value, 0),
    );
    return { projector, values };
  }
}
