import type { CellBlock } from "../block.js";
import type { Geometry } from "./cell-map.js";
import { latticePoints } from "./shape-functions.js";

/**
 * The straight tetrahedron through the vertices of a curved one. Most cells of a curved mesh are straight or nearly so,
 * and a bound on their bend then settles a question much sooner than their true map does.
 */
export class StraightPart {
  /** By [reference axis][axis], the inverse of the straight cell's Jacobian. */
  private readonly inverse = new Float64Array(9);
  /** By [node][reference axis], where the nodes of a straight cell lie. */
  private readonly lattice: Float64Array;
  private readonly width: number;
  private firstNode = 0;

  private constructor(
    private readonly coordinates: Float64Array,
    private readonly nodes: Int32Array,
    degree: number,
  ) {
    this.lattice = Float64Array.from(latticePoints("tetrahedron", degree).flat());
    this.width = this.lattice.length / 3;
  }

  /** One for the cells of a block, if they are curved tetrahedra in space. */
  static of(
    { coordinates, geometricDimension }: Geometry,
    { cell, degree, nodes }: CellBlock,
  ): StraightPart | undefined {
    const fits = cell.type === "tetrahedron" && degree > 1 && geometricDimension === 3;
    return fits ? new StraightPart(coordinates, nodes, degree) : undefined;
  }

  /** Turns to a cell, numbered within the block. A flat one makes all later results infinite or NaN. */
  load(cell: number): this {
    const { coordinates: x, nodes, inverse } = this;
    const first = cell * this.width;
    const origin = 3 * nodes[first];
    const a = 3 * nodes[first + 1];
    const b = 3 * nodes[first + 2];
    const c = 3 * nodes[first + 3];
    const ax = x[a] - x[origin];
    const ay = x[a + 1] - x[origin + 1];
    const az = x[a + 2] - x[origin + 2];
    const bx = x[b] - x[origin];
    const by = x[b + 1] - x[origin + 1];
    const bz = x[b + 2] - x[origin + 2];
    const cx = x[c] - x[origin];
    const cy = x[c + 1] - x[origin + 1];
    const cz = x[c + 2] - x[origin + 2];
    const scale = 1 / (ax * (by * cz - bz * cy) + ay * (bz * cx - bx * cz) + az * (bx * cy - by * cx));
    inverse[0] = scale * (by * cz - bz * cy);
    inverse[1] = scale * (bz * cx - bx * cz);
    inverse[2] = scale * (bx * cy - by * cx);
    inverse[3] = scale * (cy * az - cz * ay);
    inverse[4] = scale * (cz * ax - cx * az);
    inverse[5] = scale * (cx * ay - cy * ax);
    inverse[6] = scale * (ay * bz - az * by);
    inverse[7] = scale * (az * bx - ax * bz);
    inverse[8] = scale * (ax * by - ay * bx);
    this.firstNode = first;
    return this;
  }

  /** The sum over the nodes of a weight times the distance from the node's straight place, in reference coordinates. */
  bend(weights: Float64Array): number {
    const { coordinates: x, nodes, inverse, lattice, firstNode } = this;
    const origin = 3 * nodes[firstNode];
    let sum = 0;
    for (let node = 4; node < this.width; node++) {
      const at = 3 * nodes[firstNode + node];
      const dx = x[at] - x[origin];
      const dy = x[at + 1] - x[origin + 1];
      const dz = x[at + 2] - x[origin + 2];
      const first = inverse[0] * dx + inverse[1] * dy + inverse[2] * dz - lattice[3 * node];
      const second = inverse[3] * dx + inverse[4] * dy + inverse[5] * dz - lattice[3 * node + 1];
      const third = inverse[6] * dx + inverse[7] * dy + inverse[8] * dz - lattice[3 * node + 2];
      sum += weights[node] * Math.sqrt(first * first + second * second + third * third);
    }
    return sum;
  }

  /** The least of a point's barycentric coordinates in the straight cell. */
  leastBarycentric(point: Float64Array): number {
    const { coordinates: x, inverse } = this;
    const origin = 3 * this.nodes[this.firstNode];
    const dx = point[0] - x[origin];
    const dy = point[1] - x[origin + 1];
    const dz = point[2] - x[origin + 2];
    const first = inverse[0] * dx + inverse[1] * dy + inverse[2] * dz;
    const second = inverse[3] * dx + inverse[4] * dy + inverse[5] * dz;
    const third = inverse[6] * dx + inverse[7] * dy + inverse[8] * dz;
    return Math.min(first, second, third, 1 - first - second - third);
  }
}
