import type { SparseMatrix } from "@weakform/linalg";
import { norm, orthonormalBasis } from "@weakform/linalg/internal";
import { InputError } from "@weakform/runtime";
import { memoize, type Scratch } from "@weakform/runtime/internal";
import type { Coarsening, Stage } from "../multigrid/hierarchy.js";
import { multiplyTransposed } from "../support/block-csr.js";
import { type Aggregates, aggregate, releaseFloatingBodies } from "./aggregates.js";
import { smoothByBlocks, smoothFiltered } from "./smoothed-prolongation.js";
import { type Couplings, findCouplings } from "./strength.js";
import { aggregateLengths, type Tentative, tentativeProlongation } from "./tentative.js";

/** On stretched quadrilaterals and hexahedra, misleading couplings reach a quarter of the strongest. */
const SCALAR_THRESHOLD = 0.35;
/** Prolongations by blocks are not filtered, so small aggregates would make dense coarse matrices. */
const BLOCK_THRESHOLD = 0.08;
/** With blocks, the threshold is lowered while more than this share of the unknowns remain. */
const WANTED_SHARE = 0.4;
const LEAST_THRESHOLD = 0.002;
/** A level that would keep more than this share of the unknowns is not worth making. */
const USELESS_SHARE = 0.8;
const MOST_MODES = 24;

type AssembledStage = Stage & { readonly matrix: SparseMatrix };

interface Attempt {
  readonly modes: readonly Float64Array[];
  readonly couplings: Couplings;
  /** The threshold for filtering, in scalar problems only. */
  readonly filter?: number;
  readonly aggregates: Aggregates;
  /** A scalar problem with no null space never asks for it. */
  tentative(): Tentative;
}

/** One level of smoothed aggregation. `components` is the block size of the finest matrix. */
export function coarsenByAggregation(
  stage: AssembledStage,
  components: number,
  threshold?: number,
): Coarsening | undefined {
  return stage.bench.borrow((scratch) => coarsenWith(scratch, stage, components, threshold));
}

function coarsenWith(
  scratch: Scratch,
  stage: AssembledStage,
  components: number,
  threshold?: number,
): Coarsening | undefined {
  const { bench, matrix, context } = stage;
  const { nullSpace = [] } = context;
  const given = orthonormalBasis(context.nearNullSpace ?? []);
  const nearNullSpace = given.length > 0 ? given : constants(matrix);
  const restrict = ({ tentative }: Attempt): Float64Array[] =>
    nullSpace.map((vector) => multiplyTransposed(tentative().prolongation, vector));

  const aggregateWith = (modes: Float64Array[]): Attempt =>
    aggregateModes(scratch, stage, modes, components, threshold);

  // A null vector need not be a mode if the pieces of the modes span it, as with one constant for each separate body.
  let attempt = aggregateWith(nearNullSpace);
  const kept = restrict(attempt);
  const { owners } = attempt.aggregates;
  const lost = nullSpace.filter((vector, index) => {
    const aggregated = vector.map((entry, row) => (owners[Math.floor(row / matrix.blockSize)] < 0 ? 0 : entry));
    return norm(kept[index]) < (1 - 1e-10) * norm(aggregated);
  });
  if (lost.length > 0) attempt = aggregateWith(orthonormalBasis([...nearNullSpace, ...lost]));

  const { modes, couplings, filter, aggregates, tentative } = attempt;
  if (aggregates.count * modes.length > USELESS_SHARE * matrix.rowCount) return undefined;
  const coarseModes = filter === undefined ? tentative().modes : [aggregateLengths(aggregates, modes[0])];
  const prolongation =
    filter === undefined
      ? smoothByBlocks(bench, matrix, context, tentative().prolongation)
      : smoothFiltered(bench, matrix, modes[0], couplings, filter, aggregates, coarseModes[0]);
  return { prolongation, context: { nullSpace: restrict(attempt), nearNullSpace: coarseModes } };
}

/** It zeroes the modes in Dirichlet rows. */
function aggregateModes(
  scratch: Scratch,
  { bench, matrix, isolated, context: { nullSpace = [] } }: AssembledStage,
  modes: Float64Array[],
  components: number,
  given?: number,
): Attempt {
  if (modes.length > MOST_MODES) {
    throw new InputError(`amg carries up to ${MOST_MODES} near-null vectors, but got ${modes.length}. Give fewer.`);
  }
  const { blockSize, rowCount } = matrix;
  for (const row of isolated) for (const mode of modes) mode[row] = 0;
  const couplings = findCouplings(bench, scratch, matrix, modes, Math.min(components, blockSize));
  const isScalar = blockSize === 1 && modes.length === 1;
  let threshold = given ?? (isScalar ? SCALAR_THRESHOLD : BLOCK_THRESHOLD);
  let aggregates = aggregate(bench, scratch, matrix, couplings, threshold);
  while (!isScalar && aggregates.count * modes.length > WANTED_SHARE * rowCount && threshold > LEAST_THRESHOLD) {
    threshold /= 2;
    aggregates = aggregate(bench, scratch, matrix, couplings, threshold);
  }
  if (nullSpace.length > 0) releaseFloatingBodies(couplings, aggregates, nullSpace);
  const tentative = memoize(() => tentativeProlongation(aggregates, modes, blockSize));
  return { modes, couplings, filter: isScalar ? threshold : undefined, aggregates, tentative };
}

function constants({ blockSize, rowCount }: SparseMatrix): Float64Array[] {
  if (blockSize === 1) return [new Float64Array(rowCount).fill(1)];
  return Array.from({ length: blockSize }, (_, component) => {
    const mode = new Float64Array(rowCount);
    for (let row = component; row < rowCount; row += blockSize) mode[row] = 1;
    return mode;
  });
}
