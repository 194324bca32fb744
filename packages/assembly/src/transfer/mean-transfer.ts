import type { Csr } from "@weakform/linalg";
import type { Mesh } from "@weakform/mesh";
import { checkMesh, Overlay, type OverlayOptions } from "@weakform/mesh/internal";
import type { DofMap } from "../spaces/numbering.js";
import { basisAt, blockIndexOf } from "./basis.js";
import { settledIntegrals } from "./integrals.js";
import { RowBuilder } from "./rows.js";

/** The one row that gives the mean over a mesh of a function's components, each weighed by its entry of `mixing`. */
export function meanTransfer(
  from: DofMap,
  mesh: Mesh,
  mixing: Float64Array,
  { outside }: Pick<OverlayOptions, "outside">,
): Csr {
  checkMesh("The matrix of an interpolation into Real", mesh);
  const degree = Math.max(...from.elements.map(({ polynomialDegree }) => polynomialDegree));
  const splitMeshes = from.elements[0].quadrature ? [from.mesh] : [];
  const overlay = new Overlay(mesh, [from.mesh], { degree, outside, splitMeshes });
  // The last integral is the volume.
  const sizes = { count: from.nodeCount + 1 };
  const integrals = settledIntegrals(overlay, sizes, ({ weights, locationsIn }, sums) => {
    const locations = locationsIn(from.mesh);
    const { width, axes, values } = basisAt(from, locations);
    for (let point = 0; point < weights.length; point++) {
      const block = blockIndexOf(from.mesh, locations.cells[point]);
      const { dofCount } = from.elements[block];
      const first = (locations.cells[point] - from.mesh.blocks[block].offset) * dofCount;
      for (let k = 0; k < dofCount * axes; k++) {
        const node = from.cellNodes[block][first + Math.floor(k / axes)];
        sums[node] += weights[point] * mixing[k % axes] * values[point * width * axes + k];
      }
      sums[from.nodeCount] += weights[point];
    }
  });
  const rows = new RowBuilder(1, from.nodeCount);
  for (let node = 0; node < from.nodeCount; node++) rows.add(node, integrals[node] / integrals[from.nodeCount]);
  rows.endRow();
  return rows.finish();
}
