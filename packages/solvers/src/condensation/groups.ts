import type { Csr } from "@weakform/linalg";
import { rootOf } from "@weakform/runtime/internal";
import { range } from "../spaces/parts.js";

/** Lists laid end to end: list k runs from `starts[k]` up to `starts[k + 1]`. */
export interface Lists {
  readonly starts: Int32Array;
  readonly items: Int32Array;
}

/** Sorts some rows into the groups that their entries join. `groups` gives each row's, or -1 if it is none of those. */
export function coupledGroups(
  { rowCount, rowStarts, columns }: Csr,
  rows: Int32Array,
  joins: (row: number, entry: number) => boolean,
): { groups: Int32Array; members: Lists } {
  const parents = range(0, rowCount);
  for (const row of rows) {
    for (let entry = rowStarts[row]; entry < rowStarts[row + 1]; entry++) {
      if (joins(row, entry)) parents[rootOf(parents, columns[entry])] = rootOf(parents, row);
    }
  }
  const groups = new Int32Array(rowCount).fill(-1);
  const sizes: number[] = [];
  for (const row of rows) {
    const root = rootOf(parents, row);
    if (groups[root] < 0) groups[root] = sizes.push(0) - 1;
    groups[row] = groups[root];
    sizes[groups[row]]++;
  }
  const starts = new Int32Array(sizes.length + 1);
  for (let group = 0; group < sizes.length; group++) starts[group + 1] = starts[group] + sizes[group];
  const [next, items] = [starts.slice(), new Int32Array(rows.length)];
  for (const row of rows) items[next[groups[row]]++] = row;
  return { groups, members: { starts, items } };
}
