import { addScaled, largestEntry, norm, randomVector, subtractFrom } from "../vectors.js";
import { Arnoldi } from "./gmres.js";
import type { Scaling } from "./numeric/equilibrate.js";
import type { FactorStore } from "./numeric/factor-store.js";
import type { StoredMatrix } from "./numeric/stored-matrix.js";
import { quotients, scaleInto, weightedNorm } from "./vectors.js";

/** The most steps of GMRES before a restart, and the most that they can reduce the residual in spite of round-off. */
const LONGEST_CYCLE = 40;
const DEEPEST_REDUCTION = 1e-12;
const MOST_CYCLES = 8;
/** The rate is judged after so many steps, or after this share of those that are allowed. */
const PATIENCE = { steps: 3, share: 0.15 };

/**
 * The backward errors of all equations together are brought below `together` in the Euclidean norm. What is left of them
 * along any one mode is then no more than rounding leaves, and the solution is as accurate as one by exact factors.
 * Rounding adds errors of its own. The largest should be within `each`, and must be within `acceptable`.
 */
const BACKWARD_ERRORS = { together: Number.EPSILON / 2, each: 4 * Number.EPSILON, acceptable: 1e-14 };
/** A few more iterations cost less than the Newton step that they may save. */
const LOOSEST_TOLERANCE = 1e-3;
/** An equation whose terms are smaller than this share of the largest counts as having terms of that size. */
const LEAST_TERMS = 1e-100;

/**
 * A matrix is taken for regular if two random right-hand sides, with entries up to 1, have solutions no longer than
 * `growth` that leave no more than `residual`. For a singular matrix both would have to be nearly orthogonal to its
 * left null vector. The chance of that is below one in a million, as it is in the test with exact factors.
 */
const PROBES = { count: 2, residual: 3e-4, growth: 2e10 };
/** A sweep with both of them takes about as long as so many with one vector. */
const PROBE_WORK = 1.5;

/** Solves by GMRES in doubles, with factors that are rounded or belong to an earlier matrix as the preconditioner. */
export class Preconditioned {
  /** The iterations so far. */
  spent = 0;
  private limit = { start: 0, allowed: 0 };
  /** Vectors are kept, since fresh memory costs more than the arithmetic on it. */
  private readonly vectors: Float64Array[] = [];
  private taken = 0;

  /**
   * @param factored The scaling of the matrix that was factorised.
   * @param scaling That of the matrix as it is now.
   */
  constructor(
    private readonly matrix: StoredMatrix,
    private readonly store: FactorStore,
    private readonly factored: Scaling,
    public scaling: Scaling,
  ) {}

  /** Whether so many iterations show that the matrix is far from singular. */
  showsRegular(allowed: number): boolean {
    const { rows, columns } = this.scaling;
    this.start(allowed);
    const runs = Array.from({ length: PROBES.count }, (_, seed) => new Arnoldi(randomVector(rows.length, seed)));
    const directions = runs.map(() => this.vector());
    const lengths = runs.map((): number[] => []);
    const before = quotients(this.factored.signedRows, rows);
    const units = columns.map((scale) => 1 / scale);
    for (;;) {
      const open = [...runs.keys()].filter((run) => !(runs[run].residual <= PROBES.residual));
      if (open.length === 0) break;
      const steps = Math.max(...open.map((run) => runs[run].stepsTo(PROBES.residual)));
      if (lengths[open[0]].length === LONGEST_CYCLE || !this.mayTake(PROBE_WORK * steps)) return false;
      const latest = open.map((run) => runs[run].latest);
      this.store.solve(latest, before, this.factored.columns, directions);
      for (const [i, run] of open.entries()) {
        lengths[run].push(weightedNorm(directions[i], units));
        runs[run].extend(this.imageOf(directions[i], rows));
      }
      this.spent += PROBE_WORK;
    }
    const growthOf = (run: Arnoldi, index: number): number =>
      run.coefficients().reduce((sum, weight, step) => sum + Math.abs(weight) * lengths[index][step], 0);
    return runs.every((run, index) => growthOf(run, index) <= PROBES.growth);
  }

  /** Solves until the residual of the equilibrated system has fallen by `tolerance`. Returns whether that was reached. */
  solveRoughly(rhs: Float64Array, x: Float64Array, tolerance: number, allowed: number): boolean {
    const { rows } = this.scaling;
    this.start(allowed);
    const goal = Math.min(tolerance, LOOSEST_TOLERANCE) * norm(rhs, rows);
    x.fill(0);
    if (!this.improve(x, rhs, rows, goal / 2)) return false;
    const { products: residual } = this.matrix.multiply(x);
    subtractFrom(rhs, residual);
    // Rounding may forbid the tolerance.
    return norm(residual, rows) <= goal || this.refine(rhs, x);
  }

  /** Solves until each equation holds to round-off in its own terms. Returns whether that was reached. */
  solve(rhs: Float64Array, x: Float64Array, allowed: number): boolean {
    this.start(allowed);
    this.store.solve([rhs], this.factored.signedRows, this.factored.columns, [x]);
    this.spent++;
    return this.refine(rhs, x);
  }

  private start(allowed: number): void {
    this.limit = { start: this.spent, allowed };
    this.taken = 0;
  }

  private refine(rhs: Float64Array, x: Float64Array): boolean {
    let previous = { error: Infinity, terms: Infinity, left: Infinity };
    for (let cycle = 0; cycle < MOST_CYCLES; cycle++) {
      this.taken = 0;
      const [residual, weights] = [this.vector(), this.vector()];
      const { error, terms } = this.measure(rhs, x, residual, weights);
      if (!Number.isFinite(error)) return false;
      if (error === 0) return true;
      // A goal that was met counts only if the terms against which it was measured have not shrunk since.
      if (previous.left * previous.terms <= 4 * BACKWARD_ERRORS.together * terms) {
        if (error <= BACKWARD_ERRORS.each) return true;
        if (error > previous.error / 2) return error <= BACKWARD_ERRORS.acceptable;
      }
      const goal = Math.max(BACKWARD_ERRORS.together, DEEPEST_REDUCTION * weightedNorm(residual, weights));
      const run = this.improve(x, residual, weights, goal);
      if (!run) return false;
      previous = { error, terms, left: run.residual };
    }
    return false;
  }

  /**
   * Fills in the residual, and weights that make backward errors of its entries. Returns the largest of those, and the
   * largest sum of terms. An equation whose own terms vanish, as in a constraint, takes a size from its neighbours.
   */
  private measure(
    rhs: Float64Array,
    x: Float64Array,
    residual: Float64Array,
    weights: Float64Array,
  ): { error: number; terms: number } {
    const { rows, columns } = this.scaling;
    const { products, magnitudes } = this.matrix.multiply(x);
    const [own, ofUnknowns] = [this.vector(), this.vector()];
    for (let i = 0; i < x.length; i++) {
      residual[i] = rhs[i] - products[i];
      own[i] = (magnitudes[i] + Math.abs(rhs[i])) * rows[i];
      ofUnknowns[i] = own[i] * columns[i];
    }
    const terms = largestEntry(own);
    const least = Math.max(LEAST_TERMS * terms, 1e-300);
    const nearby = this.matrix.multiply(ofUnknowns).magnitudes;
    let error = 0;
    for (let i = 0; i < x.length; i++) {
      weights[i] = rows[i] / Math.max(least, own[i] + nearby[i] * rows[i]);
      error = Math.max(error, Math.abs(residual[i]) * weights[i]);
    }
    return { error, terms };
  }

  /** One cycle of GMRES on the weighted residual of x. Returns nothing if the goal is out of reach. */
  private improve(x: Float64Array, residual: Float64Array, weights: Float64Array, goal: number): Arnoldi | undefined {
    const start = this.vector();
    scaleInto(start, weights, residual);
    const run = new Arnoldi(start);
    const before = quotients(this.factored.signedRows, weights);
    const directions: Float64Array[] = [];
    while (!(run.residual <= goal) && directions.length < LONGEST_CYCLE) {
      if (!Number.isFinite(run.residual) || !this.mayTake(run.stepsTo(goal))) return undefined;
      const direction = this.vector();
      this.store.solve([run.latest], before, this.factored.columns, [direction]);
      run.extend(this.imageOf(direction, weights));
      directions.push(direction);
      this.spent++;
    }
    for (const [step, weight] of run.coefficients().entries()) addScaled(x, weight, directions[step]);
    return run;
  }

  /** Whether to go on, if about so many more iterations are needed. The first few say little about the rate. */
  private mayTake(further: number): boolean {
    const { start, allowed } = this.limit;
    const used = this.spent - start;
    return used < Math.max(PATIENCE.steps, PATIENCE.share * allowed) || used + further <= allowed;
  }

  private imageOf(direction: Float64Array, weights: Float64Array): Float64Array {
    const image = this.vector();
    scaleInto(image, weights, this.matrix.multiply(direction).products);
    return image;
  }

  private vector(): Float64Array {
    this.vectors[this.taken] ??= new Float64Array(this.matrix.size);
    return this.vectors[this.taken++];
  }
}
