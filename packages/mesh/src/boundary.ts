import { type CellType, referenceCell } from "@weakform/elements";
import { InputError } from "@weakform/runtime";
import { flagsAt } from "@weakform/runtime/internal";
import type { CellBlock } from "./block.js";
import { inheritRegions } from "./embedding.js";
import { latticeLookup, latticePoints, mapThroughCorners } from "./geometry/shape-functions.js";
import { checkMesh, Mesh, settledSenses } from "./mesh.js";
import { embedPlaced, extractPlaced, type PlacedBlock } from "./placed-cells.js";
import type { RegionSelector } from "./regions/region.js";
import { inheritShapes } from "./shapes/snap.js";
import { facetHandedness } from "./topology/orientation.js";

/** One local facet of a block's cells, and the cells at which it was chosen. */
interface FacetKind {
  readonly block: CellBlock;
  readonly local: number;
  readonly cells: number[];
}

/** Finds each chosen facet in its lowest cell, and groups them by their type. */
function facetsByType(mesh: Mesh, chosen: Int32Array): Map<CellType, FacetKind[]> {
  const dimension = mesh.dimension - 1;
  const isWanted = flagsAt(chosen, mesh.entityCount(dimension));
  const byType = new Map<CellType, FacetKind[]>();
  for (const block of mesh.blocks) {
    const kinds = block.cell.entities[dimension].map((_, local): FacetKind => ({ block, local, cells: [] }));
    const facets = mesh.cellEntities(block, dimension);
    for (let pair = 0; pair < facets.length; pair++) {
      if (isWanted[facets[pair]] === 1) kinds[pair % kinds.length].cells.push(Math.floor(pair / kinds.length));
      isWanted[facets[pair]] = 0;
    }
    for (const kind of kinds.filter(({ cells }) => cells.length > 0)) {
      const type = block.cell.entityType(dimension, kind.local);
      byType.set(type, [...(byType.get(type) ?? []), kind]);
    }
  }
  return byType;
}

/** Facets of one type as cells, with the host's nodes, and the senses that make their normals point out of their holders. */
function facetBlock(type: CellType, kinds: FacetKind[], hostSenses: Int8Array): PlacedBlock & { outward: Int8Array } {
  const cell = referenceCell(type);
  const { degree } = kinds[0].block;
  const points = latticePoints(type, degree);
  const count = kinds.reduce((sum, { cells }) => sum + cells.length, 0);
  const nodes = new Int32Array(count * points.length);
  const holders = new Int32Array(count);
  const patternOfCell = new Int32Array(count);
  const outward = new Int8Array(count);
  let next = 0;
  const patterns = kinds.map(({ block, local, cells }, pattern) => {
    const corners = block.cell.entities[cell.dimension][local].map((vertex) => block.cell.vertices[vertex]);
    const positions = mapThroughCorners(cell, corners, points).map(latticeLookup(block.cell.type, degree));
    const handedness = facetHandedness(block.cell)[local];
    const width = block.nodes.length / block.count;
    for (const holder of cells) {
      for (let k = 0; k < positions.length; k++)
        nodes[next * positions.length + k] = block.nodes[holder * width + positions[k]];
      holders[next] = block.offset + holder;
      outward[next] = handedness * hostSenses[block.offset + holder];
      patternOfCell[next++] = pattern;
    }
    return corners;
  });
  return { cell, count, degree, nodes, holders, patterns, patternOfCell, outward };
}

/**
 * The boundary of a mesh, or any chosen facets, as a mesh of its own with the same curved geometry, oriented outward.
 * Regions that touch it are kept, and its `host` says where each of its cells lies in `mesh`.
 */
export function boundaryMesh(mesh: Mesh, facets?: RegionSelector): Mesh {
  checkMesh("boundaryMesh", mesh);
  const chosen = facets === undefined ? mesh.boundaryFacets() : mesh.select(facets, mesh.dimension - 1);
  if (chosen.length === 0) {
    const cause = facets === undefined ? "the mesh is closed and has no boundary" : "the selector picks no facets";
    throw new InputError(`boundaryMesh would be empty: ${cause}.`);
  }
  const hostSenses = settledSenses(mesh);
  const placed = [...facetsByType(mesh, chosen)].map(([type, kinds]) => facetBlock(type, kinds, hostSenses));
  const cells = extractPlaced(mesh, placed);
  for (const [index, { offset, count }] of cells.blocks.entries()) {
    for (let cell = 0; cell < count; cell++) cells.senses[offset + cell] *= placed[index].outward[cell];
  }
  return new Mesh({
    ...cells,
    shapes: (boundary) => inheritShapes(boundary, boundary.host),
    host: (boundary) => embedPlaced(boundary, mesh, cells),
    regions: (boundary) => inheritRegions(boundary, boundary.host).filter(({ entities }) => entities.length > 0),
  });
}
