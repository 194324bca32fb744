import type { FiniteElement, Functional } from "@weakform/elements";
import { cached } from "@weakform/runtime/internal";

/** One summand of a functional: a weight on one axis of one derivative at one point. */
export interface Summand {
  readonly point: number;
  readonly derivative: number;
  readonly axis: number;
  readonly weight: number;
}

/** An element's functionals as sums over one list of points and one list of derivatives. */
export class DualBasis {
  /** By [point][reference axis]. */
  readonly points: Float64Array;
  readonly pointCount: number;
  /** Every derivative up to the highest order that a functional takes, as a list of directions; the value first. */
  readonly derivatives: readonly (readonly number[])[];
  /** By dof, on the reference cell. */
  readonly summands: readonly (readonly Summand[])[];
  /** By dof, the number of its first point. */
  private readonly firstPoints: number[];

  private constructor(private readonly element: FiniteElement) {
    const { dimension } = element.cell;
    const functionals = element.functionals.slice(0, element.dofCount);
    const coordinates: number[] = [];
    const firsts = new Map<Float64Array, number>();
    this.firstPoints = functionals.map(({ points }) =>
      cached(firsts, points, () => {
        for (const coordinate of points) coordinates.push(coordinate);
        return dimension === 0 ? 0 : (coordinates.length - points.length) / dimension;
      }),
    );
    this.points = Float64Array.from(coordinates);
    this.pointCount = dimension === 0 ? 1 : coordinates.length / dimension;

    const orders = functionals.flatMap(({ terms }) => terms.map(({ derivative }) => directionsOf(derivative).length));
    const highest = orders.reduce((a, b) => Math.max(a, b), 0);
    const derivatives: number[][] = [[]];
    for (const lower of derivatives) {
      if (lower.length === highest) continue;
      for (let direction = lower.at(-1) ?? 0; direction < dimension; direction++)
        derivatives.push([...lower, direction]);
    }
    this.derivatives = derivatives;
    this.summands = functionals.map((functional, dof) => this.summandsOf(functional, dof));
  }

  static of(element: FiniteElement): DualBasis {
    return cached(known, element, () => new DualBasis(element));
  }

  /** The summands of a functional that stands for `dof`, on the reference cell or on a physical one. */
  summandsOf({ terms }: Functional, dof: number): Summand[] {
    const { valueSize } = this.element;
    const summands: Summand[] = [];
    for (const term of terms) {
      const directions = directionsOf(term.derivative).join();
      const derivative = this.derivatives.findIndex((other) => other.join() === directions);
      for (const [flat, weight] of term.weights.entries()) {
        const point = this.firstPoints[dof] + Math.floor(flat / valueSize);
        if (weight !== 0) summands.push({ point, derivative, axis: flat % valueSize, weight });
      }
    }
    return summands;
  }
}

const known = new WeakMap<FiniteElement, DualBasis>();

function directionsOf(counts: readonly number[]): number[] {
  return counts.flatMap((count, direction) => new Array<number>(count).fill(direction));
}
