import type { ReferenceCell } from "@weakform/elements";
import { parity } from "./arrays.js";
import { nodeOrder } from "./geometry/shape-functions.js";
import { type Cover, cornerRanks, numberCopies } from "./topology/cover.js";

/** The cells of one type. */
export interface CellBlock {
  /** The reference cell of their type. */
  readonly cell: ReferenceCell;
  /** The number of cells. */
  readonly count: number;
  /** The mesh's number for the block's first cell. */
  readonly offset: number;
  /** The topological vertices, by [cell][local vertex]. Each simplex's ascend. A cell that spans a period repeats some. */
  readonly vertices: Int32Array;
  /** The rows of `mesh.coordinates` that shape each cell, by [cell][point of the `lattice`]. */
  readonly nodes: Int32Array;
  /** The degree of the geometry. */
  readonly degree: number;
  /** @internal Set on a periodic mesh that is so thin that its vertices do not tell its entities apart. */
  readonly cover?: Cover;
}

/** Cells whose vertices are yet to be numbered and sorted. */
export type RawBlock = Pick<CellBlock, "cell" | "count" | "nodes" | "degree">;

/** How sorting rearranged a block: vertex k of cell c is its old vertex `orders[orderOfCell[c]][k]`. */
export interface Sorting {
  readonly orders: number[][];
  readonly orderOfCell: Uint32Array;
}

/** Blocks ready for a mesh. */
export interface SortedBlocks {
  readonly blocks: readonly CellBlock[];
  readonly sortings: Sorting[];
  readonly vertexCount: number;
  /** Per cell, the sign that turns the sorted order back into the given sense. */
  readonly senses: Int8Array;
  readonly isPeriodic: boolean;
}

/** What `verticesOfNodes` would find for some blocks, where sorting has found it already. */
const knownVertices = new WeakMap<readonly CellBlock[], Int32Array>();

function flagCorners(nodes: Int32Array, width: number, corners: number, isCorner: Uint8Array): void {
  for (let start = 0; start < nodes.length; start += width) {
    for (let corner = 0; corner < corners; corner++) isCorner[nodes[start + corner]] = 1;
  }
}

/** The vertex of each corner node, or -1. Vertices follow the order of their nodes, or of their nodes' classes. */
function numberVertices(
  blocks: readonly RawBlock[],
  nodeCount: number,
  classOfNode?: Int32Array,
): { vertexOfNode: Int32Array; vertexCount: number; cornerCount: number } {
  const isCorner = new Uint8Array(nodeCount);
  for (const { cell, count, nodes } of blocks) {
    const width = nodes.length / count;
    flagCorners(nodes, width, cell.vertices.length, isCorner);
  }
  const vertexOfClass = new Int32Array(nodeCount);
  let cornerCount = 0;
  for (let node = 0; node < nodeCount; node++) {
    if (isCorner[node] === 0) continue;
    vertexOfClass[classOfNode ? classOfNode[node] : node] = 1;
    cornerCount++;
  }
  let vertexCount = 0;
  for (let index = 0; index < nodeCount; index++) vertexOfClass[index] = vertexOfClass[index] ? vertexCount++ : -1;
  const vertexOfNode = classOfNode ? classOfNode.map((index) => vertexOfClass[index]) : vertexOfClass;
  return { vertexOfNode, vertexCount, cornerCount };
}

/**
 * Sorts straight tetrahedra, from `first` on, by the ranks of their vertices. It stops at the first whose Lehmer code
 * `orderOfCode` does not know, and returns that one. The largest meshes are of this kind.
 */
function sortKnownTetrahedra(
  nodes: Int32Array,
  vertexOfNode: Int32Array,
  orderOfCode: Int32Array,
  orderOfCell: Uint32Array,
  first: number,
): number {
  for (let cell = first; cell < orderOfCell.length; cell++) {
    const start = 4 * cell;
    const a = nodes[start];
    const b = nodes[start + 1];
    const c = nodes[start + 2];
    const d = nodes[start + 3];
    const ba = (vertexOfNode[b] - vertexOfNode[a]) >>> 31;
    const ca = (vertexOfNode[c] - vertexOfNode[a]) >>> 31;
    const da = (vertexOfNode[d] - vertexOfNode[a]) >>> 31;
    const cb = (vertexOfNode[c] - vertexOfNode[b]) >>> 31;
    const db = (vertexOfNode[d] - vertexOfNode[b]) >>> 31;
    const dc = (vertexOfNode[d] - vertexOfNode[c]) >>> 31;
    const code = 12 * ba + 4 * (ca + cb) + da + db + dc;
    if (code > 0 && orderOfCode[code] === 0) return cell;
    orderOfCell[cell] = orderOfCode[code];
    nodes[start + ba + ca + da] = a;
    nodes[start + 1 - ba + cb + db] = b;
    nodes[start + 2 - ca - cb + dc] = c;
    nodes[start + 3 - da - db - dc] = d;
  }
  return orderOfCell.length;
}

function sortSimplices({ cell, count, nodes, degree }: RawBlock, vertexOfNode: Int32Array): Sorting {
  const corners = cell.vertices.length;
  const orders = [cell.vertices.map((_, vertex) => vertex)];
  const orderOfCell = new Uint32Array(count);
  if (!cell.isSimplex) return { orders, orderOfCell };

  const width = nodes.length / count;
  const nodeOrders: number[][] = [[]];
  const orderOfCode = new Int32Array(orders[0].reduce((factorial, k) => factorial * (k + 1), 1));
  const keys = new Int32Array(corners);
  const held = new Int32Array(width);
  const isStraightTetrahedron = corners === 4 && degree === 1;
  for (let index = 0; index < count; index++) {
    if (isStraightTetrahedron) index = sortKnownTetrahedra(nodes, vertexOfNode, orderOfCode, orderOfCell, index);
    if (index === count) break;
    const start = index * width;
    // The Lehmer code of the order, counted without branches, which a file's random orders would mispredict.
    let code = 0;
    for (let corner = 0; corner < corners; corner++) {
      const key = vertexOfNode[nodes[start + corner]];
      keys[corner] = key;
      code *= corner + 1;
      for (let earlier = 0; earlier < corner; earlier++) code += (key - keys[earlier]) >>> 31;
    }
    if (code === 0) continue;
    if (orderOfCode[code] === 0) {
      orderOfCode[code] = orders.push(orders[0].toSorted((a, b) => keys[a] - keys[b])) - 1;
      nodeOrders.push(nodeOrder(cell, degree, orders[orderOfCode[code]]));
    }
    const known = orderOfCode[code];
    orderOfCell[index] = known;
    const source = nodeOrders[known];
    for (let node = 0; node < width; node++) held[node] = nodes[start + source[node]];
    for (let node = 0; node < width; node++) nodes[start + node] = held[node];
  }
  return { orders, orderOfCell };
}

function writeSenses(signs: Int8Array, orderOfCell: Uint32Array, senses: Int8Array): void {
  for (let cell = 0; cell < orderOfCell.length; cell++) senses[cell] = signs[orderOfCell[cell]];
}

/** The corner nodes of a block's cells, by [cell][local vertex]. It is `nodes` itself at degree 1. */
export function cornerNodes({ cell, count, nodes, degree }: RawBlock): Int32Array {
  if (degree === 1) return nodes;
  const corners = cell.vertices.length;
  const width = nodes.length / count;
  const result = new Int32Array(count * corners);
  for (let index = 0; index < count; index++) {
    for (let corner = 0; corner < corners; corner++) result[index * corners + corner] = nodes[index * width + corner];
  }
  return result;
}

/** `table[index]` for each of the indices. */
export function lookUp(indices: Int32Array, table: Int32Array): Int32Array {
  const result = new Int32Array(indices.length);
  for (let k = 0; k < indices.length; k++) result[k] = table[indices[k]];
  return result;
}

/**
 * Numbers the vertices and sorts each simplex by them, rearranging the given `nodes` in place.
 * Nodes of one class, which is any number below `nodeCount`, become one vertex. Sheets are as in `Cover`.
 */
export function sortBlocks(
  raw: readonly RawBlock[],
  nodeCount: number,
  classOfNode?: Int32Array,
  sheetOfNode?: Float64Array,
): SortedBlocks {
  const { vertexOfNode, vertexCount, cornerCount } = numberVertices(raw, nodeCount, classOfNode);
  const nodesAreVertices = !classOfNode && vertexOfNode[vertexCount - 1] === vertexCount - 1;
  const cornersOf = (block: RawBlock) => ({ nodes: cornerNodes(block), width: block.cell.vertices.length });
  const copies = sheetOfNode && numberCopies(raw.map(cornersOf), vertexOfNode, sheetOfNode);
  const sortings = raw.map((block) => sortSimplices(block, copies?.copyOfNode ?? vertexOfNode));
  const senses = new Int8Array(raw.reduce((sum, block) => sum + block.count, 0));
  let offset = 0;
  const blocks = raw.map((block, index): CellBlock => {
    const { cell, count, nodes, degree } = block;
    const { orders, orderOfCell } = sortings[index];
    writeSenses(
      Int8Array.from(orders, (order) => parity(order)),
      orderOfCell,
      senses.subarray(offset),
    );
    const vertices = nodesAreVertices ? cornerNodes(block) : lookUp(cornerNodes(block), vertexOfNode);
    offset += count;
    const sorted = { cell, count, offset: offset - count, vertices, nodes, degree };
    if (!copies) return sorted;
    const { copyOfNode, ...ofCopies } = copies;
    return { ...sorted, cover: { ...ofCopies, copies: lookUp(cornerNodes(block), copyOfNode) } };
  });
  if (!classOfNode) knownVertices.set(blocks, vertexOfNode);
  return { blocks, sortings, vertexCount, senses, isPeriodic: vertexCount < cornerCount };
}

/** The block that holds a cell. */
export function blockOfCell(blocks: readonly CellBlock[], cell: number): number {
  let index = blocks.length - 1;
  while (blocks[index].offset > cell) index--;
  return index;
}

/** The cells of a mesh, with its nodes. */
interface NodesAndBlocks {
  readonly coordinates: Float64Array;
  readonly geometricDimension: number;
  readonly blocks: readonly CellBlock[];
}

/** The vertex of each node, or its entry in another table of the corners; -1 for a node that is no cell's corner. */
export function verticesOfNodes(
  mesh: NodesAndBlocks,
  tableOf = (block: CellBlock): Int32Array => block.vertices,
): Int32Array {
  const nodeCount = mesh.coordinates.length / mesh.geometricDimension;
  const known = knownVertices.get(mesh.blocks);
  if (known?.length === nodeCount && mesh.blocks.every((block) => tableOf(block) === block.vertices))
    return known.slice();
  const vertexOfNode = new Int32Array(nodeCount).fill(-1);
  for (const block of mesh.blocks) {
    const [corners, table] = [cornerNodes(block), tableOf(block)];
    for (let k = 0; k < corners.length; k++) vertexOfNode[corners[k]] = table[k];
  }
  return vertexOfNode;
}

/** The sheet of each node, if the mesh has a `Cover`. */
export function sheetsOfNodes(mesh: NodesAndBlocks): Float64Array | undefined {
  const { cover } = mesh.blocks[0];
  return cover && Float64Array.from(verticesOfNodes(mesh, cornerRanks), (copy) => cover.sheetOfCopy[copy] ?? 0);
}
