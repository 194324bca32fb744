import { DenseMatrix, symmetricEigen } from "@weakform/linalg";
import { range } from "@weakform/runtime/internal";
import { type Expansion, orthonormalise } from "./orthonormalise.js";
import { inFours, type Panel, Panels, WIDTH } from "./panels.js";
import type { Pencil } from "./pencil.js";

/** The recurrence magnifies round-off in the null space of M. A run ends before that spoils the inner products. */
const LARGEST_GROWTH = 1e6;
/** Round-off hides a Ritz pair whose value is less than this share of the largest, until the largest is locked. */
const HIDDEN = 1e-6;
/** The Ritz pairs are computed again when the basis has grown by this factor. */
const CHECK_GROWTH = 1.06;

/** An approximate eigenvector of the operator. */
export interface RitzVector {
  readonly vector: Float64Array;
  /** The residual of the operator's eigenproblem, relative to its eigenvalue. */
  readonly error: number;
}

/** What a run is to find. */
export interface Goal {
  /** It ends once so many Ritz vectors have errors within `tolerance`, or after `steps` applications of the operator. */
  readonly wanted: number;
  readonly tolerance: number;
  readonly steps: number;
  /** Whether only those above σ are wanted. */
  readonly isOneSided: boolean;
  /** The most Ritz vectors to return. */
  readonly returned: number;
}

/** A Ritz vector by its coefficients in the basis, with its eigenvalue of the operator. */
interface RitzPair {
  readonly value: number;
  readonly image: Float64Array;
  readonly error: number;
}

/**
 * Block Lanczos on (A − σM)⁻¹ M in the inner product of M, with full reorthogonalisation.
 * It works in the complement of the eigenvectors that have been locked, and solves for four vectors at a time.
 */
export class BlockLanczos {
  private readonly panels: Panels;
  private readonly massTimes: Panel;
  /** The full panels of locked vectors, and then one with the rest, if there are any. */
  private readonly locked: Panel[] = [];
  private rest: Float64Array[] = [];
  private readonly rightSides: Float64Array[];
  private readonly solutions: Float64Array[];

  constructor(private readonly pencil: Pencil) {
    this.panels = new Panels(pencil.mass);
    this.massTimes = this.panels.take();
    const vectors = (): Float64Array[] => range(WIDTH).map(() => new Float64Array(pencil.mass.rowCount));
    [this.rightSides, this.solutions] = [vectors(), vectors()];
  }

  /** Keeps eigenvectors out of later runs, in turn until one is no new one. Returns those before it, normalised. */
  lock(eigenvectors: readonly Float64Array[]): Float64Array[] {
    const { panels, locked } = this;
    const accepted: Float64Array[] = [];
    while (accepted.length < eigenvectors.length) {
      const { rest } = this;
      const offered = [...rest, ...eigenvectors.slice(accepted.length)].slice(0, WIDTH);
      const panel = panels.of(offered, rest.length > 0 ? locked.pop() : undefined);
      const { shares } = orthonormalise(panels, panel, locked, this.massTimes);
      const kept = range([...shares, 0].findIndex((share) => !(share > 0.9))).map((column) =>
        panels.column(panel, column),
      );
      accepted.push(...kept.slice(rest.length));
      this.rest = kept.length < WIDTH ? kept : [];
      if (kept.length > 0) locked.push(panels.of(kept, panel));
      else panels.giveBack([panel]);
      if (kept.length < offered.length) break;
    }
    return accepted;
  }

  /** A basis of the images of some vectors, which have nothing in the null space of M. Zeros where the span is exhausted. */
  purified(starts: readonly Float64Array[]): Float64Array[] {
    const { panels, locked, massTimes } = this;
    return inFours(starts).flatMap((group) => {
      const panel = panels.of(group);
      this.solveInto(panel, orthonormalise(panels, panel, locked, massTimes));
      // A shift near a locked eigenvalue magnifies what round-off has left of its vector.
      orthonormalise(panels, panel, locked, massTimes);
      panels.giveBack([panel]);
      return group.map((_, column) => panels.column(panel, column));
    });
  }

  /** Builds a Krylov space from the starts, and returns its Ritz vectors, nearest to σ first. */
  run(starts: readonly Float64Array[], goal: Goal): RitzVector[] {
    const { panels, locked, massTimes, pencil } = this;
    const basis: Panel[] = [];
    const expansions: Expansion[] = [];
    const absorb = (panel: Panel, recent?: number): Expansion => {
      const expansion = orthonormalise(panels, panel, [...locked, ...basis], massTimes, recent);
      if (expansion.shares.some(Boolean)) {
        basis.push(panel);
        expansions.push(expansion);
      } else panels.giveBack([panel]);
      return expansion;
    };
    for (const group of inFours(starts)) absorb(panels.of(group));
    const band = basis.length;
    const termsOf = (panel: Panel): number => panels.largestForm(panel, pencil.sizes.mass.rows);
    // At a far shift, the modes that are wanted lie nearly in the null space of M themselves.
    const mostTerms = pencil.isFar() ? 1 / Number.EPSILON : LARGEST_GROWTH * Math.max(...basis.map(termsOf));
    const columns = new Map<number, number[]>();
    let isMassAtHand = false;
    for (let step = 0, due = goal.wanted + WIDTH; step < basis.length && columns.size < goal.steps; step++) {
      if (termsOf(basis[basis.length - 1]) > mostTerms) break;
      if (!isMassAtHand) panels.applyMass(basis[step], massTimes);
      const next = panels.take();
      this.solveInto(next, expansions[step]);
      const squares = absorb(next, 2 * band).coefficients.slice(locked.length);
      isMassAtHand = basis[step + 1] === next;
      for (const [column, share] of expansions[step].shares.entries()) {
        const entries = squares.flatMap((square) => range(WIDTH).map((row) => square[WIDTH * row + column]));
        if (share > 0) columns.set(WIDTH * step + column, entries);
      }
      if (columns.size < due) continue;
      if (isReached(ritzPairs(columns, basis.length, goal), goal)) break;
      due = CHECK_GROWTH * columns.size;
    }
    const vectors = inFours(ritzPairs(columns, basis.length, goal)).flatMap((pairs) => {
      const panel = panels.combine(
        basis,
        pairs.map(({ image }) => image),
      );
      panels.giveBack([panel]);
      return pairs.map(({ error }, column) => ({ vector: panels.column(panel, column), error }));
    });
    panels.giveBack(basis);
    return vectors;
  }

  dispose(): void {
    this.panels.dispose();
  }

  /** Solves for the vectors in `massTimes`, other than those that were dropped. */
  private solveInto(panel: Panel, { shares }: Expansion): void {
    const { panels, rightSides, solutions } = this;
    const live = range(WIDTH).filter((column) => shares[column] > 0);
    for (const column of range(WIDTH)) {
      if (live.includes(column)) panels.column(this.massTimes, column, rightSides[column]);
      else solutions[column].fill(0);
    }
    const [given, found] = [rightSides, solutions].map((vectors) => live.map((column) => vectors[column]));
    this.pencil.solve(given, found);
    panels.of(solutions, panel);
  }
}

/** The Ritz pairs nearest to σ, given the image of each vector that the operator has been applied to, by its place. */
function ritzPairs(columns: ReadonlyMap<number, number[]>, panelCount: number, goal: Goal): RitzPair[] {
  const [places, images] = [[...columns.keys()], [...columns.values()]];
  const size = places.length;
  if (size === 0) return [];
  const matrix = new DenseMatrix(size, size);
  for (let i = 0; i < size; i++) {
    for (let j = 0; j < size; j++) matrix.set(i, j, images[Math.max(i, j)][places[Math.min(i, j)]]);
  }
  const { values, vectors: weights } = symmetricEigen(matrix);
  const nearness = goal.isOneSided ? values : values.map(Math.abs);
  const order = [...values.keys()].filter((i) => nearness[i] >= 0).sort((i, j) => nearness[j] - nearness[i]);
  return order.slice(0, goal.returned).map((pair) => {
    // The operator is applied once more for free, which also purges the null space of M.
    const image = new Float64Array(WIDTH * (panelCount + 1));
    for (const [j, entries] of images.entries()) {
      const weight = weights.get(j, pair) / (values[pair] || 1);
      for (let i = 0; i < entries.length; i++) image[i] += entries[i] * weight;
    }
    return { value: values[pair], image, error: Math.hypot(...image.subarray(places[size - 1] + 1)) };
  });
}

function isReached(pairs: readonly RitzPair[], { wanted, tolerance }: Goal): boolean {
  const isSettled = ({ value, error }: RitzPair): boolean =>
    error <= tolerance || Math.abs(value) < HIDDEN * Math.abs(pairs[0].value);
  return pairs.length >= wanted && pairs.slice(0, wanted).every(isSettled);
}
