import { InputError } from "@weakform/runtime";
import { randomStream, shown } from "@weakform/runtime/internal";
import { identity } from "./arrays.js";
import { type CellBlock, cornerNodes, verticesOfNodes } from "./block.js";
import { CellMap, determinant, type Geometry } from "./geometry/cell-map.js";
import { latticePoints, ShapeFunctions } from "./geometry/shape-functions.js";
import { CellInspector } from "./geometry/validity.js";
import { checkMesh, Mesh } from "./mesh.js";
import { Topology } from "./topology/topology.js";

/** A cell keeps at least this share of its measure. */
const LEAST_SHARE = 0.1;
/** After this many halvings, the vertices of a cell that is still spoilt stay where they were. */
const MOST_HALVINGS = 8;

/** Per vertex, its shortest edge; 0 on the boundary and on the seams of a periodic mesh. */
function freeLengths(mesh: Mesh): Float64Array {
  const axes = mesh.geometricDimension;
  const lengths = new Float64Array(mesh.vertexCount).fill(Infinity);
  const unglued = mesh.blocks.map((block) => ({ cell: block.cell, count: block.count, vertices: cornerNodes(block) }));
  const topology = new Topology(unglued, mesh.coordinates.length / axes, false);
  const uses = new Int32Array(topology.count(mesh.dimension - 1));
  for (const index of unglued.keys())
    for (const facet of topology.cellEntities(index, mesh.dimension - 1)) uses[facet]++;

  const vertexOfNode = verticesOfNodes(mesh);
  const edges = topology.entityVertices(1);
  for (let end = 0; end < edges.length; end++) {
    let squared = 0;
    for (let axis = 0; axis < axes; axis++) {
      squared += (mesh.coordinates[edges[end] * axes + axis] - mesh.coordinates[edges[end ^ 1] * axes + axis]) ** 2;
    }
    lengths[vertexOfNode[edges[end]]] = Math.min(lengths[vertexOfNode[edges[end]]], Math.sqrt(squared));
  }
  const facets = topology.entityVertices(mesh.dimension - 1);
  const width = facets.length / uses.length;
  for (let k = 0; k < facets.length; k++) {
    if (facets[k] >= 0 && uses[Math.floor(k / width)] === 1) lengths[vertexOfNode[facets[k]]] = 0;
  }
  return lengths;
}

/** Moves every node by the interpolant of degree 1 of the vertices' shifts. */
function displace(mesh: Mesh, shifts: Float64Array, coordinates: Float64Array): void {
  const axes = mesh.geometricDimension;
  for (const { cell, count, degree, nodes, vertices } of mesh.blocks) {
    const linear = new ShapeFunctions(cell, 1);
    const weights = latticePoints(cell.type, degree).map((point) =>
      linear.at(point).values.map((weight) => (Math.abs(weight) < 1e-14 ? 0 : weight)),
    );
    const corners = cell.vertices.length;
    for (let index = 0; index < count; index++) {
      for (let k = 0; k < weights.length; k++) {
        const start = nodes[index * weights.length + k] * axes;
        for (let axis = 0; axis < axes; axis++) {
          let shift = 0;
          for (let v = 0; v < corners; v++)
            shift += weights[k][v] * shifts[vertices[index * corners + v] * axes + axis];
          coordinates[start + axis] = mesh.coordinates[start + axis] + shift;
        }
      }
    }
  }
}

/** Flags the vertices of the cells that moving has folded, turned over or crushed. */
function flagSpoilt(mesh: Mesh, moved: Geometry, block: CellBlock, flags: Uint8Array): void {
  const { dimension, geometricDimension: axes } = mesh;
  const inspector = new CellInspector(moved, block);
  const before = new CellMap(mesh, block);
  const after = new CellMap(moved, block);
  const cosines = new Float64Array(dimension * dimension);
  const corners = block.cell.vertices.length;
  for (let cell = 0; cell < block.count; cell++) {
    const share = after.load(cell).density(after.centre) / before.load(cell).density(before.centre);
    cosines.fill(0);
    for (let entry = 0; entry < cosines.length; entry++) {
      const row = Math.floor(entry / dimension) * axes;
      const column = (entry % dimension) * axes;
      for (let axis = 0; axis < axes; axis++) cosines[entry] += before.frame[row + axis] * after.frame[column + axis];
    }
    if (share * determinant(cosines, dimension) >= LEAST_SHARE && inspector.fault(cell) === undefined) continue;
    for (let k = 0; k < corners; k++) flags[block.vertices[cell * corners + k]] = 1;
  }
}

/**
 * A copy of a mesh in which each interior vertex has moved at random, by up to `amount` times its shortest edge, and
 * by less where a cell would be spoilt. The boundary and periodic seams stay; interior interfaces move, and the vertices
 * of a surface leave it.
 */
export function perturb(mesh: Mesh, amount = 0.2, seed = 0): Mesh {
  checkMesh("perturb", mesh);
  if (typeof amount !== "number" || !(amount >= 0 && amount <= 1)) {
    throw new InputError(`perturb expects a share of the edges' length, from 0 to 1, but got ${shown(amount)}.`);
  }
  const random = randomStream(seed);
  const axes = mesh.geometricDimension;
  const moved = { coordinates: mesh.coordinates.slice(), geometricDimension: axes };
  const lengths = mesh.dimension > 0 ? freeLengths(mesh) : new Float64Array(mesh.vertexCount);
  const shifts = Float64Array.from(
    identity(mesh.vertexCount * axes),
    (entry) => ((2 * random() - 1) * amount * lengths[Math.floor(entry / axes)]) / Math.sqrt(axes),
  );
  for (let round = 0, changed = true; changed; round++) {
    displace(mesh, shifts, moved.coordinates);
    const isSpoilt = new Uint8Array(mesh.vertexCount);
    for (const block of mesh.blocks) flagSpoilt(mesh, moved, block, isSpoilt);
    changed = false;
    for (let entry = 0; entry < shifts.length; entry++) {
      if (isSpoilt[Math.floor(entry / axes)] === 0 || shifts[entry] === 0) continue;
      shifts[entry] *= round < MOST_HALVINGS ? 0.5 : 0;
      changed = true;
    }
  }
  const { blocks, vertexCount, isPeriodic, senses, regions } = mesh;
  const traversal = (_: CellBlock, index: number): Int32Array => mesh.traversal(index);
  return new Mesh({ ...moved, blocks, vertexCount, isPeriodic, senses, regions: () => [...regions], traversal });
}
