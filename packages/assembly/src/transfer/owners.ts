import type { DofMap } from "../spaces/numbering.js";

/** For each node, the first cell of the traversal that holds it, and its place among that cell's dofs. */
export interface Owners {
  readonly cells: Int32Array;
  readonly dofs: Uint16Array;
}

/** The cell that gives each node its value. Consecutive nodes mostly have the same one. */
export function ownersOf({ mesh, nodeCount, cellNodes, elements }: DofMap): Owners {
  const owners = { cells: new Int32Array(nodeCount).fill(-1), dofs: new Uint16Array(nodeCount) };
  for (const [index, { offset }] of mesh.blocks.entries()) {
    claim(owners, mesh.traversal(index), cellNodes[index], elements[index].dofCount, offset);
  }
  return owners;
}

function claim({ cells, dofs }: Owners, order: Int32Array, nodes: Int32Array, width: number, offset: number): void {
  for (let step = 0; step < order.length; step++) {
    const cell = order[step];
    for (let dof = 0; dof < width; dof++) {
      const node = nodes[cell * width + dof];
      if (cells[node] >= 0) continue;
      cells[node] = offset + cell;
      dofs[node] = dof;
    }
  }
}
