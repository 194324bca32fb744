import type { FiniteElement } from "@weakform/elements";
import type { CellBlock, Mesh } from "@weakform/mesh";
import { isBlockMesh } from "@weakform/mesh/internal";
import { InputError } from "@weakform/runtime";
import { blockMeshesAreInUse, cached, range, rowsOf, withinMemory } from "@weakform/runtime/internal";
import { agreeOnVertexSizes } from "../geometry/sizes.js";
import { latticeMap } from "./lattice-map.js";
import type { DofMap } from "./numbering.js";
import { isWorthKeeping, keepRows } from "./ordered-rows.js";
import { checkPeriodicity } from "./periodicity.js";
import { Reorientation } from "./reorientation.js";

const MOST_INDICES = 2 ** 30;
/** The engine swaps in optimised code sooner between short calls. */
const CELLS_PER_CALL = 1024;
const maps = new WeakMap<Mesh, Map<string, DofMap>>();

/** The dof map of one element for each block. Spaces of the same elements on one mesh share it. */
export function dofMap(mesh: Mesh, elements: readonly FiniteElement[]): DofMap {
  const ofMesh = cached(maps, mesh, () => new Map());
  return cached(ofMesh, elements.map(({ key }) => key).join(), () => {
    for (const [index, element] of elements.entries()) checkFit(mesh, mesh.blocks[index], element);
    const inBlocks = blockMeshesAreInUse && isBlockMesh(mesh) && latticeMap(mesh, elements[0]);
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

/** A dof map of the mesh with one node at each vertex and no others, if one has been made. */
export function vertexMapOf(mesh: Mesh): DofMap | undefined {
  return [...(maps.get(mesh)?.values() ?? [])].find(({ nodeOfVertex }) => nodeOfVertex);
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

function shareNodes(mesh: Mesh, elements: readonly FiniteElement[]): Numbering {
  const nodeCount = elements[0].dofCount;
  const cellNodes = mesh.blocks.map(({ count }) =>
    new Int32Array(count * nodeCount).map((_, flat) => flat % nodeCount),
  );
  return { nodeCount, cellNodes };
}

/** The nodes of a numbering, by [block][cell][dof]. */
type Numbering = Pick<DofMap, "nodeCount" | "cellNodes" | "nodeOfVertex">;

/** Numbers nodes as the cells' traversal first meets them, so that what is assembled together lies together. */
function numberNodes(mesh: Mesh, elements: readonly FiniteElement[]): Numbering {
  const { count, tables } = numberByEntities(mesh, elements);
  const numbers = new Int32Array(count).fill(-1);
  let nodeCount = 0;
  const cellNodes = mesh.blocks.map((block, index) => {
    const [table, order, width] = [tables[index], mesh.traversal(block), elements[index].dofCount];
    const reorientation = Reorientation.of(elements[index]);
    const isKept = isWorthKeeping(order, width) && !reorientation.mayPermute;
    const ordered = new Int32Array(width * (isKept ? order.length : CELLS_PER_CALL));
    for (let first = 0; first < order.length; first += CELLS_PER_CALL) {
      const cells = order.subarray(first, first + CELLS_PER_CALL);
      const rows = ordered.subarray(isKept ? first * width : 0).subarray(0, cells.length * width);
      nodeCount = numberAsMet(rowsOf(table, width, cells, rows), numbers, nodeCount);
    }
    const nodes = table === block.vertices ? new Int32Array(table.length) : table;
    renumber(table, numbers, nodes);
    reorientation.permute(block, nodes);
    if (isKept) keepRows(nodes, order, ordered);
    return nodes;
  });
  const isAtVertices = mesh.blocks.every(({ vertices }, index) => tables[index] === vertices);
  return { nodeCount, cellNodes, nodeOfVertex: isAtVertices ? numbers : undefined };
}

/** A first numbering, by dimension and entity, which has gaps where entities differ in their numbers of dofs. */
function numberByEntities(mesh: Mesh, elements: readonly FiniteElement[]): { count: number; tables: Int32Array[] } {
  const strides = range(mesh.dimension + 1).map((dimension) =>
    Math.max(...elements.flatMap(({ entityDofs }) => entityDofs[dimension].map(({ length }) => length))),
  );
  const starts = [0];
  for (const [dimension, stride] of strides.entries()) {
    starts.push(starts[dimension] + (stride > 0 ? stride * mesh.entityCount(dimension) : 0));
  }
  const tables = mesh.blocks.map((block, index) => {
    const { entityDofs, dofCount } = elements[index];
    const isAtVertices = dofCount === entityDofs[0].length && entityDofs[0].every((dofs, k) => dofs[0] === k);
    if (isAtVertices && strides[0] === 1 && mesh.dimension > 0) return block.vertices;
    const table = new Int32Array(block.count * dofCount);
    for (const [dimension, stride] of strides.entries()) {
      if (stride === 0) continue;
      const places = entityDofs[dimension].flatMap((dofs, local) =>
        dofs.flatMap((dof, within) => [dof, local, within]),
      );
      const entities = mesh.cellEntities(block, dimension);
      writeEntityNodes(entities, block.count, Int32Array.from(places), starts[dimension], stride, table);
    }
    return table;
  });
  return { count: starts[starts.length - 1], tables };
}

/** @param places By [place], a dof of the element, its local entity, and its position among that entity's dofs. */
function writeEntityNodes(
  entities: Int32Array,
  cellCount: number,
  places: Int32Array,
  start: number,
  stride: number,
  table: Int32Array,
): void {
  const perCell = (entities.length / cellCount) | 0;
  const width = (table.length / cellCount) | 0;
  for (let cell = 0; cell < cellCount; cell++) {
    for (let k = 0; k < places.length; k += 3) {
      table[cell * width + places[k]] = start + stride * entities[cell * perCell + places[k + 1]] + places[k + 2];
    }
  }
}

/** Replaces nodes by their new numbers. One that has none yet gets the next free one, which is returned in the end. */
function numberAsMet(nodes: Int32Array, numbers: Int32Array, firstFree: number): number {
  let next = firstFree;
  for (let k = 0; k < nodes.length; k++) {
    let number = numbers[nodes[k]];
    if (number < 0) {
      number = next++;
      numbers[nodes[k]] = number;
    }
    nodes[k] = number;
  }
  return next;
}

function renumber(nodes: Int32Array, numbers: Int32Array, out: Int32Array): void {
  for (let k = 0; k < nodes.length; k++) out[k] = numbers[nodes[k]];
}
