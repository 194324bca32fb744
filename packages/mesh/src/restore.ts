import { InputError } from "@weakform/runtime";
import { sheetsOfNodes, sortBlocks, verticesOfNodes } from "./block.js";
import { readBlocks, refuseStray } from "./create.js";
import { indexTable, type MeshInput, pointTable } from "./input.js";
import { Mesh } from "./mesh.js";
import { decoded } from "./refinement/marking.js";
import { regionsFromInput } from "./regions/from-input.js";
import { LOST_SHAPES, shapesOf } from "./shapes/snap.js";

/** What a mesh knows besides its nodes, cells and regions. Checkpoints store it. */
export interface MeshState {
  /** Per node, its vertex, or -1 if it is no corner. The nodes on either side of a periodic seam share one. */
  readonly vertices: Int32Array;
  /** Per node, its sheet, if the mesh has a `Cover`. */
  readonly sheets?: Float64Array;
  /** Per cell, the sign that turns its stored vertex order into the sense in which it was given. */
  readonly senses: Int8Array;
  /** Per cell, where `bisect` cuts it next, if `bisect` made it. */
  readonly bisectionLabels?: Uint16Array;
  /** Whether it knew true shapes. The restored mesh then refuses to snap until it is given them again. */
  readonly hasShapes?: boolean;
  /** Per block, its `traversal`. */
  readonly traversals: readonly Int32Array[];
}

/** The state of a mesh, for `restoreMesh`. It shares the mesh's arrays. */
export function meshState(mesh: Mesh): MeshState {
  const { senses, bisectionLabels, blocks } = mesh;
  return {
    vertices: verticesOfNodes(mesh),
    sheets: sheetsOfNodes(mesh),
    senses,
    bisectionLabels,
    hasShapes: shapesOf(mesh) !== undefined,
    traversals: blocks.map((block) => mesh.traversal(block)),
  };
}

function isPermutation(order: Int32Array | undefined, count: number): boolean {
  const isSeen = new Uint8Array(count);
  for (const index of order ?? []) isSeen[index] = 1;
  return order?.length === count && !isSeen.includes(0);
}

function areLabels(labels: Uint16Array, mesh: Mesh): boolean {
  const isLabel = (label: number): boolean => {
    const { edge } = decoded(label);
    return label < 512 && edge[0] !== edge[1] && Math.max(...edge) <= mesh.dimension;
  };
  return labels.length === mesh.cellCount && [...new Set(labels)].every(isLabel);
}

/** Makes a mesh again from its own `coordinates` and `nodes`, its regions and its state, numbered as it was. */
export function restoreMesh(input: Omit<MeshInput, "periodicNodes">, state: MeshState): Mesh {
  const { geometricDimension, regions = [] } = input;
  const { vertices, sheets, senses, bisectionLabels, traversals } = state;
  const coordinates = pointTable("node", input.coordinates, geometricDimension);
  const nodeCount = coordinates.length / geometricDimension;
  const classes = indexTable(
    "The nodes' vertices",
    vertices.map((vertex) => Math.max(vertex, 0)),
    1,
    nodeCount,
  );
  const sorted = sortBlocks(readBlocks(input.cells, nodeCount, geometricDimension), nodeCount, classes, sheets);
  const mesh = new Mesh({
    ...sorted,
    coordinates,
    geometricDimension,
    senses: senses.slice(),
    regions: (made) => regionsFromInput(made, regions, refuseStray),
    traversal: (_, index) => traversals[index],
    shapes: () => (state.hasShapes ? LOST_SHAPES : undefined),
  });
  const fits =
    vertices.length === nodeCount &&
    (!sheets || (sheets.length === nodeCount && sheets.every(Number.isFinite))) &&
    sorted.sortings.every(({ orders }) => orders.length === 1) &&
    senses.length === mesh.cellCount &&
    mesh.blocks.every(({ count }, index) => isPermutation(traversals[index], count)) &&
    (!bisectionLabels || areLabels(bisectionLabels, mesh));
  if (!fits) throw new InputError("The state does not fit the cells: expected both to come from one mesh.");
  mesh.bisectionLabels = bisectionLabels?.slice();
  return mesh;
}
