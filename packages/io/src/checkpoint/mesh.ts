import type { CellType } from "@weakform/elements";
import type { Mesh, Region, RegionInput } from "@weakform/mesh";
import { meshState, restoreMesh } from "@weakform/mesh/internal";
import { InputError } from "@weakform/runtime";
import { entityNodes } from "../entity-nodes.js";
import { scaledLattice } from "../listing/kind.js";

/** A mesh as a checkpoint holds it. */
export interface StoredMesh {
  readonly geometricDimension: number;
  readonly coordinates: Float64Array;
  readonly vertices: Int32Array;
  readonly sheets?: Float64Array;
  readonly blocks: readonly { type: CellType; degree: number; nodes: Int32Array; traversal: Int32Array }[];
  readonly senses: Int8Array;
  readonly bisectionLabels?: Uint16Array;
  readonly hasShapes?: boolean;
  readonly regions: readonly RegionInput[];
}

/** Edges and faces are stored by their corners, since their numbers are ours to change. */
function storedRegions(mesh: Mesh): RegionInput[] {
  return mesh.regions.flatMap(({ name, tag, dimension, entities }): RegionInput[] => {
    if (dimension === mesh.dimension) return [{ name, tag, dimension, cells: entities }];
    const isWanted = new Uint8Array(mesh.entityCount(dimension));
    for (const entity of entities) isWanted[entity] = 1;
    const lists = entityNodes(mesh, dimension, isWanted, (type, degree) =>
      scaledLattice(type, 1).map((corner) => corner.map((x) => x * degree)),
    );
    return lists.map(({ type, nodes }) => ({ name, tag, dimension, type, nodes }));
  });
}

/** A mesh as plain data. */
export function storeMesh(mesh: Mesh): StoredMesh {
  const { geometricDimension, coordinates } = mesh;
  const { vertices, sheets, senses, bisectionLabels, hasShapes, traversals } = meshState(mesh);
  const blocks = mesh.blocks.map(({ cell, degree, nodes }, k) => ({
    type: cell.type,
    degree,
    nodes,
    traversal: traversals[k],
  }));
  return {
    geometricDimension,
    coordinates,
    vertices,
    sheets,
    blocks,
    senses,
    bisectionLabels,
    hasShapes,
    regions: storedRegions(mesh),
  };
}

/** The mesh that was stored. */
export function openMesh(stored: StoredMesh): Mesh {
  const { geometricDimension, coordinates, vertices, blocks, senses, bisectionLabels, hasShapes, regions } = stored;
  const cells = blocks.map(({ type, degree, nodes }) => ({ type, degree, nodes }));
  const traversals = blocks.map(({ traversal }) => traversal);
  return restoreMesh(
    { geometricDimension, coordinates, cells, regions },
    { vertices, sheets: stored.sheets, senses, bisectionLabels, hasShapes, traversals },
  );
}

function areSame(first: ArrayLike<number>, second: ArrayLike<number>): boolean {
  for (let k = 0; k < first.length; k++) if (first[k] !== second[k]) return false;
  return first.length === second.length;
}

function differenceOf(stored: Mesh, given: Mesh): string | undefined {
  if (stored.cellCount !== given.cellCount) return `it has ${stored.cellCount} cells, not ${given.cellCount}`;
  const hasSameCells = stored.blocks.every(({ cell, nodes, vertices }, k) => {
    const other = given.blocks[k];
    return cell === other?.cell && areSame(nodes, other.nodes) && areSame(vertices, other.vertices);
  });
  if (!hasSameCells) return "its cells differ";
  if (!areSame(stored.coordinates, given.coordinates)) return "its nodes lie elsewhere";
  if (stored.dimension < stored.geometricDimension && !areSame(meshState(stored).senses, meshState(given).senses)) {
    return "it is oriented otherwise";
  }
  if (meshState(stored).hasShapes && !meshState(given).hasShapes) return "it had true shapes, and this one has none";
  const changed = stored.regions.find(
    ({ name, tag, dimension, entities }) =>
      !given.regions.some(
        (other) =>
          other.name === name &&
          other.tag === tag &&
          other.dimension === dimension &&
          areSame(other.entities, entities),
      ),
  );
  if (changed) return `its region "${changed.name}" differs`;
  const rival = given.regions.find((region) => isRival(region, stored));
  return rival && `it has no region "${rival.name}", which changes what a name or a tag stands for`;
}

/** Whether a region is new, and answers to a name or a tag that meant something else in the stored mesh. */
function isRival({ name, tag, dimension }: Region, stored: Mesh): boolean {
  const peers = stored.regions.filter((other) => other.dimension === dimension);
  if (peers.some((other) => other.name === name && other.tag === tag)) return false;
  const taken = peers.flatMap((other) => [other.name, String(other.tag ?? other.name)]);
  if (dimension === stored.dimension - 1) taken.push("boundary");
  return taken.includes(name) || taken.includes(String(tag ?? name));
}

/** Refuses a mesh that is not the stored one, though it may have more regions under new names. */
export function checkSameMesh(stored: Mesh, given: Mesh): void {
  const difference = differenceOf(stored, given);
  if (difference) throw new InputError(`It was written for another mesh: ${difference}.`);
}
