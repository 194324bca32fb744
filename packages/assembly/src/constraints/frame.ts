import { addScaled, dot } from "@weakform/linalg/internal";
import type { LinearEquation } from "./api.js";

/** Directions closer than this angle count as one: a side that a file's rounded coordinates bend is still straight. */
export const PARALLEL = 1e-5;

/**
 * Curved facets that follow a smooth boundary still meet at slight angles. Taken for corners, those would fix the whole
 * gradient and lock the solution. So a corner must be sharper than this fraction of its facets' own bend.
 */
const KINK_PER_BEND = 0.5;
/** The sine of an angle that is a corner however bent its facets are. */
const CORNER = 0.4;
const ROUND_OFF = 1e-13;

/** Unknowns of one entity, of which some combinations are constrained: they are `values` plus any free directions. */
export interface PartlyFixed {
  readonly dofs: readonly number[];
  readonly values: readonly number[];
  /** An orthonormal basis. Each direction is named after an unknown of its own, by that unknown's place in `dofs`. */
  readonly free: readonly { readonly place: number; readonly direction: readonly number[] }[];
}

interface Row {
  readonly direction: Float64Array;
  readonly value: number;
}

/** The constrained directions among the unknowns of one entity, such as the components or derivatives at a vertex. */
export class ConstrainedFrame {
  private readonly rows: (Row & { readonly precedence: number })[] = [];
  private parallel = PARALLEL;

  constructor(readonly dofs: readonly number[]) {}

  /** Adds an equation on some of the unknowns, from a facet that turns through the angle `bend`. */
  add({ dofs, weights, value }: LinearEquation, precedence: number, bend = 0): void {
    this.parallel = Math.max(this.parallel, Math.min(KINK_PER_BEND * bend, CORNER));
    const direction = new Float64Array(this.dofs.length);
    for (const [k, dof] of dofs.entries()) direction[this.dofs.indexOf(dof)] = weights[k];
    this.rows.push({ direction, value, precedence });
  }

  /** Fixes the unknowns that lie wholly in the constrained directions, and returns the rest that take part, if any. */
  resolve(fix: (dof: number, value: number) => void): PartlyFixed | undefined {
    const size = this.dofs.length;
    const values = new Float64Array(size);
    const projector = this.dofs.map((_, i) => new Float64Array(size).fill(1, i, i + 1));
    for (const { direction, value } of this.independentRows()) {
      addScaled(values, value, direction);
      for (const [i, row] of projector.entries()) addScaled(row, -direction[i], direction);
    }
    const tied: number[] = [];
    for (const [i, row] of projector.entries()) {
      if (row.some((entry, j) => j !== i && Math.abs(entry) > ROUND_OFF)) tied.push(i);
      else if (row[i] < 0.5) fix(this.dofs[i], values[i]);
    }
    if (tied.length === 0) return undefined;
    return {
      dofs: tied.map((i) => this.dofs[i]),
      values: tied.map((i) => values[i]),
      free: rangeOf(tied.map((i) => Float64Array.from(tied, (j) => projector[i][j]))),
    };
  }

  /** The equations, made orthonormal. Of those that depend on each other, the ones of higher precedence hold. */
  private independentRows(): Row[] {
    const basis: Row[] = [];
    for (const row of this.rows.toSorted((a, b) => a.precedence - b.precedence).reverse()) {
      const direction = row.direction.slice();
      let { value } = row;
      // Gram-Schmidt twice, since the directions may be nearly parallel.
      for (const known of [...basis, ...basis]) {
        const overlap = dot(direction, known.direction);
        addScaled(direction, -overlap, known.direction);
        value -= overlap * known.value;
      }
      const length = Math.hypot(...direction);
      if (length > this.parallel * Math.hypot(...row.direction)) {
        basis.push({ direction: direction.map((entry) => entry / length), value: value / length });
      }
    }
    return basis;
  }
}

/** An orthonormal basis of the range of an orthogonal projector, by Cholesky's method with pivoting. */
function rangeOf(projector: Float64Array[]): PartlyFixed["free"] {
  const rank = Math.round(projector.reduce((trace, row, i) => trace + row[i], 0));
  return Array.from({ length: rank }, () => {
    const diagonal = projector.map((row, i) => row[i]);
    const place = diagonal.indexOf(Math.max(...diagonal));
    const direction = projector[place].map((entry) => entry / Math.sqrt(diagonal[place]));
    for (const [i, row] of projector.entries()) addScaled(row, -direction[i], direction);
    return { place, direction: [...direction] };
  });
}
