import type { FiniteElement } from "@weakform/elements";
import { boundaryFlags } from "@weakform/mesh/internal";
import { InputError } from "@weakform/runtime";
import { PhysicalCell } from "../geometry/physical-cell.js";
import type { Interpolator } from "../interpolation/interpolator.js";
import { type EntitySet, entitiesOf } from "../paging/entity-set.js";
import type { Subspace } from "../spaces/function-space.js";
import type { EquationSink, WallFacet } from "./api.js";
import { facetNodes } from "./wall-nodes.js";

/** The part of a vector that a condition on a wall gives. */
export type WallPart = WallFacet["part"];

function elementOf(part: Subspace): FiniteElement {
  return part.whole.leaves[part.components[0].leaf].dofMap.elements[0];
}

/** Whether the element's unknowns on a facet are that part already, as in H(div) and H(curl). Refuses what has no such part. */
export function isOwnTrace(part: Subspace, kind: WallPart): boolean {
  const { family, pullback, valueSize, transform } = elementOf(part);
  const { geometricDimension } = part.whole.mesh;
  const isVector = part.shape.join() === `${geometricDimension}` && !part.space?.subspaces.length;
  if (!isVector) {
    throw new InputError(
      `The component "${kind}" needs one vector field with ${geometricDimension} components, but got values of shape ` +
        `[${part.shape.join(", ")}]. In a mixed space, name the field: dirichlet(W.sub("u"), …).`,
    );
  }
  if (pullback === (kind === "normal" ? "contravariant" : "covariant")) return true;
  if (pullback === "identity" && valueSize === 1 && !transform) return false;
  throw new InputError(
    `The ${kind} part of a ${family} field cannot be fixed alone. Use Lagrange elements, or impose it weakly, by a term over ds.`,
  );
}

/** Refuses places that have no outward normal. */
export function checkWall(sets: readonly EntitySet[], { whole: { mesh } }: Subspace, kind: WallPart): void {
  const isOnBoundary = boundaryFlags(mesh, mesh.dimension - 1);
  const isWall = (set: EntitySet): boolean =>
    set.dimension === mesh.dimension - 1 && entitiesOf(set).every((facet) => isOnBoundary[facet] === 1);
  if (!mesh.ranks.some(!sets.every(isWall))) return;
  throw new InputError(
    `The component "${kind}" needs facets of the boundary, but this region has other places, which have no outward ` +
      "normal. Fix a component by its index there.",
  );
}

/** Gives each facet of an interpolator's set to the sink. The interpolator reads the whole vector, or its normal part. */
export function emitWalls(
  sink: EquationSink,
  interpolator: Interpolator,
  part: Subspace,
  kind: WallPart,
  isScalar: boolean,
): void {
  const { element, set, copies: read } = interpolator;
  const block = set.mesh.blocks[set.blocks[0]];
  const facets = set.mesh.cellEntities(block, set.dimension);
  const geometry = new PhysicalCell(set.mesh, block);
  const copies = part.components.map(({ copy }) => copy);
  interpolator.forEachCell((local) => {
    const { cell } = interpolator;
    const nodes = facetNodes(element, local, geometry.load(cell), block.degree);
    const values = nodes.map(({ dof, normal }) => {
      const given = read.map((copy) => interpolator.interpolated(dof, copy));
      return isScalar ? normal.map((entry) => entry * given[0]) : given;
    });
    sink.wall({
      part: kind,
      facet: facets[cell * element.cell.entities[set.dimension].length + local],
      nodes: nodes.map(({ dof, ...node }) => ({ ...node, dofs: copies.map((copy) => interpolator.dofOf(dof, copy)) })),
      values,
    });
  });
}
