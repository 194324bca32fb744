import type { FiniteElement, TensorProduct } from "@weakform/elements";
import type { BlockMesh } from "@weakform/mesh";
import { memoize } from "@weakform/runtime/internal";
import type { DofMap } from "./numbering.js";
import { Reorientation } from "./reorientation.js";

/** The factor's dofs from one end of the interval to the other; nothing if they do not form a lattice. */
function lineDofsOf(element: FiniteElement): number[] | undefined {
  if (!element.tensorProduct || element.transform || !Reorientation.of(element).isPermutation) return undefined;
  const [[start, end], [inner]] = element.tensorProduct.factor.entityDofs;
  return start.length === end.length && start.length <= 1 ? [...start, ...inner, ...end] : undefined;
}

/**
 * The dof map of a product element on a block mesh, numbered by macro entity. Its table for the micro cells is made only
 * if it is read. Nothing, for other elements.
 * @param isTorn Whether each macro cell is to have its own copy of the nodes that it would share.
 */
export function latticeMap(mesh: BlockMesh, element: FiniteElement, isTorn = false): DofMap | undefined {
  const lineDofs = lineDofsOf(element);
  if (!lineDofs) return undefined;
  const { factor, dofs } = element.tensorProduct as TensorProduct;
  const { length } = lineDofs;
  const overlap = factor.entityDofs[0][0].length;
  const step = length - overlap;
  const side = step * mesh.cellsPerSide + overlap;
  const offsets = new Array<number>(dofs.length).fill(0);
  for (const [product, dof] of dofs.entries()) {
    for (let axis = 0; axis < mesh.dimension; axis++) {
      offsets[dof] += lineDofs.indexOf(Math.floor(product / length ** axis) % length) * side ** axis;
    }
  }
  const numbering = mesh.lattice(side, overlap > 0 && !isTorn);
  const cellNodes = memoize(() => [numbering.microNodes(step, offsets)]);
  return {
    mesh,
    nodeCount: numbering.nodeCount,
    elements: [element],
    transformPatterns: [undefined],
    groupSizes: [offsets.map(() => 1)],
    lattice: { numbering, lineDofs, layout: { side, step, offsets, boxes: numbering.boxes } },
    get cellNodes(): Int32Array[] {
      return cellNodes();
    },
  };
}
