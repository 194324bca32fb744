import { type Graph, type Groups, groupBy, NONE } from "./graph.js";

/** A structurally symmetric pattern whose rows are sorted. */
export interface SymmetricPattern {
  readonly size: number;
  readonly rowStarts: Int32Array;
  readonly columns: Int32Array;
}

/** A matrix's graph, in which unknowns that are best eliminated together share a node. */
export interface CompressedGraph {
  readonly graph: Graph;
  /** The unknowns of each node. */
  readonly unknowns: Groups;
}

/** Merges unknowns whose rows have the same pattern, such as all the fields at one mesh vertex. */
export function compress(pattern: SymmetricPattern): CompressedGraph {
  const leaders = findLeaders(pattern);
  const nodeOf = new Int32Array(pattern.size);
  let size = 0;
  for (let row = 0; row < pattern.size; row++) nodeOf[row] = leaders[row] === row ? size++ : nodeOf[leaders[row]];
  const unknowns = groupBy(nodeOf, size);
  return { graph: quotient(pattern, leaders, nodeOf, unknowns), unknowns };
}

/** For each row, the first one with the same pattern among its neighbours. */
function findLeaders({ size, rowStarts, columns }: SymmetricPattern): Int32Array {
  const hashes = new Int32Array(size);
  const leaders = new Int32Array(size);
  for (let row = 0; row < size; row++) {
    const start = rowStarts[row];
    const end = rowStarts[row + 1];
    let hash = 0;
    for (let entry = start; entry < end; entry++) hash = (hash + columns[entry]) | 0;
    hashes[row] = hash;
    leaders[row] = row;
    for (let entry = start; entry < end && columns[entry] < row; entry++) {
      const other = columns[entry];
      if (hashes[other] !== hash || rowStarts[other + 1] - rowStarts[other] !== end - start) continue;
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

function quotient(pattern: SymmetricPattern, leaders: Int32Array, nodeOf: Int32Array, unknowns: Groups): Graph {
  const { rowStarts, columns } = pattern;
  const size = unknowns.starts.length - 1;
  const starts = new Int32Array(size + 1);
  const weights = new Int32Array(size);
  const neighbours = new Int32Array(columns.length);
  const seenBy = new Int32Array(size).fill(NONE);
  let count = 0;
  for (let node = 0; node < size; node++) {
    seenBy[node] = node;
    weights[node] = unknowns.starts[node + 1] - unknowns.starts[node];
    for (let member = unknowns.starts[node]; member < unknowns.starts[node + 1]; member++) {
      const row = unknowns.members[member];
      if (leaders[row] !== row) continue;
      for (let entry = rowStarts[row], end = rowStarts[row + 1]; entry < end; entry++) {
        const neighbour = nodeOf[columns[entry]];
        if (seenBy[neighbour] === node) continue;
        seenBy[neighbour] = node;
        neighbours[count++] = neighbour;
      }
    }
    starts[node + 1] = count;
  }
  return { size, starts, neighbours: neighbours.subarray(0, count), weights };
}
