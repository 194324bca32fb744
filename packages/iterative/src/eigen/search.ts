import { dot } from "@weakform/linalg/internal";
import { reportProgress, SolveError } from "@weakform/runtime";
import { range } from "@weakform/runtime/internal";
import { BlockLanczos, type RitzVector } from "./block-lanczos.js";
import { WIDTH } from "./panels.js";
import { massLostInRoundOff, type Pencil } from "./pencil.js";
import { clearRadius, type Eigenpair, trialOf } from "./verification.js";

/** A narrow block needs the fewest solves. This wider one serves after signs of a cluster or a multiple eigenvalue. */
const WIDEST_BLOCK = 12;
/** The solves in a run: at least so many for each start, and otherwise as many as the wanted pairs should need and memory allows. */
const STEPS = { perStart: 7, perPair: 4, extra: 48, most: 240, entries: 2 ** 27 };
/** The operator's residual has to be smaller than the tolerance by this factor. */
const SAFETY = 100;
const MOST_FRUITLESS_ROUNDS = 30;
/** After so many fruitless rounds the shift moves nearer, though not to within so many uncertainties. */
const PATIENCE = 3;
const NEAREST_APPROACH = 1e4;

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
  try {
    for (let wanted = count; found.length < wanted; wanted = found.length + countMissed(pencil, search, found)) {
      let { shift } = pencil.moveTo(centre);
      let starts: Float64Array[] = [];
      for (let fruitless = 0; found.length < wanted; ) {
        const before = found.length;
        const width = fruitless > 0 || before >= count ? WIDEST_BLOCK : WIDTH;
        const random = range(Math.max(0, width - starts.length)).map(() => pencil.randomVector());
        const candidates = lanczos.run([...starts, ...lanczos.purified(random)].slice(0, width), {
          wanted: wanted - before,
          tolerance: search.tolerance / SAFETY,
          steps: stepsFor(wanted - before, Math.max(width, 4 + fruitless), pencil.weights.length),
          isOneSided: search.negativesBelow !== undefined,
          returned: Math.max(wanted - before, WIDEST_BLOCK),
        });
        // Pairs are locked in order, so that a far one never stands in for a near one.
        const pairs: Eigenpair[] = [];
        for (const candidate of candidates.slice(0, wanted - before)) {
          const pair = converged(pencil, lanczos, candidate, shift, search.tolerance);
          if (!pair) break;
          pairs.push(pair);
        }
        const locked = lanczos.lock(pairs.map(({ vector }) => vector));
        found.push(...locked.map((vector, index) => ({ ...pairs[index], vector })));
        const next = found.length < wanted ? candidates.slice(locked.length) : [];
        starts = lanczos.purified(next.slice(0, locked.length > 0 ? WIDTH : WIDEST_BLOCK).map(({ vector }) => vector));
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

function stepsFor(wanted: number, starts: number, size: number): number {
  const needed = Math.min(STEPS.perPair * wanted + STEPS.extra, STEPS.most, STEPS.entries / size);
  return Math.max(STEPS.perStart * starts, needed);
}

/** The eigenpair that a Ritz vector gives, if it is accurate enough. */
function converged(
  pencil: Pencil,
  lanczos: BlockLanczos,
  { vector, error }: RitzVector,
  shift: number,
  tolerance: number,
): Eigenpair | undefined {
  const verified = (candidate: Float64Array): Eigenpair | undefined => {
    const { pair, excess } = trialOf(pencil, candidate, shift, tolerance);
    return excess <= 1 && Number.isFinite(pair.value) ? pair : undefined;
  };
  const pair = verified(vector);
  // The inner product is blind to the null space of M, where round-off can grow unseen.
  if (error <= tolerance / SAFETY) return pair ?? verified(lanczos.purified([vector])[0]);
  // Round-off spreads a multiple eigenvalue into a cluster, and any vector of that cluster will do.
  return pair && error * Math.abs(pair.value - shift) <= pair.uncertainty ? pair : undefined;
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

/** How many eigenvalues, not yet found, are clearly nearer to the centre than the last wanted one of those found. */
function countMissed(pencil: Pencil, { count, centre, negativesBelow }: Search, found: readonly Eigenpair[]): number {
  const radius = clearRadius(found, count, centre);
  if (radius <= 0) return 0;
  const upper = pencil.countAt(centre + radius, -1);
  const lower =
    negativesBelow === undefined ? pencil.countAt(centre - radius, 1) : { shift: centre, negatives: negativesBelow };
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
