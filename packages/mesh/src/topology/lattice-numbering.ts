import { type CellType, entityOrientation, type ReferenceCell, referenceCell } from "@weakform/elements";
import { range } from "@weakform/runtime/internal";
import { cornerNodes, lookUp } from "../block.js";
import { barycentricForms, formAt, latticeLookup, latticePoints } from "../geometry/shape-functions.js";
import type { Mesh } from "../mesh.js";
import { cornerRanks } from "./cover.js";
import { Topology } from "./topology.js";

/** One number for each point of the cells' lattices, shared between neighbours. Vertices keep theirs. */
export interface LatticeNumbering {
  readonly count: number;
  /** For each block, by [cell][point of the `lattice`]. */
  readonly ofCells: Int32Array[];
}

function innerPoints(type: CellType, degree: number): (readonly number[])[] {
  const forms = barycentricForms(referenceCell(type));
  return latticePoints(type, degree).filter((point) => forms.every((form) => formAt(form, point) > 0.5 / degree));
}

/** The positions in a cell's lattice of an entity's inner points, in the order on which its cells agree. */
function innerPositions(
  cell: ReferenceCell,
  degree: number,
  dimension: number,
  entity: number,
  orientation: number,
): Int32Array {
  const { origin, axes } = cell.entityMap(dimension, entity, orientation);
  const points = innerPoints(cell.entityType(dimension, entity), degree).map((point) =>
    origin.map((start, k) => axes.reduce((sum, axis, j) => sum + point[j] * axis[k], start)),
  );
  return Int32Array.from(points, latticeLookup(cell.type, degree));
}

/** Numbers the points inside the entities of one dimension from `first` on, and returns the next free number. */
function numberInner(
  topology: Topology,
  degree: number,
  dimension: number,
  first: number,
  ofCells: Int32Array[],
): number {
  let next = first;
  let firstOfEntity: Int32Array | undefined;
  for (const [index, block] of topology.blocks.entries()) {
    const { cell, count } = block;
    const ranks = cornerRanks(block);
    const locals = cell.entities[dimension];
    const types = locals.map((_, local) => cell.entityType(dimension, local));
    const sizes = types.map((type) => innerPoints(type, degree).length);
    if (sizes.every((size) => size === 0)) continue;
    firstOfEntity ??= new Int32Array(topology.count(dimension)).fill(-1);
    const entities = topology.cellEntities(index, dimension);
    const numbers = ofCells[index];
    const width = numbers.length / count;
    const positions = locals.map((): Int32Array[] => []);
    const key = new Int32Array(cell.vertices.length);
    for (let row = 0; row < count; row++) {
      for (let local = 0; local < locals.length; local++) {
        let orientation = 0;
        if (sizes[local] > 1 && dimension < topology.dimension) {
          for (let k = 0; k < locals[local].length; k++) key[k] = ranks[row * key.length + locals[local][k]];
          orientation = entityOrientation(types[local], key);
        }
        positions[local][orientation] ??= innerPositions(cell, degree, dimension, local, orientation);
        const places = positions[local][orientation];
        const entity = entities[row * locals.length + local];
        if (firstOfEntity[entity] < 0) {
          firstOfEntity[entity] = next;
          next += places.length;
        }
        for (let k = 0; k < places.length; k++) numbers[row * width + places[k]] = firstOfEntity[entity] + k;
      }
    }
  }
  return next;
}

/** Numbers the points of every cell's lattice of a degree. */
export function numberLattice(topology: Topology, degree: number): LatticeNumbering {
  const ofCells = topology.blocks.map(({ cell, count, vertices }) => {
    const width = latticePoints(cell.type, degree).length;
    const corners = cell.vertices.length;
    const numbers = new Int32Array(count * width);
    for (let row = 0; row < count; row++) {
      for (let k = 0; k < corners; k++) numbers[row * width + k] = vertices[row * corners + k];
    }
    return numbers;
  });
  let count = topology.vertexCount;
  for (const dimension of range(topology.dimension))
    count = numberInner(topology, degree, dimension + 1, count, ofCells);
  return { count, ofCells };
}

/** Renumbers the entries of some lists, all below `bound`, without gaps and in place. Returns each new number's old one. */
export function closeGaps(lists: readonly Int32Array[], bound: number): Int32Array {
  const renumbered = new Int32Array(bound);
  for (const list of lists) for (let k = 0; k < list.length; k++) renumbered[list[k]] = 1;
  const originals = new Int32Array(bound);
  let count = 0;
  for (let old = 0; old < bound; old++) {
    if (renumbered[old] === 0) continue;
    originals[count] = old;
    renumbered[old] = count++;
  }
  for (const list of lists) list.set(lookUp(list, renumbered));
  return originals.subarray(0, count);
}

/** A mesh's topology with its periodic seams cut open, which is how its nodes are connected. */
export function ungluedTopology(mesh: Mesh): Topology {
  if (!mesh.isPeriodic) return mesh.topology;
  const blocks = mesh.blocks.map((block) => ({
    cell: block.cell,
    count: block.count,
    vertices: cornerNodes(block).slice(),
  }));
  const corners = closeGaps(
    blocks.map(({ vertices }) => vertices),
    mesh.coordinates.length / mesh.geometricDimension,
  );
  return new Topology(blocks, corners.length, false);
}
