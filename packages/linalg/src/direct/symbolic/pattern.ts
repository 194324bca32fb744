import { accumulateCounts } from "../../sparse/csr.js";
import type { SparseMatrix } from "../../sparse/sparse-matrix.js";
import type { SymmetricPattern } from "../ordering/compress.js";
import { NONE } from "../ordering/graph.js";
import { temporary, temporaryCopy, uninitialised } from "../scratch.js";

/** The blocks of A + Aᵀ, and where they lie among those of A. */
export interface PaddedPattern extends SymmetricPattern {
  /** The position of each block in the matrix, if it is stored there. Left out where the two patterns are one. */
  readonly positions?: Int32Array;
  /** The position of each block's transpose in this pattern. */
  readonly mirrors: Int32Array;
}

/** Fewer isolated nodes than this share are not worth the risk that a later matrix couples them. */
const LEAST_ISOLATED = 0.01;

/** The symmetric pattern that covers a matrix, in temporary arrays. Nodes are isolated if all the given values leave them so. */
export function paddedPattern(matrix: SparseMatrix, valueLists: readonly Float64Array[] = []): PaddedPattern {
  const own = withMirrors(matrix.rowStarts, matrix.columns);
  const union = own ? undefined : unionWithTranspose(matrix.rowStarts, matrix.columns);
  const { rowStarts, columns, mirrors, diagonalEntries } = (
    union ? withMirrors(union.rowStarts, union.columns) : own
  ) as Mirrored;
  const pattern = {
    size: rowStarts.length - 1,
    blockSize: matrix.blockSize,
    rowStarts,
    columns,
    mirrors,
    diagonalEntries,
    positions: union?.positions,
    isIsolated: undefined as Uint8Array | undefined,
  };
  if (valueLists.length > 0) pattern.isIsolated = isolatedNodes(pattern, valueLists);
  return pattern;
}

type Mirrored = Pick<PaddedPattern, "rowStarts" | "columns" | "mirrors" | "diagonalEntries">;

/** Finds the mirrors and the diagonal, if the pattern is symmetric. */
function withMirrors(rowStarts: Int32Array, columns: Int32Array): Mirrored | undefined {
  const size = rowStarts.length - 1;
  const mirrors = uninitialised(columns.length);
  const diagonalEntries = temporary(size, NONE);
  const next = temporaryCopy(rowStarts);
  for (let row = 0; row < size; row++) {
    for (let entry = next[row], end = rowStarts[row + 1]; entry < end; entry++) {
      const column = columns[entry];
      const mirror = next[column]++;
      if (column < row || mirror >= rowStarts[column + 1] || columns[mirror] !== row) return undefined;
      mirrors[entry] = mirror;
      mirrors[mirror] = entry;
      if (column === row) diagonalEntries[row] = entry;
    }
  }
  return { rowStarts, columns, mirrors, diagonalEntries };
}

function unionWithTranspose(
  rowStarts: Int32Array,
  columns: Int32Array,
): Record<"rowStarts" | "columns" | "positions", Int32Array> {
  const size = rowStarts.length - 1;
  const columnStarts = temporary(size + 1);
  for (let entry = 0; entry < columns.length; entry++) columnStarts[columns[entry] + 1]++;
  accumulateCounts(columnStarts);
  const next = temporaryCopy(columnStarts);
  const rows = uninitialised(columns.length);
  for (let row = 0; row < size; row++) {
    for (let entry = rowStarts[row]; entry < rowStarts[row + 1]; entry++) rows[next[columns[entry]]++] = row;
  }
  const unionStarts = temporary(size + 1);
  const union = uninitialised(2 * columns.length);
  const positions = uninitialised(2 * columns.length);
  let count = 0;
  for (let row = 0; row < size; row++) {
    let own = rowStarts[row];
    let mirrored = columnStarts[row];
    while (own < rowStarts[row + 1] || mirrored < columnStarts[row + 1]) {
      const ownColumn = own < rowStarts[row + 1] ? columns[own] : size;
      const mirroredColumn = mirrored < columnStarts[row + 1] ? rows[mirrored] : size;
      positions[count] = ownColumn <= mirroredColumn ? own++ : NONE;
      if (mirroredColumn <= ownColumn) mirrored++;
      union[count++] = Math.min(ownColumn, mirroredColumn);
    }
    unionStarts[row + 1] = count;
  }
  return { rowStarts: unionStarts, columns: union.subarray(0, count), positions };
}

/** Flags the nodes that only zeros couple to the others, as under a Dirichlet condition, if there are enough of them. */
function isolatedNodes(pattern: PaddedPattern, valueLists: readonly Float64Array[]): Uint8Array | undefined {
  const flags = new Uint8Array(pattern.size).fill(1);
  let count = 0;
  for (const values of valueLists) count = keepIsolated(pattern, values, flags);
  return count > LEAST_ISOLATED * pattern.size ? flags : undefined;
}

/** Clears the flags of the nodes that some values couple, and returns how many flags are left. */
function keepIsolated(pattern: PaddedPattern, values: Float64Array, flags: Uint8Array): number {
  const { size, rowStarts, columns, mirrors, positions, blockSize = 1 } = pattern;
  const area = blockSize * blockSize;
  let count = 0;
  for (let node = 0; node < size; node++) {
    for (let entry = rowStarts[node]; entry < rowStarts[node + 1] && flags[node]; entry++) {
      const own = positions ? positions[entry] : entry;
      const mirror = positions ? positions[mirrors[entry]] : mirrors[entry];
      if (columns[entry] !== node && !(isZero(values, own, area) && isZero(values, mirror, area))) flags[node] = 0;
    }
    count += flags[node];
  }
  return count;
}

function isZero(values: Float64Array, block: number, area: number): boolean {
  for (let at = block * area; at < (block + 1) * area && block !== NONE; at++) if (values[at] !== 0) return false;
  return true;
}

/** Whether a sample of the entries have transposes of their own size. The ordering wants to know before the scaling can tell. */
export function seemsSymmetric(
  { columns, mirrors, positions, blockSize = 1 }: PaddedPattern,
  values: Float64Array,
): boolean {
  const samples = Math.min(columns.length, 200);
  const sizeAt = (entry: number): number =>
    Math.abs(values[(positions ? positions[entry] : entry) * blockSize ** 2] ?? 0);
  let differing = 0;
  for (let sample = 0; sample < samples; sample++) {
    const entry = Math.floor((sample * columns.length) / samples);
    if (Math.abs(sizeAt(entry) - sizeAt(mirrors[entry])) > 1e-8 * sizeAt(entry)) differing++;
  }
  return differing <= samples / 10;
}
