import { InputError } from "@weakform/runtime";
import { cached } from "@weakform/runtime/internal";
import { identity } from "../arrays.js";
import { type CellBlock, cornerNodes } from "../block.js";
import { checkSize } from "../checks.js";
import type { Placement } from "../embedding.js";
import { indexTable } from "../input.js";
import { checkMesh, type Mesh } from "../mesh.js";
import { type PlacedBlock, sortPlaced } from "../placed-cells.js";
import { closeGaps } from "../topology/lattice-numbering.js";
import { Forest } from "./forest.js";
import { encoded, longestEdgeMarkings, reorderedMarking } from "./marking.js";
import { childMesh, type RefineOptions, wantsSnapping } from "./subdivide.js";

function markedCells(mesh: Mesh, marked: ArrayLike<number> | "all"): Int32Array {
  if (marked === "all") return identity(mesh.cellCount);
  const cells = indexTable("The cells to bisect", marked, 1, mesh.cellCount);
  if (cells.length === mesh.cellCount && cells.length > 2 && cells.every((cell) => cell < 2)) {
    throw new InputError(
      "bisect expects the numbers of the marked cells, but got what looks like one flag for each cell.",
    );
  }
  return cells;
}

function plantForest(mesh: Mesh): Forest {
  const { cell } = mesh.blocks[0];
  const corners = cell.vertices.length;
  const nodes = new Int32Array(mesh.cellCount * corners);
  for (const block of mesh.blocks) nodes.set(cornerNodes(block), block.offset * corners);
  const vertexOfNode = new Int32Array(closeGaps([nodes], mesh.coordinates.length / mesh.geometricDimension).length);
  for (const { vertices, offset } of mesh.blocks) {
    for (let k = 0; k < vertices.length; k++) vertexOfNode[nodes[offset * corners + k]] = vertices[k];
  }
  return new Forest(cell, nodes, vertexOfNode, mesh.bisectionLabels ?? longestEdgeMarkings(mesh));
}

/** The uncut simplices that descend from a block's cells, siblings in a row, and the kind of each. */
function leavesOf(forest: Forest, block: CellBlock): PlacedBlock & { kinds: Int32Array } {
  const { cell, offset } = block;
  const halvesOf = forest.halvesOf.values;
  const [leaves, holders] = [0, 1].map(() => new Int32Array(forest.halvesOf.length));
  let count = 0;
  const collect = (simplex: number, holder: number): void => {
    if (halvesOf[simplex] < 0) {
      holders[count] = holder;
      leaves[count++] = simplex;
      return;
    }
    collect(halvesOf[simplex], holder);
    collect(halvesOf[simplex] + 1, holder);
  };
  for (let root = offset; root < offset + block.count; root++) collect(root, root);

  const patterns: Placement[] = [];
  const numbers = new Map<string, number>();
  const patternOfKind = forest.kinds.map(({ placement }) =>
    cached(numbers, placement.join(), () => patterns.push(placement) - 1),
  );
  const corners = cell.vertices.length;
  const nodes = new Int32Array(count * corners);
  const [kinds, patternOfCell] = [0, 1].map(() => new Int32Array(count));
  for (let leaf = 0; leaf < count; leaf++) {
    for (let k = 0; k < corners; k++) nodes[leaf * corners + k] = forest.nodes.values[leaves[leaf] * corners + k];
    kinds[leaf] = forest.kindOf.values[leaves[leaf]];
    patternOfCell[leaf] = patternOfKind[kinds[leaf]];
  }
  return { cell, count, nodes, degree: 1, holders: holders.subarray(0, count), patterns, patternOfCell, kinds };
}

/**
 * Bisects the marked intervals, triangles or tetrahedra, and as many others as keep the mesh conforming. A mesh that
 * `bisect` did not make starts with its longest edges. However often it is repeated, the descendants of a cell have
 * only a few shapes. The result has `mesh` as its `parent`.
 */
export function bisect(mesh: Mesh, marked: ArrayLike<number> | "all" = "all", options: RefineOptions = {}): Mesh {
  checkMesh("bisect", mesh);
  const snaps = wantsSnapping("bisect", options);
  const other = mesh.blocks.find(({ cell }) => !["interval", "triangle", "tetrahedron"].includes(cell.type));
  if (other) {
    throw new InputError(
      `bisect works on intervals, triangles and tetrahedra, but the mesh has ${other.cell.type} cells. Use refine.`,
    );
  }
  const { nodes, count, cover } = mesh.blocks[0];
  if (cover) {
    throw new InputError(
      "bisect tells edges apart by their ends, so it needs at least three cells across each period of a periodic " +
        "mesh, but this one has fewer. Refine it uniformly first.",
    );
  }
  const chosen = markedCells(mesh, marked);
  checkSize("bisect", mesh.cellCount + Math.min(chosen.length, mesh.cellCount), nodes.length / count);
  const forest = plantForest(mesh);
  for (const cell of chosen) forest.bisect(cell);

  const placed = mesh.blocks.map((block) => leavesOf(forest, block));
  const cornerCount = forest.vertexOf.length;
  const cells = sortPlaced(
    placed,
    cornerCount,
    mesh.isPeriodic ? forest.vertexOf.values.slice(0, cornerCount) : undefined,
  );
  const child = childMesh(mesh, cells, cornerCount, snaps);
  const labels = new Uint16Array(child.cellCount);
  const known = new Map<number, number>();
  for (const [index, { kinds }] of placed.entries()) {
    for (let leaf = 0, cell = child.blocks[index].offset; leaf < kinds.length; leaf++, cell++) {
      const placement = cells.placements[cell];
      const key = placement * forest.kinds.length + kinds[leaf];
      let label = known.get(key);
      if (label === undefined) {
        label = encoded(reorderedMarking(forest.kinds[kinds[leaf]].marking, cells.origins[placement].order));
        known.set(key, label);
      }
      labels[cell] = label;
    }
  }
  child.bisectionLabels = labels;
  return child;
}
