import { referenceCell } from "@weakform/elements";
import { checkOptions, InputError } from "@weakform/runtime";
import { cornerNodes } from "../block.js";
import { checkWhole, shown, shownPoint } from "../checks.js";
import { simplexType } from "../geometry/shape-functions.js";
import { indexTable, type RegionInput } from "../input.js";
import type { Mesh } from "../mesh.js";
import { canonicalise, findEntity } from "../topology/entities.js";
import { lazyRegion, type Region } from "./region.js";
import { entityNoun } from "./select.js";

/** The vertex of each node, or -1 for a node that is no cell's corner. */
export function verticesOfNodes(mesh: Mesh): Int32Array {
  const vertexOfNode = new Int32Array(mesh.coordinates.length / mesh.geometricDimension).fill(-1);
  for (const block of mesh.blocks) {
    const corners = cornerNodes(block);
    for (let k = 0; k < corners.length; k++) vertexOfNode[corners[k]] = block.vertices[k];
  }
  return vertexOfNode;
}

/** The entities, below the cells' dimension, with the given rows of `size` corner nodes; -1 where there is none. */
function findByNodes(mesh: Mesh, dimension: number, nodes: Int32Array, size: number, vertices: Int32Array): Int32Array {
  if (dimension === 0) return nodes.map((node) => vertices[node]);
  const table = mesh.topology.table(dimension);
  const entities = new Int32Array(nodes.length / size).fill(-1);
  if (size > table.width) return entities;
  const key = new Int32Array(table.width);
  for (let row = 0; row < entities.length; row++) {
    for (let k = 0; k < size; k++) key[k] = vertices[nodes[row * size + k]];
    canonicalise(key, size, dimension);
    entities[row] = findEntity(table, key);
  }
  return entities;
}

/** Receives a region's entities that the mesh lacks: how many, and a sentence on the first. */
export type StrayHandler = (name: string, count: number, description: string) => void;

function listedEntities(
  mesh: Mesh,
  name: string,
  input: RegionInput,
  vertexOfNode: Int32Array,
  onStray: StrayHandler,
): Int32Array {
  const { dimension, cells, nodes, type = simplexType(dimension) } = input;
  if (dimension === mesh.dimension && cells && !nodes) {
    return indexTable(`The cells of region "${name}"`, cells, 1, mesh.cellCount);
  }
  if (dimension === mesh.dimension || cells || !nodes || referenceCell(type).dimension !== dimension) {
    const needed =
      dimension === mesh.dimension ? '"cells", their numbers' : '"nodes", their corners, of a fitting "type"';
    throw new InputError(`The region "${name}" holds ${entityNoun(mesh, dimension)}, so it must list ${needed}.`);
  }
  const size = referenceCell(type).vertices.length;
  const corners = indexTable(`The nodes of region "${name}"`, nodes, size, vertexOfNode.length);
  const entities = findByNodes(mesh, dimension, corners, size, vertexOfNode);
  const stray = entities.indexOf(-1);
  if (stray < 0) return entities;
  const axes = mesh.geometricDimension;
  const places = Array.from(corners.subarray(stray * size, (stray + 1) * size), (node) =>
    shownPoint(mesh.coordinates.subarray(node * axes, (node + 1) * axes)),
  );
  const found = entities.filter((entity) => entity >= 0);
  const description = `The ${type} at ${places.join(", ")} in region "${name}" is not one of the mesh's ${entityNoun(mesh, dimension)}.`;
  onStray(name, entities.length - found.length, description);
  return found;
}

function union(parts: readonly Int32Array[]): Int32Array {
  const all = new Int32Array(parts.reduce((sum, part) => sum + part.length, 0));
  let length = 0;
  for (const part of parts) {
    all.set(part, length);
    length += part.length;
  }
  if (all.some((entity, k) => k > 0 && entity < all[k - 1])) all.sort();
  length = 0;
  for (let k = 0; k < all.length; k++) if (length === 0 || all[k] !== all[length - 1]) all[length++] = all[k];
  return all.slice(0, length);
}

/** Finds the listed regions in a mesh. Entries of one name, tag and dimension are united, and empty ones dropped. */
export function regionsFromInput(mesh: Mesh, inputs: readonly RegionInput[], onStray: StrayHandler): Region[] {
  if (!Array.isArray(inputs)) throw new InputError(`A mesh's regions must be a list, but got ${shown(inputs)}.`);
  if (inputs.length === 0) return [];
  const vertexOfNode = verticesOfNodes(mesh);
  const groups = new Map<string, { label: Omit<Region, "entities">; parts: Int32Array[] }>();
  for (const input of inputs) {
    checkOptions("A region", input, ["name", "tag", "dimension", "cells", "nodes", "type"]);
    const { tag, dimension, name = tag === undefined ? "" : String(tag) } = input;
    if (typeof name !== "string" || name === "") throw new InputError("A region needs a name or a tag.");
    checkWhole(`The dimension of region "${name}"`, dimension, 0, mesh.dimension);
    if (tag !== undefined) checkWhole(`The tag of region "${name}"`, tag, -(2 ** 31), 2 ** 31);
    const key = `${dimension} ${tag} ${name}`;
    const group = groups.get(key) ?? { label: { name, tag, dimension }, parts: [] as Int32Array[] };
    group.parts.push(listedEntities(mesh, name, input, vertexOfNode, onStray));
    groups.set(key, group);
  }
  return [...groups.values()].flatMap(({ label, parts }) => {
    const entities = union(parts);
    return entities.length === 0 ? [] : [lazyRegion(label, () => entities)];
  });
}
