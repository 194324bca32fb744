import { addScaled, dot, norm, randomVector } from "@weakform/linalg/internal";
import { reportProgress, SolveError } from "@weakform/runtime";
import { uncancelledNorm, unknownScales } from "../support/inspection.js";
import { BlockLanczos } from "./block-lanczos.js";
import type { Pencil } from "./pencil.js";

/** The most vectors that are iterated together, and those beyond the wanted ones, which speed up the last. */
const WIDEST_BLOCK = 12;
const GUARDS = 2;
const DEPTH = 7;
const MOST_FRUITLESS_ROUNDS = 30;
/** The share of |A| |x| that a residual may keep through rounding alone. */
const ROUNDING = 1e-13;

/** An eigenvalue with its vector, normalised by M, and its backward error. */
export interface Eigenpair {
  readonly value: number;
  readonly vector: Float64Array;
  readonly residual: number;
}

/** What to look for. */
export interface Search {
  readonly count: number;
  readonly tolerance: number;
  /** The wanted eigenvalues are the nearest to this shift. */
  readonly centre: number;
  /** If only eigenvalues above the shift are wanted, the negative pivots there. */
  readonly negativesBelow?: number;
}

/** The eigenpairs nearest to a shift, each verified by its residual and all together by counting pivots. */
export function nearestEigenpairs(pencil: Pencil, search: Search): Eigenpair[] {
  const { count, tolerance, centre } = search;
  const lanczos = new BlockLanczos(pencil);
  const weights = unknownScales(pencil.stiffness).map((scale) => 1 / scale);
  const found: Eigenpair[] = [];
  let starts: Float64Array[] = [];
  let seed = 0;
  try {
    for (let wanted = count; found.length < wanted; wanted = found.length + countMissed(pencil, search, found)) {
      const { shift } = pencil.moveTo(centre);
      const randomStart = (): Float64Array =>
        randomVector(weights.length, seed++).map((value, row) => value * weights[row]);
      for (let fruitless = 0; found.length < wanted; ) {
        const width = Math.min(WIDEST_BLOCK, wanted - found.length + GUARDS);
        while (starts.length < width) starts.push(lanczos.purified(randomStart()));
        const steps = DEPTH * Math.max(width, 4 + fruitless);
        const candidates = lanczos.run(starts.slice(0, width), steps, search.negativesBelow !== undefined);
        const before = found.length;
        starts = [];
        for (const { vector, error } of candidates) {
          // Pairs are locked in order, so that a far one never stands in for a near one.
          const isAccurate = starts.length === 0 && error <= tolerance / 100;
          const pair = isAccurate ? verified(pencil, vector, shift, tolerance, weights) : undefined;
          const locked = pair && lanczos.lock(vector);
          if (pair && locked) found.push({ ...pair, vector: locked });
          else starts.push(vector);
        }
        fruitless = found.length > before ? 0 : fruitless + 1;
        if (candidates.length === 0 || fruitless === MOST_FRUITLESS_ROUNDS) throw incomplete(found.length, wanted);
        reportProgress({ task: "Finding eigenvalues", fraction: Math.min(1, found.length / wanted) });
      }
      found.sort((a, b) => Math.abs(a.value - centre) - Math.abs(b.value - centre));
      starts = [];
    }
    return found.slice(0, count);
  } finally {
    lanczos.dispose();
  }
}

function verified(
  { stiffness, mass }: Pencil,
  vector: Float64Array,
  shift: number,
  tolerance: number,
  weights: Float64Array,
): Eigenpair | undefined {
  const [defect, inertia] = [stiffness.multiply(vector), mass.multiply(vector)];
  const value = dot(vector, defect) / dot(vector, inertia);
  addScaled(defect, -value, inertia);
  const size = (Math.abs(value) + Math.abs(shift)) * norm(inertia, weights);
  const terms = uncancelledNorm(stiffness, vector, weights);
  const residual = norm(defect, weights);
  if (!(residual <= tolerance * size + ROUNDING * terms)) return undefined;
  return { value, vector, residual: residual / (size + terms || 1) };
}

/** How many eigenvalues, not yet found, are clearly nearer to the centre than the last wanted one of those found. */
function countMissed(pencil: Pencil, { count, centre, negativesBelow }: Search, found: readonly Eigenpair[]): number {
  const diagonal = pencil.stiffness.diagonal();
  // The counts are taken clear of every known eigenvalue, so that rounding cannot decide them.
  let radius = Math.abs(found[count - 1].value - centre);
  for (const { value, vector } of found.toReversed()) {
    const distance = Math.abs(value - centre);
    const blur = vector.reduce((sum, entry, row) => sum + Math.abs(diagonal[row]) * entry ** 2, Math.abs(value));
    const margin = 1e-7 * distance + ROUNDING * blur;
    if (Math.abs(distance - radius) < margin) radius = distance - margin;
  }
  if (radius <= 0) return 0;
  const upper = pencil.moveTo(centre + radius, -1);
  const lower =
    negativesBelow === undefined ? pencil.moveTo(centre - radius, 1) : { shift: centre, negatives: negativesBelow };
  if (upper.shift <= lower.shift) return 0;
  const known = found.filter(({ value }) => value > lower.shift && value < upper.shift).length;
  const present = upper.negatives - lower.negatives;
  if (present >= known) return Math.min(present - known, count);
  throw new SolveError(
    `Found ${known} eigenvalues in an interval where the pivots count ${present}. ` +
      "The matrices are too ill-conditioned, or the mass matrix is not positive semidefinite.",
  );
}

function incomplete(found: number, wanted: number): SolveError {
  return new SolveError(
    `Found only ${found} of ${wanted} eigenpairs. With a singular mass matrix there may be no more finite ones. ` +
      "Else loosen the tolerance, or give a shift nearer to the eigenvalues.",
  );
}
