import { identity } from "../arrays.js";
import type { Mesh } from "../mesh.js";

function centresOf({ blocks, cellCount, coordinates, geometricDimension: axes }: Mesh): Float64Array {
  const centres = new Float64Array(cellCount * axes);
  for (const { cell: reference, count, offset, nodes } of blocks) {
    const [corners, width] = [reference.vertices.length, nodes.length / count];
    for (let cell = 0; cell < count; cell++) {
      for (let corner = 0; corner < corners; corner++) {
        const start = nodes[cell * width + corner] * axes;
        for (let axis = 0; axis < axes; axis++)
          centres[(offset + cell) * axes + axis] += coordinates[start + axis] / corners;
      }
    }
  }
  return centres;
}

/** The axis along which some cells spread most. Unlike their extent, that heeds where a graded mesh is fine. */
function widestAxis(centres: Float64Array, axes: number, cells: Int32Array): number {
  const spreads = Array.from({ length: axes }, (_, axis) => {
    const mean = cells.reduce((sum, cell) => sum + centres[cell * axes + axis], 0) / cells.length;
    return cells.reduce((sum, cell) => sum + Math.abs(centres[cell * axes + axis] - mean), 0);
  });
  return spreads.indexOf(Math.max(...spreads));
}

/**
 * Per cell, one of `size` parts of equal counts, by the recursive coordinate bisection of Berger and Bokhari,
 * "A partitioning strategy for nonuniform problems on multiprocessors".
 */
export function partition(mesh: Mesh, size: number): Int32Array {
  const axes = mesh.geometricDimension;
  const centres = centresOf(mesh);
  const owners = new Int32Array(mesh.cellCount);
  const divide = (cells: Int32Array, first: number, count: number): void => {
    if (count === 1) {
      for (const cell of cells) owners[cell] = first;
      return;
    }
    const axis = widestAxis(centres, axes, cells);
    cells.sort((a, b) => centres[a * axes + axis] - centres[b * axes + axis] || a - b);
    const half = count >> 1;
    const cut = Math.round((cells.length * half) / count);
    divide(cells.subarray(0, cut), first, half);
    divide(cells.subarray(cut), first + half, count - half);
  };
  divide(identity(mesh.cellCount), 0, size);
  return owners;
}
