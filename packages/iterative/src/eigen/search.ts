import { addScaled, dot, norm, randomVector } from "@weakform/linalg/internal";
import { reportProgress, SolveError } from "@weakform/runtime";
import { uncancelledNorm } from "../support/inspection.js";
import { BlockLanczos, type RitzVector } from "./block-lanczos.js";
import { massLostInRoundOff, type Pencil } from "./pencil.js";

/** The most vectors that are iterated together, and those beyond the wanted ones, which speed up the last. */
const WIDEST_BLOCK = 12;
const GUARDS = 2;
const DEPTH = 7;
const MOST_FRUITLESS_ROUNDS = 30;
/** After so many fruitless rounds the shift moves nearer, though not to within so many uncertainties. */
const PATIENCE = 3;
const NEAREST_APPROACH = 1e4;
/** The share of |A| |x| that a residual may keep through rounding alone. */
const ROUNDING = 1e-13;
/** Pivots are counted this many uncertainties away from an eigenvalue. */
const CLEARANCE = 64;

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
  const { count, centre } = search;
  const lanczos = new BlockLanczos(pencil);
  const found: Eigenpair[] = [];
  let seed = 0;
  const randomStart = (): Float64Array =>
    randomVector(pencil.weights.length, seed++).map((value, row) => value * pencil.weights[row]);
  try {
    for (let wanted = count; found.length < wanted; wanted = found.length + countMissed(pencil, search, found)) {
      let { shift } = pencil.moveTo(centre);
      let starts: Float64Array[] = [];
      for (let fruitless = 0; found.length < wanted; ) {
        const width = Math.min(WIDEST_BLOCK, wanted - found.length + GUARDS);
        while (starts.length < width) starts.push(lanczos.purified(randomStart()));
        const steps = DEPTH * Math.max(width, 4 + fruitless);
        const candidates = lanczos.run(starts.slice(0, width), steps, search.negativesBelow !== undefined);
        // Pairs are locked in order, so that a far one never stands in for a near one.
        const before = found.length;
        for (const candidate of candidates) {
          const pair = converged(pencil, lanczos, candidate, shift, search.tolerance);
          const locked = pair && lanczos.lock(pair.vector);
          if (!pair || !locked) break;
          found.push({ ...pair, vector: locked });
        }
        starts = candidates.slice(found.length - before).map(({ vector }) => lanczos.purified(vector));
        fruitless = found.length > before ? 0 : fruitless + 1;
        if (candidates.length === 0 || fruitless === MOST_FRUITLESS_ROUNDS) {
          const isLost = candidates.some(({ vector }) => pencil.massUncertainty(vector) > search.tolerance);
          throw isLost && pencil.isFar(shift) ? massLostInRoundOff() : incomplete(found.length, wanted);
        }
        if (fruitless >= PATIENCE) shift = approach(pencil, search, found, shift, starts[0]);
        reportProgress({ task: "Finding eigenvalues", fraction: Math.min(1, found.length / wanted) });
      }
      found.sort((a, b) => Math.abs(a.value - centre) - Math.abs(b.value - centre));
    }
    return found.slice(0, count);
  } finally {
    lanczos.dispose();
  }
}

/** The eigenpair that a Ritz vector gives, if it is accurate enough. */
function converged(
  pencil: Pencil,
  lanczos: BlockLanczos,
  { vector, error }: RitzVector,
  shift: number,
  tolerance: number,
): Eigenpair | undefined {
  if (!(error <= tolerance / 100)) {
    // Round-off spreads a multiple eigenvalue into a cluster, and any vector of that cluster will do.
    const pair = verified(pencil, vector, shift, tolerance);
    return pair && error * Math.abs(pair.value - shift) <= pencil.uncertainty(pair.value, vector) ? pair : undefined;
  }
  // The inner product is blind to the null space of M, where round-off can grow unseen.
  return verified(pencil, vector, shift, tolerance) ?? verified(pencil, lanczos.purified(vector), shift, tolerance);
}

/** Moves the shift most of the way to the eigenvalue of an approximate vector, unless that would pass one unfound. */
function approach(
  pencil: Pencil,
  { negativesBelow }: Search,
  found: readonly Eigenpair[],
  shift: number,
  vector: Float64Array,
): number {
  if (negativesBelow === undefined) return shift;
  const estimate = dot(vector, pencil.stiffness.multiply(vector)) / dot(vector, pencil.mass.multiply(vector));
  if (!(estimate - shift > NEAREST_APPROACH * pencil.uncertainty(estimate, vector))) return shift;
  const nearer = pencil.moveTo(shift + 0.9 * (estimate - shift));
  const passed = found.filter(({ value }) => value < nearer.shift).length;
  return nearer.negatives === negativesBelow + passed ? nearer.shift : pencil.moveTo(shift).shift;
}

function verified(pencil: Pencil, vector: Float64Array, shift: number, tolerance: number): Eigenpair | undefined {
  const { stiffness, mass, weights } = pencil;
  const [defect, inertia] = [stiffness.multiply(vector), mass.multiply(vector)];
  const squaredLength = dot(vector, inertia);
  const value = dot(vector, defect) / squaredLength;
  addScaled(defect, -value, inertia);
  const length = norm(inertia, weights);
  const size = (Math.abs(value) + Math.abs(shift)) * length;
  const terms = uncancelledNorm(stiffness, vector, weights) + Math.abs(value) * uncancelledNorm(mass, vector, weights);
  // Round-off in a stiff part of the mode moves the eigenvalue, and so shows in the residual of every part.
  const noise = ROUNDING * terms + pencil.uncertainty(value, vector) * length;
  // Round-off in the inner product mixes in that share of other modes, whose inertia may be far greater.
  const mixing = pencil.massUncertainty(vector) * Math.abs(value) * Math.sqrt(squaredLength / pencil.scales.least);
  const residual = norm(defect, weights);
  if (!(residual <= tolerance * size + noise + (pencil.isFar(value) ? mixing : 0))) return undefined;
  return { value, vector, residual: residual / (size + terms || 1) };
}

/** How many eigenvalues, not yet found, are clearly nearer to the centre than the last wanted one of those found. */
function countMissed(pencil: Pencil, { count, centre, negativesBelow }: Search, found: readonly Eigenpair[]): number {
  // The counts are taken clear of every known eigenvalue, so that rounding cannot decide them.
  let radius = Math.abs(found[count - 1].value - centre);
  for (const { value, vector } of found.toReversed()) {
    const distance = Math.abs(value - centre);
    const margin = 1e-7 * distance + CLEARANCE * pencil.uncertainty(value, vector);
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
