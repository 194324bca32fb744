import { referenceCell } from "@weakform/elements";
import type { ElementGroup } from "./element-set.js";

/** Calls `visit` with the start of each element's nodes, its lowest corner and its number in the group. */
function eachElement(group: ElementGroup, visit: (start: number, lowest: number, element: number) => void): void {
  const { kind, nodes, rows } = group;
  const corners = referenceCell(kind.type).vertices.length;
  for (let element = 0; element < rows.length; element++) {
    const start = element * kind.positions.length;
    let lowest = nodes.data[start];
    for (let k = 1; k < corners; k++) lowest = Math.min(lowest, nodes.data[start + k]);
    visit(start, lowest, element);
  }
}

/** For each element of `listed`, the number of the cell with the same corners, or -1. */
export function findCells(cells: readonly ElementGroup[], listed: ElementGroup, nodeCount: number): Int32Array {
  const found = new Int32Array(listed.rows.length).fill(-1);
  const corners = referenceCell(listed.kind.type).vertices.length;
  const markedBy = new Int32Array(nodeCount);
  let offset = 0;
  for (const group of cells) {
    if (group.kind.type === listed.kind.type) {
      const latestAt = new Int32Array(nodeCount).fill(-1);
      const previous = new Int32Array(group.rows.length);
      eachElement(group, (_start, lowest, cell) => {
        previous[cell] = latestAt[lowest];
        latestAt[lowest] = cell;
      });
      markedBy.fill(-1);
      eachElement(listed, (start, lowest, element) => {
        for (let k = 0; k < corners; k++) markedBy[listed.nodes.data[start + k]] = element;
        for (let cell = latestAt[lowest]; cell >= 0 && found[element] < 0; cell = previous[cell]) {
          let shared = 0;
          const first = cell * group.kind.positions.length;
          while (shared < corners && markedBy[group.nodes.data[first + shared]] === element) shared++;
          if (shared === corners) found[element] = offset + cell;
        }
      });
    }
    offset += group.rows.length;
  }
  return found;
}
