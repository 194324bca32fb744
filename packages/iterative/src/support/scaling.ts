import { type LinearOperator, SparseMatrix } from "@weakform/linalg";
import { norm, type Ownership, randomVector, soleOwnership } from "@weakform/linalg/internal";
import { flagsAt, range } from "@weakform/runtime/internal";
import { unknownScales } from "./inspection.js";
import { survey } from "./survey.js";

const SAMPLES = 1001;

/** Sizes r and c such that aᵢⱼ / (rᵢ cⱼ) has no units: for each row and column, or for each field. */
export interface Scaling {
  readonly rows: Float64Array;
  readonly columns: Float64Array;
}

/** A system, with its unknowns sorted into fields that may each have units of their own. */
export interface FieldSystem {
  /** On several ranks, this one's share. */
  readonly matrix: LinearOperator;
  /** By row, the number of its field. */
  readonly fieldOf: Int32Array;
  readonly fieldCount: number;
  readonly ownership?: Ownership;
}

/** The sizes that a system shows once each unknown is scaled by the root of its diagonal entry. */
interface Measures {
  /** By field: the typical scale of its unknowns, and whether some have no diagonal, as a multiplier has none. */
  readonly typical: readonly number[];
  readonly isMultiplier: readonly boolean[];
  /** The size of each scaled block, by the field of the equation and then of the unknown. */
  readonly blocks: readonly (readonly number[])[];
}

/** A system whose fields lie one after another: field f runs from `starts[f]` up to `starts[f + 1]`. */
export function withFields(matrix: LinearOperator, starts: readonly number[], ownership?: Ownership): FieldSystem {
  const fieldOf = new Float64Array(matrix.rowCount);
  for (const [field, start] of starts.slice(0, -1).entries()) fieldOf.fill(field, start);
  ownership?.update(fieldOf);
  return { matrix, fieldOf: new Int32Array(fieldOf), fieldCount: starts.length - 1, ownership };
}

/** One size for the equations of each field and one for its unknowns, for norms that weigh all fields alike. */
export function scalingByField(system: FieldSystem): Scaling {
  const measures = system.matrix instanceof SparseMatrix ? measured(system, system.matrix) : probed(system);
  const { rows, columns } = balanced(measures, false);
  const sized = (factor: number, field: number): number => factor * measures.typical[field];
  return { rows: rows.map(sized), columns: columns.map(sized) };
}

/** A size for each row and each column, for judging the pivots of an elimination. */
export function scalingByRow(matrix: SparseMatrix, starts: readonly number[]): Scaling {
  if (starts.length <= 2) {
    const scales = unknownScales(matrix);
    return { rows: scales, columns: scales };
  }
  const system = withFields(matrix, starts);
  const { scales, ...measures } = measured(system, matrix);
  const { rows, columns } = balanced(measures, true);
  const spread = (factors: Float64Array): Float64Array =>
    scales.map((scale, row) => scale * factors[system.fieldOf[row]]);
  return { rows: spread(rows), columns: spread(columns) };
}

/** The nearest powers of two, by which scaling is exact. */
export function inPowersOfTwo({ rows, columns }: Scaling): Scaling {
  const rounded = (size: number): number => (size > 0 && size < Infinity ? 2 ** Math.round(Math.log2(size)) : 1);
  return { rows: rows.map(rounded), columns: columns.map(rounded) };
}

/**
 * The roots of the diagonal leave the blocks between fields off by a factor where a field's equations and its unknowns
 * have unrelated units. So each field in turn is balanced against those before it, and multipliers come last.
 * @param isForPivots Pivots need a diagonal of size 1 and every coupling in sight. A norm must instead follow the
 * largest terms of an equation, and must not blow up a coupling that is merely weak.
 */
function balanced({ isMultiplier, blocks }: Measures, isForPivots: boolean): Scaling {
  const [rows, columns] = [new Float64Array(blocks.length), new Float64Array(blocks.length)];
  const waiting = range(blocks.length).sort((a, b) => Number(isMultiplier[a]) - Number(isMultiplier[b]));
  const done: number[] = [];
  while (waiting.length > 0) {
    const touches = (own: number): boolean => done.some((other) => blocks[own][other] + blocks[other][own] > 0);
    const [field] = waiting.splice(Math.max(0, waiting.findIndex(touches)), 1);
    const inRows = Math.max(0, ...done.map((other) => blocks[field][other] / columns[other]));
    const inColumns = Math.max(0, ...done.map((other) => blocks[other][field] / rows[other]));
    const isTwoWay = inRows > 0 && inColumns > 0;
    const oneWay = isForPivots || isMultiplier[field] ? inRows || 1 / (inColumns || 1) : 1;
    const skew = isTwoWay ? Math.sqrt(inRows / inColumns) : oneWay;
    // A penalised constraint has a tiny diagonal, and takes its size from what it constrains, as a multiplier does.
    const followsCoupling = isTwoWay && (isMultiplier[field] || (!isForPivots && inRows * inColumns > 1));
    [rows[field], columns[field]] = followsCoupling ? [inRows, inColumns] : [skew, 1 / skew];
    done.push(field);
  }
  return { rows, columns };
}

function measured(system: FieldSystem, matrix: SparseMatrix): Measures & { scales: Float64Array } {
  const { fieldOf, fieldCount, ownership = soleOwnership(matrix.rowCount) } = system;
  const { ranks, isOwned } = ownership;
  const { diagonal, isolated } = survey(matrix);
  ownership.accumulate(diagonal);
  const scales = unknownScales(matrix, diagonal);
  ownership.update(scales);
  // The scale of a Dirichlet row is arbitrary.
  const isIsolated = flagsAt(isolated, matrix.rowCount);
  const own = range(3).map(() => new Array<number>(fieldCount).fill(0));
  for (let row = 0; row < scales.length; row++) {
    if (!isOwned[row] || isIsolated[row]) continue;
    own[0][fieldOf[row]] += Math.log(scales[row]);
    own[1][fieldOf[row]]++;
    if (diagonal[row] === 0) own[2][fieldOf[row]]++;
  }
  const [logarithms, counts, zeros] = own.map((sums) => ranks.sum(sums));
  return {
    scales,
    typical: logarithms.map((sum, field) => Math.exp(sum / (counts[field] || 1))),
    isMultiplier: zeros.map((count) => count > 0),
    blocks: fieldCount > 1 ? largestInBlocks(system, matrix, scales).map((sizes) => ranks.max([...sizes])) : [[1]],
  };
}

function largestInBlocks(
  { fieldOf, fieldCount }: FieldSystem,
  matrix: SparseMatrix,
  scales: Float64Array,
): Float64Array[] {
  const { rowStarts, columns, values } = matrix.toCsr();
  const blocks = range(fieldCount).map(() => new Float64Array(fieldCount));
  /** Goes from one entry towards another, and returns where it stopped. */
  const raise = (row: number, from: number, to: number, step: number, stopsAtOwn: boolean): number => {
    const own = fieldOf[row];
    const sizes = blocks[own];
    for (let entry = from; entry !== to; entry += step) {
      const field = fieldOf[columns[entry]];
      if (field === own && stopsAtOwn) return entry;
      if (field === own) continue;
      const size = Math.abs(values[entry]) / (scales[row] * scales[columns[entry]]);
      if (size > sizes[field]) sizes[field] = size;
    }
    return to;
  };
  // Where the fields lie one after another, most of a row is its own field's, in the middle.
  const isInOrder = fieldOf.every((field, row) => row === 0 || field >= fieldOf[row - 1]);
  for (let row = 0; row < scales.length; row++) {
    const reached = raise(row, rowStarts[row], rowStarts[row + 1], 1, isInOrder);
    raise(row, rowStarts[row + 1] - 1, reached - 1, -1, true);
  }
  return blocks;
}

/** Without entries, each field's columns show their size in their action on random numbers. */
function probed({ matrix, fieldOf, fieldCount }: FieldSystem): Measures {
  const noise = randomVector(matrix.rowCount, 11);
  const images = range(fieldCount).map((field) => {
    const image = new Float64Array(noise.length);
    matrix.apply(
      noise.map((value, row) => (fieldOf[row] === field ? value : 0)),
      image,
    );
    return range(fieldCount).map((other) => image.filter((_, row) => fieldOf[row] === other));
  });
  // The median passes over Dirichlet rows.
  const roots = images.map((parts, field) => Math.sqrt(medianSize(parts[field])));
  const typical = roots.map((root) => root || 1);
  const weight = (field: number): number => typical[field] * (images[0][field].length || 1) ** 0.25;
  return {
    typical,
    isMultiplier: roots.map((root) => root === 0),
    blocks: typical.map((_, row) => images.map((parts, column) => norm(parts[row]) / (weight(row) * weight(column)))),
  };
}

function medianSize(values: Float64Array): number {
  const stride = Math.ceil(values.length / SAMPLES);
  const sample = values.filter((_, k) => k % stride === 0).map(Math.abs);
  return sample.sort()[sample.length >> 1] ?? 0;
}
