import { DenseMatrix } from "@weakform/linalg";
import { range } from "@weakform/runtime/internal";
import type { ReferenceCell } from "../cells/reference-cell.js";
import type { FiniteElement, Functional } from "../element/finite-element.js";
import { arrangeByEntity } from "../element/layout.js";
import { rowwiseProduct } from "../polynomials/expansion.js";
import { checkTabulation } from "../polynomials/tabulation.js";
import { freshKey } from "./define.js";

/** Whether a cell is a product of two or more intervals. */
export function isTensorCell({ type }: ReferenceCell): boolean {
  return type === "quadrilateral" || type === "hexahedron";
}

/**
 * The product of an element on the interval with itself, tabulated through that factor, so that no large matrix is
 * inverted. `functionals` are in the order of their entities, and each is the product of the factor's dofs that
 * `factorDofs` lists for it, one for each axis.
 */
export function tensorProductElement(
  cell: ReferenceCell,
  factor: FiniteElement,
  functionals: Functional[],
  factorDofs: number[][],
): FiniteElement {
  const dofCount = functionals.length;
  const dofs = new Int32Array(dofCount);
  factorDofs.forEach((index, dof) => {
    dofs[index.reduceRight((position, k) => position * factor.dofCount + k, 0)] = dof;
  });

  function tabulate(points: Float64Array, derivative: readonly number[] = []): Float64Array {
    checkTabulation(cell, points, derivative);
    const count = points.length / cell.dimension;
    const tables = range(cell.dimension).map((axis) => {
      const coordinates = Float64Array.from({ length: count }, (_, point) => points[point * cell.dimension + axis]);
      return new DenseMatrix(count, factor.dofCount, factor.tabulate(coordinates, [derivative[axis] ?? 0]));
    });
    const { values } = tables.reduce(rowwiseProduct);
    const row = new Float64Array(dofCount);
    for (let start = 0; start < values.length; start += dofCount) {
      for (let k = 0; k < dofCount; k++) row[dofs[k]] = values[start + k] + 0;
      values.set(row, start);
    }
    return values;
  }

  return {
    ...factor,
    ...arrangeByEntity(cell, 1, functionals),
    key: freshKey(factor.family),
    cell,
    dofCount,
    basisCount: dofCount,
    tensorProduct: { factor, dofs },
    tabulate,
  };
}
