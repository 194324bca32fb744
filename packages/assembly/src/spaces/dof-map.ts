import type { FiniteElement } from "@weakform/elements";
import { BlockMesh, type CellBlock, type Mesh } from "@weakform/mesh";
import { InputError } from "@weakform/runtime";
import { cached, withinMemory } from "@weakform/runtime/internal";
import { agreeOnVertexSizes } from "../geometry/sizes.js";
import { latticeMap } from "./lattice-map.js";
import type { DofMap } from "./numbering.js";
import { checkPeriodicity } from "./periodicity.js";
import { Reorientation } from "./reorientation.js";

const MOST_INDICES = 2 ** 30;
const maps = new WeakMap<Mesh, Map<string, DofMap>>();

/** The dof map of one element for each block. Spaces of the same elements on one mesh share it. */
export function dofMap(mesh: Mesh, elements: readonly FiniteElement[]): DofMap {
  const ofMesh = cached(maps, mesh, () => new Map());
  return cached(ofMesh, elements.map(({ key }) => key).join(), () => {
    for (const [index, element] of elements.entries()) checkFit(mesh, mesh.blocks[index], element);
    const inBlocks = mesh instanceof BlockMesh && latticeMap(mesh, elements[0]);
    if (inBlocks) return inBlocks;
    if (elements.some(({ transform }) => transform)) agreeOnVertexSizes(mesh);
    const transformPatterns = elements.map((element) => {
      const reorientation = Reorientation.of(element);
      return element.transform?.pattern ?? (reorientation.isPermutation ? undefined : reorientation.pattern());
    });
    const number = elements[0].global ? shareNodes : numberNodes;
    return {
      mesh,
      elements,
      transformPatterns,
      groupSizes: groupSizesOf(elements),
      ...withinMemory(`the unknowns of ${mesh.cellCount} cells`, () => number(mesh, elements)),
    };
  });
}

/** The dofs of an entity make a group, unless a cell that cannot be sorted may hold them in another order. */
function groupSizesOf(elements: readonly FiniteElement[]): number[][] {
  const mayPermute = ({ cell, entityDofs }: FiniteElement): boolean =>
    !cell.isSimplex && entityDofs.slice(1, -1).some((entities) => entities.some((dofs) => dofs.length > 1));
  const isPermuted = elements.some(mayPermute);
  return elements.map(({ cell, entityDofs }) =>
    entityDofs.flatMap((entities, dimension) => {
      const isGrouped = !isPermuted || dimension === 0 || dimension === cell.dimension;
      return entities.flatMap((dofs) => (isGrouped && dofs.length > 0 ? [dofs.length] : dofs.map(() => 1)));
    }),
  );
}

function checkFit(mesh: Mesh, block: CellBlock, element: FiniteElement): void {
  const { family, cell, transform, pullback, dofCount } = element;
  if (cell.type !== block.cell.type) {
    throw new InputError(
      `This ${family} element is for a ${cell.type}, but the mesh has cells of type ${block.cell.type}.`,
    );
  }
  if (block.count * dofCount > MOST_INDICES) {
    throw new InputError(
      `${block.count} cells with ${dofCount} unknowns each pass the limit of ${MOST_INDICES}. Use a coarser mesh or a lower degree.`,
    );
  }
  const isManifold = mesh.dimension < mesh.geometricDimension;
  // A flux needs to know which side of the surface is up; this throws if there is no such side.
  if (isManifold && pullback === "contravariant") mesh.cellOrientations();
  checkPeriodicity(mesh, element);
  if (!transform) return;
  const refuse = (where: string): never => {
    throw new InputError(
      `The ${family} element cannot be used ${where}. Use Lagrange elements, with an interior penalty if need be.`,
    );
  };
  if (isManifold) refuse("on a curve or surface in a space of more dimensions");
  if (!transform.validOnCurvedCells && (block.degree > 1 || !cell.isSimplex))
    refuse("on cells whose map is not affine");
  if (!Reorientation.of(element).isPermutation) refuse("on cells whose edges and faces would mix its unknowns");
}

function shareNodes(mesh: Mesh, elements: readonly FiniteElement[]): Pick<DofMap, "nodeCount" | "cellNodes"> {
  const nodeCount = elements[0].dofCount;
  const cellNodes = mesh.blocks.map(({ count }) =>
    new Int32Array(count * nodeCount).map((_, flat) => flat % nodeCount),
  );
  return { nodeCount, cellNodes };
}

/** Numbers nodes as the cells' traversal first meets them, so that what is assembled together lies together. */
function numberNodes(mesh: Mesh, elements: readonly FiniteElement[]): Pick<DofMap, "nodeCount" | "cellNodes"> {
  const firstNodes = new Map<number, Int32Array>();
  let nodeCount = 0;
  const cellNodes = mesh.blocks.map((block, index) => {
    const element = elements[index];
    const places = element.entityDofs.flatMap((entities, dimension) =>
      entities.flatMap((dofs, local) => {
        if (dofs.length === 0) return [];
        const isShared = dimension < mesh.dimension;
        return {
          firstDof: dofs[0],
          dofCount: dofs.length,
          local,
          width: entities.length,
          entities: isShared ? mesh.cellEntities(block, dimension) : undefined,
          firsts: isShared
            ? cached(firstNodes, dimension, () => new Int32Array(mesh.entityCount(dimension)).fill(-1))
            : undefined,
        };
      }),
    );
    const nodes = new Int32Array(block.count * element.dofCount);
    nodeCount = numberBlock(places, mesh.traversal(block), nodes, nodeCount);
    Reorientation.of(element).permute(block, nodes);
    return nodes;
  });
  return { nodeCount, cellNodes };
}

/** The dofs on one entity of the reference cell, and the first node of each such entity of the mesh, or -1. */
interface Place {
  readonly firstDof: number;
  readonly dofCount: number;
  readonly local: number;
  readonly width: number;
  readonly entities: Int32Array | undefined;
  readonly firsts: Int32Array | undefined;
}

function numberBlock(places: readonly Place[], order: Int32Array, nodes: Int32Array, firstFree: number): number {
  const perCell = nodes.length / order.length;
  let next = firstFree;
  for (let step = 0; step < order.length; step++) {
    const cell = order[step];
    for (let k = 0; k < places.length; k++) {
      const { firstDof, dofCount, local, width, entities, firsts } = places[k];
      let first = next;
      if (entities && firsts) {
        const entity = entities[cell * width + local];
        if (firsts[entity] < 0) firsts[entity] = next;
        first = firsts[entity];
      }
      if (first === next) next += dofCount;
      for (let i = 0; i < dofCount; i++) nodes[cell * perCell + firstDof + i] = first + i;
    }
  }
  return next;
}
