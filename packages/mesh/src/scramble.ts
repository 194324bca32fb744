import type { ReferenceCell } from "@weakform/elements";
import { permutations, randomStream, range } from "@weakform/runtime/internal";
import { shuffled } from "./arrays.js";
import { type CellBlock, sheetsOfNodes, verticesOfNodes } from "./block.js";
import { inheritRegions } from "./embedding.js";
import { nodeOrder } from "./geometry/shape-functions.js";
import { checkMesh, Mesh } from "./mesh.js";
import { embedPlaced, inheritSenses, type PlacedBlock, sortPlaced } from "./placed-cells.js";
import { inheritShapes } from "./shapes/snap.js";

const knownSymmetries = new Map<ReferenceCell, number[][]>();

/** The orders of a cell's vertices that keep its edges. A simplex is sorted anyway, so one order serves. */
function symmetries(cell: ReferenceCell): number[][] {
  const vertices = range(cell.vertices.length);
  if (cell.isSimplex) return [vertices];
  const edges = new Set(cell.entities[1].map(([a, b]) => (1 << a) | (1 << b)));
  const keepsEdges = (order: number[]): boolean =>
    cell.entities[1].every(([a, b]) => edges.has((1 << order[a]) | (1 << order[b])));
  const found = knownSymmetries.get(cell) ?? permutations(vertices).filter(keepsEdges);
  knownSymmetries.set(cell, found);
  return found;
}

function scrambleBlock(block: CellBlock, newNode: Int32Array, random: () => number): PlacedBlock {
  const { cell, count, degree } = block;
  const orders = symmetries(cell);
  const nodeOrders = orders.map((order) => nodeOrder(cell, degree, order));
  const sources = shuffled(count, random);
  const patternOfCell = sources.map(() => Math.floor(random() * orders.length));
  const width = block.nodes.length / count;
  const nodes = new Int32Array(block.nodes.length);
  for (let index = 0; index < count; index++) {
    const order = nodeOrders[patternOfCell[index]];
    for (let k = 0; k < width; k++) nodes[index * width + k] = newNode[block.nodes[sources[index] * width + order[k]]];
  }
  const patterns = orders.map((order) => order.map((vertex) => cell.vertices[vertex]));
  return {
    cell,
    count,
    degree,
    nodes,
    holders: sources.map((source) => source + block.offset),
    patterns,
    patternOfCell,
  };
}

/**
 * The same mesh with its nodes, vertices, cells and each cell's own vertices numbered at random, reflections included.
 * Regions, periodicity and orientation are kept. No result should depend on the difference.
 */
export function scramble(mesh: Mesh, seed = 0): Mesh {
  checkMesh("scramble", mesh);
  const random = randomStream(seed);
  const axes = mesh.geometricDimension;
  const nodeCount = mesh.coordinates.length / axes;
  const newNode = shuffled(nodeCount, random);
  const coordinates = new Float64Array(mesh.coordinates.length);
  for (let node = 0; node < nodeCount; node++) {
    for (let axis = 0; axis < axes; axis++)
      coordinates[newNode[node] * axes + axis] = mesh.coordinates[node * axes + axis];
  }
  let classOfNode: Int32Array | undefined;
  if (mesh.isPeriodic) {
    classOfNode = new Int32Array(nodeCount);
    const newVertex = shuffled(mesh.vertexCount, random);
    for (const [node, vertex] of verticesOfNodes(mesh).entries()) {
      if (vertex >= 0) classOfNode[newNode[node]] = newVertex[vertex];
    }
  }
  const blocks = mesh.blocks.map((block) => scrambleBlock(block, newNode, random));
  const sheets = sheetsOfNodes(mesh);
  for (const [node, sheet] of sheets?.slice().entries() ?? []) sheets?.set([sheet], newNode[node]);
  const cells = sortPlaced(blocks, nodeCount, classOfNode, sheets);
  return new Mesh({
    ...cells,
    coordinates,
    geometricDimension: axes,
    senses: inheritSenses(mesh, cells),
    regions: (scrambled) => inheritRegions(scrambled, embedPlaced(scrambled, mesh, cells)),
    shapes: (scrambled) => inheritShapes(scrambled, embedPlaced(scrambled, mesh, cells)),
  });
}
