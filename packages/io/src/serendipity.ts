import { type CellType, lattice, type ReferenceCell, referenceCell } from "@weakform/elements";
import type { GrowingArray } from "./bytes/growing-array.js";

/** One simplex of those whose product is a cell, as its axes. */
type Factor = number[];

function factorsOf(cell: ReferenceCell): Factor[] {
  const axes = cell.vertices[0].map((_, axis) => axis);
  if (cell.isSimplex) return [axes];
  return cell.type === "prism" ? [[0, 1], [2]] : axes.map((axis) => [axis]);
}

/** At a point, the barycentric coordinate of a factor that is 1 at `vertex`. */
function barycentric(factor: Factor, vertex: number[], point: number[]): number {
  const own = factor.find((axis) => vertex[axis] === 1);
  return own === undefined ? factor.reduce((rest, axis) => rest - point[axis], 1) : point[own];
}

function vertexWeight(factors: Factor[], vertex: number[], point: number[]): number {
  return factors.reduce((product, factor) => product * barycentric(factor, vertex, point), 1);
}

/**
 * The weights of the vertices and edge nodes at a point: the interpolant of degree 1, plus each edge's departure from
 * its chord, blended into the cell. On quadrilaterals and hexahedra this is the serendipity interpolant.
 */
function blendingWeights(cell: ReferenceCell, degree: number, point: number[]): number[] {
  const factors = factorsOf(cell);
  const weights = cell.vertices.map((vertex) => vertexWeight(factors, vertex, point));
  for (const [from, to] of cell.entities[1]) {
    const [start, end] = [cell.vertices[from], cell.vertices[to]];
    const [along] = factors.filter((factor) => factor.some((axis) => start[axis] !== end[axis]));
    const [near, far] = [barycentric(along, start, point), barycentric(along, end, point)];
    const across = factors.filter((factor) => factor !== along);
    const bubble = near * far * vertexWeight(across, start, point);
    const place = (degree * (1 + far - near)) / 2;
    for (let step = 1; step < degree; step++) {
      const share = step / degree;
      let weight = bubble / (share * (1 - share));
      for (let other = 1; other < degree; other++) if (other !== step) weight *= (place - other) / (step - other);
      weights.push(weight);
      weights[from] -= weight * (1 - share);
      weights[to] -= weight * share;
    }
  }
  return weights;
}

/** Adds the nodes inside faces and cells to elements that have only vertices and edge nodes. */
export class SerendipityCompleter {
  /** New nodes by the corners of their face and their weights there, so that neighbours share them. */
  private readonly faceNodes = new Map<string, number>();

  /** `coordinates` has three numbers per node, and grows. */
  constructor(private readonly coordinates: GrowingArray<Float64Array>) {}

  /** Fills in `nodes`, by [cell][point of the `lattice`], past each cell's edge nodes. */
  complete(type: CellType, degree: number, nodes: Int32Array): void {
    const cell = referenceCell(type);
    const points = lattice(type, degree);
    const width = points.length / cell.dimension;
    const factors = factorsOf(cell);
    for (let k = cell.vertices.length + cell.entities[1].length * (degree - 1); k < width; k++) {
      const point = Array.from(points.subarray(k * cell.dimension, (k + 1) * cell.dimension));
      const weights = blendingWeights(cell, degree, point);
      const corners = cell.vertices
        .map((vertex, corner) => ({ corner, share: Math.round(degree ** 3 * vertexWeight(factors, vertex, point)) }))
        .filter(({ share }) => share > 0);
      for (let start = 0; start < nodes.length; start += width) {
        if (corners.length === cell.vertices.length) {
          nodes[start + k] = this.addNode(nodes, start, weights);
          continue;
        }
        const key = corners
          .map(({ corner, share }) => `${nodes[start + corner]}:${share}`)
          .sort()
          .join();
        nodes[start + k] = this.faceNodes.get(key) ?? this.addNode(nodes, start, weights);
        // No third cell asks for a face's node.
        if (!this.faceNodes.delete(key)) this.faceNodes.set(key, nodes[start + k]);
      }
    }
  }

  private addNode(nodes: Int32Array, start: number, weights: number[]): number {
    const { coordinates } = this;
    for (let axis = 0; axis < 3; axis++) {
      const origin = coordinates.data[3 * nodes[start] + axis];
      let offset = 0;
      for (let k = 1; k < weights.length; k++)
        offset += weights[k] * (coordinates.data[3 * nodes[start + k] + axis] - origin);
      coordinates.push(origin + offset);
    }
    return coordinates.length / 3 - 1;
  }
}
