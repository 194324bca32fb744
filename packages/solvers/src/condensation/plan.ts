import type { Csr } from "@weakform/linalg";
import { range } from "../spaces/parts.js";
import { coupledGroups, type Lists } from "./groups.js";

/** All of static condensation that depends on the pattern alone. */
export interface Plan {
  /** By row of the condensed matrix, the unknown. */
  readonly kept: Int32Array;
  /** By unknown, its row in the condensed matrix, or else its place in its group. */
  readonly places: Int32Array;
  /** By unknown, its group, or -1 if it is kept. A group holds the interior unknowns of one cell that are coupled. */
  readonly groups: Int32Array;
  readonly members: Lists;
  /** By group, the rows of the condensed matrix whose unknowns its equations hold. */
  readonly neighbours: Lists;
  /** By row of the condensed matrix, its columns. */
  readonly pattern: Lists;
}

/** @param cells For each unknown to eliminate, its cell; for the others, -1. */
export function planCondensation(matrix: Csr, cells: Int32Array): Plan {
  const { rowStarts, columns } = matrix;
  const kept = range(0, cells.length).filter((dof) => cells[dof] < 0);
  const interior = range(0, cells.length).filter((dof) => cells[dof] >= 0);
  // Components that an equation leaves uncoupled fall into different groups, and so stay uncoupled.
  const { groups, members } = coupledGroups(matrix, interior, (row, entry) => cells[columns[entry]] === cells[row]);
  const places = new Int32Array(cells.length);
  for (let row = 0; row < kept.length; row++) places[kept[row]] = row;
  for (let k = 0; k < members.items.length; k++)
    places[members.items[k]] = k - members.starts[groups[members.items[k]]];

  const neighbours = distinctLists(members.starts.length - 1, kept.length, (group, add) => {
    for (let k = members.starts[group]; k < members.starts[group + 1]; k++) {
      const row = members.items[k];
      for (let entry = rowStarts[row]; entry < rowStarts[row + 1]; entry++) {
        if (groups[columns[entry]] < 0) add(places[columns[entry]]);
      }
    }
  });
  const pattern = distinctLists(kept.length, kept.length, (row, add) => {
    for (let entry = rowStarts[kept[row]]; entry < rowStarts[kept[row] + 1]; entry++) {
      const group = groups[columns[entry]];
      if (group < 0) add(places[columns[entry]]);
      else for (let k = neighbours.starts[group]; k < neighbours.starts[group + 1]; k++) add(neighbours.items[k]);
    }
  });
  return { kept, places, groups, members, neighbours, pattern };
}

/** Ascending lists of numbers below `bound`, without the repeats that `visit` may add. */
function distinctLists(
  count: number,
  bound: number,
  visit: (list: number, add: (item: number) => void) => void,
): Lists {
  const starts = new Int32Array(count + 1);
  const latestList = new Int32Array(bound).fill(-1);
  const found: number[] = [];
  let list = 0;
  const add = (item: number): void => {
    if (latestList[item] !== list) found.push(item);
    latestList[item] = list;
  };
  for (; list < count; list++) {
    visit(list, add);
    starts[list + 1] = found.length;
  }
  const items = Int32Array.from(found);
  for (let k = 0; k < count; k++) items.subarray(starts[k], starts[k + 1]).sort();
  return { starts, items };
}
