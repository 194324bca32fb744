import { DenseMatrix, type LinearOperator, type SparseMatrix, sparseSum, symmetricEigen } from "@weakform/linalg";
import { imageOf, orthonormalBasis } from "@weakform/linalg/internal";
import { InputError, reportProgress, SolveError } from "@weakform/runtime";
import { range } from "@weakform/runtime/internal";
import type { Preconditioner, SolverContext } from "../api.js";
import { blockDiagonalMatrix } from "../blocks/diagonal-blocks.js";
import { Component } from "../support/component.js";
import { missedDirection } from "./completeness.js";
import { orthonormalise } from "./orthonormalise.js";
import { inFours, type Panel, Panels, WIDTH } from "./panels.js";
import type { Pencil } from "./pencil.js";
import { type Eigenpair, type Trial, trialOf } from "./verification.js";

/** The preconditioner is made for A plus this multiple of the typical scale times M, which is regular even for a free body. */
const LIFT = 1e-9;
/** The least vectors beyond the wanted ones, and their least share. They keep the last wanted ones from being slow. */
const GUARDS = { count: 2, share: 0.15 };
/** The iteration aims this far below the residual that is allowed, since its own products with A drift. */
const MARGIN = 0.2;
/**
 * A cluster that reaches past the last vector, as the six rigid motions may, keeps its members from converging. The block
 * is widened when that shows, which is after some iterations and by a gap that is small beside the eigenvalue.
 */
const CLUSTER = { after: 3, gap: 0.01, mostAdded: 32 };
const MOST_ITERATIONS = 500;

/** How to iterate. */
export interface Iteration {
  readonly preconditioner: Preconditioner;
  readonly context?: SolverContext;
  /** Whether so many applications of the preconditioner are worth their time. */
  readonly isAffordable?: (applications: number) => boolean;
}

/** The vectors that LOBPCG iterates on, to find so many. */
export function lobpcgWidth(count: number): number {
  return WIDTH * Math.ceil((count + Math.max(GUARDS.count, GUARDS.share * count)) / WIDTH);
}

/** The lowest eigenpairs of a semidefinite matrix by Knyazev's LOBPCG, with the number of its iterations. */
export function lowestEigenpairs(
  pencil: Pencil,
  count: number,
  tolerance: number,
  iteration: Iteration,
): { pairs: Eigenpair[]; iterations: number } {
  const massless = pencil.mass.diagonal().findIndex((entry, row) => entry === 0 && !pencil.isExcluded[row]);
  if (massless >= 0) {
    throw new InputError(
      `LOBPCG expects a positive definite mass, but unknown ${massless} has none. Use the method "lanczos".`,
    );
  }
  const lift = LIFT * pencil.scales.typical;
  const lifted = liftedMatrix(pencil, lift);
  const preconditioner = new Component(iteration.preconditioner, lifted, iteration.context ?? {});
  const space = new SearchSpace(pencil, lobpcgWidth(count));
  let applications = 0;
  const onFree: LinearOperator = {
    rowCount: lifted.rowCount,
    columnCount: lifted.rowCount,
    apply(x, y) {
      preconditioner.apply(x, y);
      for (let row = 0; row < y.length; row++) if (pencil.isExcluded[row]) y[row] = 0;
      applications++;
    },
  };
  try {
    const randomDirections = (number: number): Float64Array[] =>
      range(number).map(() => imageOf(onFree, pencil.mass.multiply(pencil.randomVector())));
    let directions = randomDirections(space.width);
    for (
      let iterations = 1;
      iterations <= MOST_ITERATIONS && (iteration.isAffordable?.(applications) ?? true);
      iterations++
    ) {
      const trials = space.improve(directions, tolerance);
      const open = trials.filter(({ excess }) => !(excess <= MARGIN));
      const settled = open.length > 0 ? trials.indexOf(open[0]) : trials.length;
      reportProgress({ task: "Finding eigenvalues", fraction: Math.min(1, settled / count) });
      if (settled < count) {
        directions = open.map(({ defect }) => imageOf(onFree, defect));
        const [wanted, last] = [count - 1, space.width - 1].map((index) => trials[index]?.pair.value);
        const isCut = iterations > CLUSTER.after && last - wanted <= CLUSTER.gap * Math.abs(wanted) + lift;
        if (isCut && space.width < lobpcgWidth(count) + CLUSTER.mostAdded) {
          space.width += WIDTH;
          directions.push(...randomDirections(WIDTH));
        }
        continue;
      }
      const fresh = trials.slice(0, settled).map(({ pair }) => trialOf(pencil, pair.vector, 0, tolerance));
      const pairs = fresh.map(({ pair }) => pair).sort((a, b) => a.value - b.value);
      if (!fresh.every(({ excess }) => excess <= 1)) {
        // The products with A have drifted, and are made anew.
        space.clear();
        directions = trials.map(({ pair }) => pair.vector);
        continue;
      }
      const missed = missedDirection(pencil, onFree, pairs, count, lift);
      if (!missed) return { pairs: pairs.slice(0, count), iterations };
      directions = [missed];
    }
    throw new SolveError(
      `LOBPCG did not find ${count} eigenpairs in ${applications} applications of its preconditioner. ` +
        'It needs a matrix with no negative eigenvalue. Try a stronger preconditioner, a looser tolerance, or the method "lanczos".',
    );
  } finally {
    for (const part of [space, preconditioner, lifted]) part.dispose();
  }
}

/** A + lift × M, with 1 on the diagonal of the excluded rows. */
function liftedMatrix({ stiffness, mass, isExcluded }: Pencil, lift: number): SparseMatrix {
  const sum = sparseSum(stiffness, mass, 1, lift);
  const places = range(sum.rowCount).flatMap((row) => (isExcluded[row] ? [sum.indexOf(row, row)] : []));
  if (places.includes(-1)) return sparseSum(sum, blockDiagonalMatrix(Float64Array.from(isExcluded), 1));
  for (const place of places) sum.values[place] = 1;
  return sum;
}

/**
 * The Ritz vectors and the last steps that led to them. They are kept orthonormal, after Hetmaniuk and Lehoucq,
 * since the steps grow nearly dependent as the iteration converges.
 */
class SearchSpace {
  private readonly panels: Panels;
  private readonly massTimes: Panel;
  private basis: Panel[] = [];
  /** A times the basis. */
  private images: Panel[] = [];
  /** The places in the basis that hold a vector. The Ritz vectors come first. */
  private places: number[] = [];
  private ritzCount = 0;

  constructor(
    private readonly pencil: Pencil,
    /** How many Ritz vectors are kept. */
    public width: number,
  ) {
    this.panels = new Panels(pencil.mass);
    this.massTimes = this.panels.take();
  }

  /** Finds the lowest Ritz pairs in the space with some more directions, and drops all but them and their steps. */
  improve(directions: readonly Float64Array[], tolerance: number): Trial[] {
    const { panels, pencil, massTimes } = this;
    for (const group of inFours(directions)) this.add(group);
    const { places, ritzCount } = this;
    const { vectors } = symmetricEigen(this.projection());
    const lowest = range(Math.min(this.width, places.length)).map((pair) =>
      Float64Array.from(places, (_, i) => vectors.get(i, pair)),
    );
    const steps = ritzCount > 0 ? lowest.map((weights) => weights.slice().fill(0, 0, ritzCount)) : [];
    const combinations = orthonormalBasis([...lowest, ...steps]).map((weights) => {
      const byPlace = new Float64Array(WIDTH * this.basis.length);
      for (const [i, place] of places.entries()) byPlace[place] = weights[i];
      return byPlace;
    });
    [this.basis, this.images] = [this.basis, this.images].map((old) => {
      const combined = inFours(combinations).map((group) => panels.combine(old, group));
      panels.giveBack(old);
      return combined;
    });
    this.places = range(combinations.length);
    this.ritzCount = lowest.length;
    return inFours(lowest).flatMap((group, index) => {
      panels.applyMass(this.basis[index], massTimes);
      return group.map((_, column) => {
        const [vector, image, inertia] = [this.basis[index], this.images[index], massTimes].map((panel) =>
          panels.column(panel, column),
        );
        return trialOf(pencil, vector, 0, tolerance, image, inertia);
      });
    });
  }

  clear(): void {
    this.panels.giveBack([...this.basis.splice(0), ...this.images.splice(0)]);
    this.places = [];
    this.ritzCount = 0;
  }

  dispose(): void {
    this.panels.dispose();
  }

  private add(directions: readonly Float64Array[]): void {
    const { panels, basis } = this;
    const panel = panels.of(directions);
    const { shares } = orthonormalise(panels, panel, basis, this.massTimes);
    this.places.push(...range(WIDTH).flatMap((column) => (shares[column] > 0 ? [WIDTH * basis.length + column] : [])));
    basis.push(panel);
    this.images.push(
      panels.of(directions.map((_, column) => this.pencil.stiffness.multiply(panels.column(panel, column)))),
    );
  }

  /** The matrix A in the basis. */
  private projection(): DenseMatrix {
    const { panels, basis, images, places } = this;
    const squares = images.map((image, j) => basis.slice(0, j + 1).map((panel) => panels.gram(panel, image)));
    const matrix = new DenseMatrix(places.length, places.length);
    for (const [j, column] of places.entries()) {
      for (const [i, row] of places.slice(0, j + 1).entries()) {
        const square = squares[Math.floor(column / WIDTH)][Math.floor(row / WIDTH)];
        const entry = square[WIDTH * (row % WIDTH) + (column % WIDTH)];
        matrix.set(i, j, entry);
        matrix.set(j, i, entry);
      }
    }
    return matrix;
  }
}
