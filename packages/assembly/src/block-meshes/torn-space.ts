import { BlockMesh } from "@weakform/mesh";
import { InputError } from "@weakform/runtime";
import { FunctionSpace } from "../spaces/function-space.js";
import { latticeMap } from "../spaces/lattice-map.js";

/**
 * A space on a block mesh, torn along the macro cells' sides: each has its own copy of the nodes that it shared, and
 * numbers them in a row. A form's operator on it is block diagonal, with the macro cells' Neumann operators as blocks.
 */
export function tornSpace(space: FunctionSpace): FunctionSpace {
  const { mesh, shape, components, subspaces, names } = space;
  let next = 0;
  const leaves = space.leaves.map(({ dofMap: { elements }, copies }) => {
    const dofMap = mesh instanceof BlockMesh ? latticeMap(mesh, elements[0], true) : undefined;
    if (!dofMap) throw new InputError(`Expected Lagrange or DG elements on a mesh from blockMesh, but got ${space}.`);
    const offset = next;
    next += dofMap.nodeCount * copies;
    return { dofMap, copies, offset };
  });
  return new FunctionSpace(mesh, shape, leaves, components, subspaces.map(tornSpace), names);
}
