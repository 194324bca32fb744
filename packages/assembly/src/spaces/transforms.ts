import type { FiniteElement } from "@weakform/elements";
import { derived } from "../geometry/derived.js";
import { PhysicalCell } from "../geometry/physical-cell.js";
import type { DofMap } from "./numbering.js";
import { Reorientation } from "./reorientation.js";

/** Writes the matrix from reference to physical basis of one cell, which is numbered within its block. */
export function writeTransform(element: FiniteElement, physical: PhysicalCell, cell: number, out: Float64Array): void {
  if (element.transform) element.transform.matrix(physical.load(cell), out);
  else Reorientation.of(element).matrix(physical.block, cell, out);
}

/** For each cell of a block, the entries of its matrix from reference to physical basis that the pattern marks. */
export function cellTransforms({ mesh, elements, transformPatterns }: DofMap, index: number): Float64Array {
  const block = mesh.blocks[index];
  const element = elements[index];
  return derived(mesh, `transform ${element.key}`, () => {
    const pattern = transformPatterns[index] ?? new Uint8Array();
    const positions = [...pattern.keys()].filter((position) => pattern[position] !== 0);
    const matrix = new Float64Array(pattern.length);
    const entries = new Float64Array(block.count * positions.length);
    const physical = new PhysicalCell(mesh, block);
    for (let cell = 0; cell < block.count; cell++) {
      writeTransform(element, physical, cell, matrix);
      for (let k = 0; k < positions.length; k++) entries[cell * positions.length + k] = matrix[positions[k]];
    }
    return entries;
  });
}
