import { InputError } from "@weakform/runtime";
import { shown } from "@weakform/runtime/internal";
import type { CellComplex } from "../cell-complex.js";
import { CellMap, determinant } from "./cell-map.js";
import { describeCell } from "./validity.js";

/** A field of vectors that point to one side of a surface in space, or of a curve in the plane. */
export type NormalField = (x: Float64Array) => ArrayLike<number>;

/** Per cell, the sign of det J at its centre, or of det [N, J] when a normal field N completes the frame. */
export function jacobianSigns(
  mesh: Pick<CellComplex, "coordinates" | "geometricDimension" | "cellCount" | "blocks">,
  normal?: NormalField,
): Int8Array {
  const axes = mesh.geometricDimension;
  const signs = new Int8Array(mesh.cellCount);
  const matrix = new Float64Array(axes * axes);
  const x = new Float64Array(axes);
  for (const block of mesh.blocks) {
    const map = new CellMap(mesh, block);
    for (let cell = 0; cell < block.count; cell++) {
      map.load(cell).factorise(map.centre);
      matrix.set(map.frame, normal ? axes : 0);
      if (normal) {
        const vector = normal(map.position(map.centre, x));
        if (vector?.length !== axes) {
          throw new InputError(`A normal field must return ${axes} numbers, but it returned ${shown(vector)}.`);
        }
        const length = Math.hypot(...Array.from(vector));
        for (let axis = 0; axis < axes; axis++) matrix[axis] = vector[axis] / length;
      }
      const cosine = determinant(matrix, axes);
      if (!(Math.abs(cosine) > 1e-12)) {
        const cause = normal ? "the normal field is zero, not a number or tangent there" : "it is degenerate";
        throw new InputError(`Cell ${describeCell(mesh, block, cell)} has no orientation: ${cause}.`);
      }
      signs[block.offset + cell] = Math.sign(cosine);
    }
  }
  return signs;
}
