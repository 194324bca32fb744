import { temporary, temporaryCopy, uninitialised } from "../scratch.js";
import { type Graph, type Groups, graphOf, groupBy, NONE } from "./graph.js";

/** Where a square matrix has blocks, in a pattern that equals its transpose. Rows are sorted. */
export interface SymmetricPattern {
  readonly size: number;
  readonly rowStarts: Int32Array;
  readonly columns: Int32Array;
  /** The position of each diagonal entry, if it is stored. */
  readonly diagonalEntries: Int32Array;
  /** The unknowns in a block, by default 1. */
  readonly blockSize?: number;
  /** Flags rows whose other entries are to be passed over. */
  readonly isIsolated?: Uint8Array;
}

/** A matrix's graph, in which unknowns that are best eliminated together share a node. */
export interface CompressedGraph {
  readonly graph: Graph;
  /** The rows of the pattern in each node. Each stands for `blockSize` consecutive unknowns. */
  readonly unknowns: Groups;
  readonly blockSize: number;
}

/** Merges unknowns whose rows have the same pattern, such as all the fields at one mesh vertex. */
export function compress(pattern: SymmetricPattern): CompressedGraph {
  const { rowStarts, columns, diagonalEntries, blockSize = 1, isIsolated = new Uint8Array(pattern.size) } = pattern;
  const whole = { size: pattern.size, rowStarts, columns, diagonalEntries, blockSize, isIsolated };
  const leaders = findLeaders(whole);
  const hosts = findHosts(whole, leaders);
  const nodeOf = temporary(pattern.size, NONE);
  let size = 0;
  for (let row = 0; row < pattern.size; row++) {
    if (nodeOf[hosts[row]] === NONE) nodeOf[hosts[row]] = size++;
    nodeOf[row] = nodeOf[hosts[row]];
  }
  const unknowns = groupBy(nodeOf, size);
  return { graph: quotient(whole, leaders, nodeOf, unknowns), unknowns, blockSize };
}

/** For each row, the first one with the same pattern among its neighbours. */
function findLeaders({ size, rowStarts, columns, isIsolated }: Required<SymmetricPattern>): Int32Array {
  const hashes = temporary(size);
  const leaders = temporary(size);
  for (let row = 0; row < size; row++) {
    const start = rowStarts[row];
    const end = rowStarts[row + 1];
    let hash = 0;
    for (let entry = start; entry < end; entry++) hash = (hash + columns[entry]) | 0;
    hashes[row] = hash;
    leaders[row] = row;
    if (isIsolated[row]) continue;
    for (let entry = start; entry < end && columns[entry] < row; entry++) {
      const other = columns[entry];
      if (hashes[other] !== hash || rowStarts[other + 1] - rowStarts[other] !== end - start) continue;
      if (isIsolated[other]) continue;
      const shift = rowStarts[other] - start;
      let same = start;
      while (same < end && columns[same] === columns[same + shift]) same++;
      if (same < end) continue;
      leaders[row] = leaders[other];
      break;
    }
  }
  return leaders;
}

/**
 * A row without a diagonal entry, such as a pressure, lacks the columns of its own kind. It joins a neighbour that has
 * the same other columns. A hash decides that, since a wrong match would cost nothing but a little fill.
 */
function findHosts(pattern: Required<SymmetricPattern>, leaders: Int32Array): Int32Array {
  const { size, rowStarts, columns, diagonalEntries, isIsolated } = pattern;
  if (!diagonalEntries.includes(NONE)) return leaders;
  const keys = temporary(size);
  for (let row = 0; row < size; row++) {
    const mixed = Math.imul(row + 1, 0x2c1b3c6d);
    if (diagonalEntries[row] !== NONE) keys[row] = Math.imul(mixed ^ (mixed >>> 15), 0x297a2d39);
  }
  const hashes = temporary(size);
  for (let row = 0; row < size; row++) {
    if (leaders[row] !== row) continue;
    let hash = 0;
    for (let entry = rowStarts[row]; entry < rowStarts[row + 1]; entry++) hash = (hash + keys[columns[entry]]) | 0;
    hashes[row] = hash;
  }
  const hosts = temporaryCopy(leaders);
  for (let row = 0; row < size; row++) {
    if (diagonalEntries[row] !== NONE || isIsolated[row]) continue;
    for (let entry = rowStarts[row]; entry < rowStarts[row + 1]; entry++) {
      const leader = leaders[columns[entry]];
      if (hashes[leader] === hashes[row] && diagonalEntries[leader] !== NONE && !isIsolated[leader])
        hosts[row] = leader;
    }
  }
  return hosts;
}

function quotient(
  pattern: Required<SymmetricPattern>,
  leaders: Int32Array,
  nodeOf: Int32Array,
  unknowns: Groups,
): Graph {
  const { rowStarts, columns, blockSize, isIsolated } = pattern;
  const size = unknowns.starts.length - 1;
  const starts = temporary(size + 1);
  const weights = temporary(size);
  const neighbours = uninitialised(columns.length);
  const seenBy = temporary(size, NONE);
  let count = 0;
  for (let node = 0; node < size; node++) {
    seenBy[node] = node;
    weights[node] = blockSize * (unknowns.starts[node + 1] - unknowns.starts[node]);
    for (let member = unknowns.starts[node]; member < unknowns.starts[node + 1]; member++) {
      const row = unknowns.members[member];
      if (leaders[row] !== row || isIsolated[row]) continue;
      for (let entry = rowStarts[row], end = rowStarts[row + 1]; entry < end; entry++) {
        const neighbour = nodeOf[columns[entry]];
        if (seenBy[neighbour] === node || isIsolated[columns[entry]]) continue;
        seenBy[neighbour] = node;
        neighbours[count++] = neighbour;
      }
    }
    starts[node + 1] = count;
  }
  return graphOf(starts, neighbours, weights);
}
