import { abs, type Expression, jacobianDeterminant } from "@weakform/forms";
import type { Mesh } from "@weakform/mesh";
import { Overlay, type OverlayPoints } from "@weakform/mesh/internal";
import { together } from "../paging/together.js";
import { valuesAt } from "../points/evaluate.js";
import { checkSources, MultiMeshValue } from "../points/multi-mesh-value.js";
import { functionSpace } from "../spaces/create.js";
import { type Field, field } from "../spaces/field.js";
import { basisAt, blockIndexOf } from "./basis.js";
import { type AcrossOptions, cellsOf, degreeAcross, settledIntegrals, splitMeshesOf } from "./integrals.js";
import { warnOfJumpAcross } from "./interfaces.js";

/** What is no polynomial is integrated as one of this many degrees above the basis. */
const SMOOTH_DEGREES = 3;

/**
 * A value of other meshes, projected onto the polynomials of a degree on each reference cell of a mesh. It has the
 * value's own integrals against those, so forms can use it in its place.
 */
export function brokenProjection(value: Expression, mesh: Mesh, degree: number, options: AcrossOptions): Field {
  checkSources(value, mesh);
  warnOfJumpAcross(value, mesh, options.time);
  const space = functionSpace(mesh, "DG", degree, { shape: value.shape, variant: "orthonormal" });
  const [{ dofMap, copies }] = space.leaves;
  const source = new MultiMeshValue(value.components, mesh);
  const density = abs(jacobianDeterminant(mesh));

  const addMoments = ({ weights, locationsIn }: OverlayPoints, moments: Float64Array): void => {
    const own = locationsIn(mesh);
    const samples = source.at(locationsIn, options.time);
    const densities = valuesAt(density, mesh, own, {});
    const { width, values } = basisAt(dofMap, own);
    for (let point = 0; point < weights.length; point++) {
      const block = blockIndexOf(mesh, own.cells[point]);
      const { dofCount } = dofMap.elements[block];
      const first = (own.cells[point] - mesh.blocks[block].offset) * dofCount;
      for (let dof = 0; dof < dofCount; dof++) {
        const factor = (weights[point] / densities[point]) * values[point * width + dof];
        const start = dofMap.cellNodes[block][first + dof] * copies;
        for (let copy = 0; copy < copies; copy++) moments[start + copy] += factor * samples[point * copies + copy];
      }
    }
  };
  const settings = {
    degree: degree + degreeAcross(value.components, value, degree + SMOOTH_DEGREES),
    cells: cellsOf(mesh, options.region),
    outside: options.outside,
    splitMeshes: splitMeshesOf(value.components),
  };
  const sizes = { count: space.dofCount };
  const values = together(mesh, () => settledIntegrals(new Overlay(mesh, source.meshes, settings), sizes, addMoments));
  return field(space, { values });
}
