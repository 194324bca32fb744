import type { FunctionSpace } from "@weakform/assembly";
import { InputError } from "@weakform/runtime";
import { leavesOf, partsNamed } from "../spaces/parts.js";

/** For each unknown to eliminate, its cell; for the others, -1. */
export function interiorCells(space: FunctionSpace, fields?: readonly (string | number)[]): Int32Array {
  if (fields !== undefined && !Array.isArray(fields)) {
    throw new InputError(
      `Expected a list of the fields to condense, such as ["u"], but got ${JSON.stringify(fields)}.`,
    );
  }
  const parts = fields?.flatMap((name) => partsNamed(space, name, "static condensation")) ?? [{ space, offset: 0 }];
  const cells = new Int32Array(space.dofCount).fill(-1);
  for (const { space: leaf, offset } of parts.flatMap((part) => leavesOf(part.space, part.offset))) {
    const { dofMap, copies } = leaf.leaves[0];
    for (const [index, { entityDofs, dofCount, global }] of dofMap.elements.entries()) {
      const block = space.mesh.blocks[index];
      for (const dof of global ? [] : entityDofs[space.mesh.dimension][0]) {
        for (let cell = 0; cell < block.count; cell++) {
          const first = offset + dofMap.cellNodes[index][cell * dofCount + dof] * copies;
          cells.fill(block.offset + cell, first, first + copies);
        }
      }
    }
  }
  return cells;
}
