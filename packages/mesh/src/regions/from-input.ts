import { type CellType, referenceCell } from "@weakform/elements";
import { InputError } from "@weakform/runtime";
import { checkOptions, checkWhole, memoize, shown } from "@weakform/runtime/internal";
import { flaggedIndices } from "../arrays.js";
import { lookUp, verticesOfNodes } from "../block.js";
import { shownPoint } from "../checks.js";
import { simplexType } from "../geometry/shape-functions.js";
import { indexTable, type RegionInput } from "../input.js";
import type { Mesh } from "../mesh.js";
import { cornerRanks } from "../topology/cover.js";
import { canonicalise, type EntityTable, findEntity } from "../topology/entities.js";
import { type LoneFacets, Neighbourhood } from "../topology/neighbourhood.js";
import { lazyRegion, type Region } from "./region.js";
import { entityNoun } from "./select.js";

/** Receives a region's entities that the mesh lacks: how many, and a sentence on the first. */
export type StrayHandler = (name: string, count: number, description: string) => void;

/** One checked entry of a list of regions. */
interface Listing {
  readonly label: Omit<Region, "entities">;
  readonly type: CellType;
  /** The cells, or by [entity][corner] the nodes. */
  readonly members: Int32Array;
}

function readListing(mesh: Mesh, input: RegionInput, newCell?: Int32Array): Listing {
  checkOptions("A region", input, ["name", "tag", "dimension", "cells", "nodes", "type"]);
  const { tag, dimension, cells, nodes, name = tag === undefined ? "" : String(tag) } = input;
  if (typeof name !== "string" || name === "") throw new InputError("A region needs a name or a tag.");
  checkWhole(`The dimension of region "${name}"`, dimension, 0, mesh.dimension);
  if (tag !== undefined) checkWhole(`The tag of region "${name}"`, tag, -(2 ** 31), 2 ** 31);
  const label = { name, tag, dimension };
  const { type = simplexType(dimension) } = input;
  if (dimension === mesh.dimension && cells && !nodes) {
    const members = indexTable(`The cells of region "${name}"`, cells, 1, newCell?.length ?? mesh.cellCount);
    return { label, type, members: newCell ? lookUp(members, newCell) : members };
  }
  if (dimension === mesh.dimension || cells || !nodes || referenceCell(type).dimension !== dimension) {
    const needed =
      dimension === mesh.dimension ? '"cells", their numbers' : '"nodes", their corners, of a fitting "type"';
    throw new InputError(`The region "${name}" holds ${entityNoun(mesh, dimension)}, so it must list ${needed}.`);
  }
  const nodeCount = mesh.coordinates.length / mesh.geometricDimension;
  const size = referenceCell(type).vertices.length;
  return { label, type, members: indexTable(`The nodes of region "${name}"`, nodes, size, nodeCount) };
}

/** The entities among the listed vertices. On a thin period there is no such shortcut. */
function neighbourhoodOf(
  mesh: Mesh,
  dimension: number,
  listings: readonly Listing[],
  rankOfNode: Int32Array,
): Neighbourhood | undefined {
  if (mesh.blocks[0].cover) return undefined;
  const isListed = new Uint8Array(mesh.vertexCount);
  for (const { members } of listings.filter(({ label }) => label.dimension === dimension)) {
    for (let k = 0; k < members.length; k++) if (rankOfNode[members[k]] >= 0) isListed[rankOfNode[members[k]]] = 1;
  }
  return new Neighbourhood(mesh.blocks, dimension, isListed);
}

/** The number of each listed entity, or -1 where there is none. Vertices and cells need no table. */
function findListed(
  mesh: Mesh,
  { label: { dimension }, type, members }: Listing,
  rankOfNode: Int32Array,
  tableOf: (dimension: number) => EntityTable,
): Int32Array {
  if (dimension === mesh.dimension) return members;
  if (dimension === 0) {
    const { cover } = mesh.blocks[0];
    return members.map((node) => cover?.vertexOfCopy[rankOfNode[node]] ?? rankOfNode[node]);
  }
  const table = tableOf(dimension);
  const size = referenceCell(type).vertices.length;
  const entities = new Int32Array(members.length / size).fill(-1);
  const key = new Int32Array(table.width);
  for (let row = 0; size <= table.width && row < entities.length; row++) {
    for (let k = 0; k < size; k++) key[k] = rankOfNode[members[row * size + k]];
    canonicalise(key, size, dimension);
    entities[row] = findEntity(table, key);
  }
  return entities;
}

function describeStray(mesh: Mesh, { label, type, members }: Listing, row: number): string {
  const axes = mesh.geometricDimension;
  const size = referenceCell(type).vertices.length;
  const places = Array.from(members.subarray(row * size, (row + 1) * size), (node) =>
    shownPoint(mesh.coordinates.subarray(node * axes, (node + 1) * axes)),
  );
  const noun = entityNoun(mesh, label.dimension);
  return `The ${type} at ${places.join(", ")} in region "${label.name}" is not one of the mesh's ${noun}.`;
}

/**
 * The listed regions of a mesh. Entries of one name, tag and dimension are united, and empty ones dropped. They are
 * checked at once against the cells near them, and numbered among all entities at their first use.
 * `newCell` renumbers the listed cells.
 */
export function regionsFromInput(
  mesh: Mesh,
  inputs: readonly RegionInput[],
  onStray: StrayHandler,
  newCell?: Int32Array,
): Region[] {
  if (!Array.isArray(inputs)) throw new InputError(`A mesh's regions must be a list, but got ${shown(inputs)}.`);
  if (inputs.length === 0) return [];
  const rankOfNode = verticesOfNodes(mesh, cornerRanks);
  const listings = inputs.map((input) => readListing(mesh, input, newCell));
  const groups = new Map<string, Listing[]>();
  for (const listing of listings) {
    const key = `${listing.label.dimension} ${listing.label.tag} ${listing.label.name}`;
    if (!groups.has(key)) groups.set(key, []);
    groups.get(key)?.push(listing);
  }
  const near = memoize((dimension: number) => neighbourhoodOf(mesh, dimension, listings, rankOfNode));
  const nearbyTable = (dimension: number): EntityTable => near(dimension)?.table ?? mesh.topology.table(dimension);
  const isOccupied = (group: Listing[]): boolean => {
    let [total, strays, description] = [0, 0, ""];
    for (const listing of group) {
      const entities = findListed(mesh, listing, rankOfNode, nearbyTable);
      total += entities.length;
      for (let row = entities.indexOf(-1); row >= 0; row = entities.indexOf(-1, row + 1)) {
        if (strays++ === 0) description = describeStray(mesh, listing, row);
      }
    }
    if (strays > 0) onStray(group[0].label.name, strays, description);
    return total > strays;
  };
  const occupied = [...groups.values()].filter(isOccupied);
  const place = (group: Listing[]): LoneFacets | undefined => {
    const facets = near(mesh.dimension - 1);
    if (!facets) return undefined;
    const flags = flagListed(mesh, group, rankOfNode, facets.table.count, nearbyTable);
    return facets.place((facet) => flags[facet] === 1);
  };
  const unite = (group: Listing[]): Int32Array => {
    const count = mesh.entityCount(group[0].label.dimension);
    return flaggedIndices(flagListed(mesh, group, rankOfNode, count, (dimension) => mesh.topology.table(dimension)));
  };
  return occupied.map((group) =>
    lazyRegion(
      group[0].label,
      () => unite(group),
      () => place(group),
    ),
  );
}

function flagListed(
  mesh: Mesh,
  group: readonly Listing[],
  rankOfNode: Int32Array,
  count: number,
  tableOf: (dimension: number) => EntityTable,
): Uint8Array {
  const flags = new Uint8Array(count);
  for (const listing of group) {
    const entities = findListed(mesh, listing, rankOfNode, tableOf);
    for (let k = 0; k < entities.length; k++) if (entities[k] >= 0) flags[entities[k]] = 1;
  }
  return flags;
}
