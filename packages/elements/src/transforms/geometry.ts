import { InputError } from "@weakform/runtime";
import type { CellGeometry, FiniteElement } from "../element/finite-element.js";

/** Refuses a geometry on which an element's derivative dofs have no meaning. */
export function checkGeometry(
  { family, cell }: FiniteElement,
  geometry: CellGeometry | undefined,
): asserts geometry is CellGeometry {
  if (!geometry)
    throw new InputError(`The ${family} element has derivative unknowns, so it needs the cell's geometry.`);
  const count = cell.vertices.length;
  if (geometry.vertices.length !== count * cell.dimension) {
    throw new InputError(
      `The ${family} element on a ${cell.type} needs a mesh with ${cell.dimension} coordinates a vertex, but got ` +
        `${geometry.vertices.length / count}. On curves and surfaces, use an element without derivative unknowns.`,
    );
  }
  for (let vertex = 0; vertex < count; vertex++) {
    const size = geometry.vertexSizes[vertex];
    if (!(size > 0 && size < Number.POSITIVE_INFINITY)) {
      throw new InputError(`The size at each vertex must be a positive length, but vertex ${vertex} has ${size}.`);
    }
  }
}
