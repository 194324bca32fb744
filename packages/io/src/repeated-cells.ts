function haveSameNodes(nodes: Int32Array, width: number, first: number, second: number): boolean {
  const sortedRow = (row: number): Int32Array => nodes.slice(row * width, (row + 1) * width).sort();
  let k = 0;
  while (k < width && nodes[first * width + k] === nodes[second * width + k]) k++;
  return k === width || sortedRow(first).join() === sortedRow(second).join();
}

/** A hash of a row that does not depend on the order of its nodes. */
function hashOf(nodes: Int32Array, width: number, row: number): number {
  let hash = 0;
  for (let k = row * width; k < (row + 1) * width; k++) {
    const mixed = Math.imul(nodes[k] + 1, 0x9e3779b1);
    const stirred = Math.imul(mixed ^ (mixed >>> 15), 0x85ebca6b);
    hash = (hash + (stirred ^ (stirred >>> 13))) | 0;
  }
  return hash;
}

/**
 * Keeps the first of the rows that have the same nodes, in any order, and moves those kept to the front of `nodes`.
 * Returns how many they are and what each old row has become.
 */
export function mergeRepeatedCells(nodes: Int32Array, width: number): { count: number; cellOfRow: Int32Array } {
  const cellOfRow = new Int32Array(nodes.length / width);
  const mask = 2 ** Math.ceil(Math.log2(1.5 * cellOfRow.length + 2)) - 1;
  // An open-addressed table of pairs: one more than a cell, and its hash.
  const table = new Int32Array(2 * (mask + 1));
  let count = 0;
  for (let row = 0; row < cellOfRow.length; row++) {
    const hash = hashOf(nodes, width, row);
    let slot = hash & mask;
    while (
      table[2 * slot] > 0 &&
      !(table[2 * slot + 1] === hash && haveSameNodes(nodes, width, table[2 * slot] - 1, row))
    ) {
      slot = (slot + 1) & mask;
    }
    if (table[2 * slot] === 0) {
      for (let k = 0; count < row && k < width; k++) nodes[count * width + k] = nodes[row * width + k];
      table[2 * slot] = ++count;
      table[2 * slot + 1] = hash;
    }
    cellOfRow[row] = table[2 * slot] - 1;
  }
  return { count, cellOfRow };
}
