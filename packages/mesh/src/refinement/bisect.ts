import type { ReferenceCell } from "@weakform/elements";
import { InputError } from "@weakform/runtime";
import { identity, orderByKey } from "../arrays.js";
import { checkSize } from "../checks.js";
import type { Placement } from "../embedding.js";
import { meanPoint } from "../geometry/shape-functions.js";
import { indexTable } from "../input.js";
import { checkMesh, type Mesh } from "../mesh.js";
import { type RefineOptions, subdivide, wantsSnapping } from "./subdivide.js";
import { halves, type TaggedSimplex, taggings } from "./tagged-simplex.js";

/** Lengths this close are a tie, which the numbering settles, so that rounding and units do not. */
const TIE = 1 + 1e-9;

/** The local edge between two local vertices, or -1. */
function edgeBetween(cell: ReferenceCell, first: number, second: number): number {
  return cell.entities[1].findIndex((edge) => edge.includes(first) && edge.includes(second));
}

/** Labels that cut each cell's longest edge first. */
function longestEdgeLabels(mesh: Mesh, edgeOfLabel: readonly number[]): Uint8Array {
  const { coordinates, geometricDimension: axes } = mesh;
  const labels = new Uint8Array(mesh.cellCount);
  for (const { cell, count, offset, nodes } of mesh.blocks) {
    const width = nodes.length / count;
    for (let index = 0; index < count; index++) {
      let longest = 0;
      for (let edge = 0; edge < cell.entities[1].length; edge++) {
        const from = nodes[index * width + cell.entities[1][edge][0]] * axes;
        const to = nodes[index * width + cell.entities[1][edge][1]] * axes;
        let squared = 0;
        for (let axis = 0; axis < axes; axis++) squared += (coordinates[from + axis] - coordinates[to + axis]) ** 2;
        if (squared <= longest * TIE) continue;
        longest = squared;
        labels[offset + index] = edgeOfLabel.indexOf(edge);
      }
    }
  }
  return labels;
}

/** By [cell][local edge], the edges of all blocks. */
function allCellEdges(mesh: Mesh, perCell: number): Int32Array {
  const edges = new Int32Array(mesh.cellCount * perCell);
  for (const block of mesh.blocks) edges.set(mesh.cellEntities(block, 1), block.offset * perCell);
  return edges;
}

/**
 * Per cell, one bit for each local edge that is cut: the fewest edges that split the marked cells and leave no hanging
 * vertex. A cell can only cut an edge after its refinement edge, so cuts spread from cell to cell.
 */
function closeCuts(mesh: Mesh, marked: Int32Array, refinementEdges: Uint8Array): Uint8Array {
  const perCell = mesh.blocks[0].cell.entities[1].length;
  const edges = allCellEdges(mesh, perCell);
  const edgeCount = mesh.entityCount(1);
  const pairsByEdge = orderByKey(edges, edgeCount);
  const ends = new Int32Array(edgeCount + 1);
  for (let k = 0; k < pairsByEdge.length; k++) ends[edges[pairsByEdge[k]] + 1] = k + 1;

  const isCut = new Uint8Array(edgeCount);
  const pending = new Int32Array(edgeCount);
  let length = 0;
  const split = (cell: number): void => {
    const edge = edges[cell * perCell + refinementEdges[cell]];
    if (isCut[edge] === 0) pending[length++] = edge;
    isCut[edge] = 1;
  };
  for (const cell of marked) split(cell);
  const cuts = new Uint8Array(mesh.cellCount);
  while (length > 0) {
    const edge = pending[--length];
    for (let k = ends[edge]; k < ends[edge + 1]; k++) {
      const cell = Math.floor(pairsByEdge[k] / perCell);
      cuts[cell] |= 1 << (pairsByEdge[k] % perCell);
      split(cell);
    }
  }
  return cuts;
}

/** Bisects a simplex in the reference cell for as long as its next cut is one of the cell's cut edges. */
function pieces(cell: ReferenceCell, simplex: TaggedSimplex<number[]>, cuts: number): TaggedSimplex<number[]>[] {
  const ends = [simplex.vertices[0], simplex.vertices[simplex.tag]];
  const edge = edgeBetween(cell, cell.vertices.indexOf(ends[0]), cell.vertices.indexOf(ends[1]));
  if (edge < 0 || (cuts & (1 << edge)) === 0) return [simplex];
  return halves(simplex, meanPoint(ends)).flatMap((half) => pieces(cell, half, cuts));
}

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

/**
 * Newest-vertex bisection of the marked triangles or intervals, and of as many others as keep the mesh conforming.
 * A mesh that `bisect` did not make starts with its cells' longest edges. The result has `mesh` as its `parent`.
 */
export function bisect(mesh: Mesh, marked: ArrayLike<number> | "all" = "all", options: RefineOptions = {}): Mesh {
  checkMesh("bisect", mesh);
  const other = mesh.blocks.find(({ cell }) => cell.type !== "triangle" && cell.type !== "interval");
  if (other) {
    throw new InputError(
      `bisect works on triangles and intervals, but the mesh has ${other.cell.type} cells. Use refine.`,
    );
  }
  const { cell, nodes, count } = mesh.blocks[0];
  const cells = markedCells(mesh, marked);
  checkSize("bisect", mesh.cellCount + Math.min(cells.length, mesh.cellCount), nodes.length / count);
  const states = taggings(mesh.dimension);
  const edgeOfLabel = states.map(({ vertices, tag }) => edgeBetween(cell, vertices[0], vertices[tag]));
  const labels = mesh.bisectionLabels ?? longestEdgeLabels(mesh, edgeOfLabel);
  const cuts = closeCuts(
    mesh,
    cells,
    labels.map((label) => edgeOfLabel[label]),
  );

  const cutCount = 1 << cell.entities[1].length;
  const children: TaggedSimplex<number[]>[] = [];
  const splits = states.flatMap(({ vertices, tag }) => {
    const whole = { vertices: vertices.map((vertex) => cell.vertices[vertex]), tag };
    return Array.from({ length: cutCount }, (_, bits) =>
      pieces(cell, whole, bits).map((piece) => children.push(piece) - 1),
    );
  });
  const patterns: Placement[] = children.map(({ vertices }) => vertices);
  const subdivisions = mesh.blocks.map(({ count: length, offset }) => {
    const splitOfCell = new Uint16Array(length).map((_, k) => labels[offset + k] * cutCount + cuts[offset + k]);
    return { patterns, splits, splitOfCell };
  });
  const result = subdivide(mesh, subdivisions, wantsSnapping("bisect", options));
  const labelOfPlacement = result.cells.origins.map(({ pattern, order }) =>
    states.findIndex(
      ({ vertices, tag }) => tag === children[pattern].tag && vertices.every((local, k) => order[local] === k),
    ),
  );
  const { placements } = result.cells;
  result.mesh.bisectionLabels = new Uint8Array(placements.length).map(
    (_, child) => labelOfPlacement[placements[child]],
  );
  return result.mesh;
}
