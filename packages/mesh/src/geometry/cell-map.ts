import type { CellBlock } from "../block.js";
import { meanPoint, ShapeFunctions, type ShapeValues } from "./shape-functions.js";

/** Where a mesh's nodes are. */
export interface Geometry {
  readonly coordinates: Float64Array;
  readonly geometricDimension: number;
}

/** The determinant of a small square matrix, which it overwrites. */
export function determinant(matrix: Float64Array, size: number): number {
  let product = 1;
  for (let column = 0; column < size; column++) {
    let pivot = column;
    for (let row = column + 1; row < size; row++) {
      if (Math.abs(matrix[row * size + column]) > Math.abs(matrix[pivot * size + column])) pivot = row;
    }
    if (pivot !== column) {
      product = -product;
      for (let k = column; k < size; k++) {
        const held = matrix[pivot * size + k];
        matrix[pivot * size + k] = matrix[column * size + k];
        matrix[column * size + k] = held;
      }
    }
    const diagonal = matrix[column * size + column];
    if (diagonal === 0) return 0;
    product *= diagonal;
    for (let row = column + 1; row < size; row++) {
      const factor = matrix[row * size + column] / diagonal;
      for (let k = column + 1; k < size; k++) matrix[row * size + k] -= factor * matrix[column * size + k];
    }
  }
  return product;
}

/** The map from the reference cell onto one cell of a block at a time, with its Jacobian factorised as J = QR. */
export class CellMap {
  readonly shape: ShapeFunctions;
  /** The shape functions at the reference cell's centroid. */
  readonly centre: ShapeValues;
  readonly nodeCount: number;
  /** The first node's position. */
  readonly origin: Float64Array;
  /** By [node][axis], the nodes' positions from `origin`, so that a cell far from zero loses no digits. */
  readonly offsets: Float64Array;
  /** The columns of Q by [reference axis][axis]: an orthonormal frame of the tangent space. */
  readonly frame: Float64Array;
  /** R, by [row][column]. */
  readonly triangle: Float64Array;
  /** The largest component of the `offsets`. */
  size = 0;
  /** The uncertainty that storing the coordinates as doubles leaves in a length. */
  rounding = 0;
  private readonly dimension: number;
  private readonly axes: number;

  constructor(
    private readonly geometry: Geometry,
    private readonly block: CellBlock,
  ) {
    this.dimension = block.cell.dimension;
    this.axes = geometry.geometricDimension;
    this.shape = new ShapeFunctions(block.cell, block.degree);
    this.centre = this.shape.at(meanPoint(block.cell.vertices));
    this.nodeCount = this.shape.values.length;
    this.origin = new Float64Array(this.axes);
    this.offsets = new Float64Array(this.nodeCount * this.axes);
    this.frame = new Float64Array(this.dimension * this.axes);
    this.triangle = new Float64Array(this.dimension * this.dimension);
  }

  /** Turns to a cell, numbered within the block. */
  load(cell: number): this {
    const { nodeCount, axes, origin, offsets } = this;
    const { coordinates } = this.geometry;
    const { nodes } = this.block;
    let size = 0;
    let distance = 0;
    for (let axis = 0; axis < axes; axis++) {
      const start = coordinates[nodes[cell * nodeCount] * axes + axis];
      origin[axis] = start;
      if (Math.abs(start) > distance) distance = Math.abs(start);
      for (let node = 1; node < nodeCount; node++) {
        const offset = coordinates[nodes[cell * nodeCount + node] * axes + axis] - start;
        offsets[node * axes + axis] = offset;
        if (Math.abs(offset) > size) size = Math.abs(offset);
      }
    }
    this.size = size;
    this.rounding = 4 * Number.EPSILON * (distance + size);
    return this;
  }

  /** One component of a point's position from `origin`. */
  offsetAt({ values }: ShapeValues, axis: number): number {
    let sum = 0;
    for (let node = 1; node < this.nodeCount; node++) sum += values[node] * this.offsets[node * this.axes + axis];
    return sum;
  }

  /** Writes a point's position into `out`, from `start` on. */
  position(at: ShapeValues, out: Float64Array = new Float64Array(this.axes), start = 0): Float64Array {
    for (let axis = 0; axis < this.axes; axis++) out[start + axis] = this.origin[axis] + this.offsetAt(at, axis);
    return out;
  }

  /** Sets the first columns of `frame` and `triangle` by Gram-Schmidt, and returns the least diagonal entry of R. */
  factorise({ gradients }: ShapeValues, columns = this.dimension): number {
    const { dimension, axes, nodeCount, offsets, frame, triangle } = this;
    let thinnest = Infinity;
    for (let column = 0; column < columns; column++) {
      const start = column * axes;
      for (let axis = 0; axis < axes; axis++) {
        let sum = 0;
        for (let node = 1; node < nodeCount; node++) {
          sum += gradients[node * dimension + column] * offsets[node * axes + axis];
        }
        frame[start + axis] = sum;
      }
      for (let row = 0; row < column; row++) {
        let along = 0;
        for (let axis = 0; axis < axes; axis++) along += frame[row * axes + axis] * frame[start + axis];
        for (let axis = 0; axis < axes; axis++) frame[start + axis] -= along * frame[row * axes + axis];
        triangle[row * dimension + column] = along;
      }
      let squared = 0;
      for (let axis = 0; axis < axes; axis++) squared += frame[start + axis] * frame[start + axis];
      const length = Math.sqrt(squared);
      const scale = length > 0 ? 1 / length : 0;
      for (let axis = 0; axis < axes; axis++) frame[start + axis] *= scale;
      triangle[column * dimension + column] = length;
      if (length < thinnest) thinnest = length;
    }
    return thinnest;
  }

  /** Writes the shortest reference step whose image is nearest to a vector. `factorise` must have set all columns. */
  pullBack(vector: ArrayLike<number>, out: Float64Array, start = 0): void {
    const { dimension, axes, frame, triangle } = this;
    for (let row = dimension - 1; row >= 0; row--) {
      let sum = 0;
      for (let axis = 0; axis < axes; axis++) sum += frame[row * axes + axis] * vector[axis];
      for (let column = row + 1; column < dimension; column++)
        sum -= triangle[row * dimension + column] * out[start + column];
      out[start + row] = sum / triangle[row * dimension + row];
    }
  }

  /** Writes one column of J at a point. */
  tangent({ gradients }: ShapeValues, column: number, out: Float64Array): Float64Array {
    const { dimension, axes, nodeCount, offsets } = this;
    for (let axis = 0; axis < axes; axis++) {
      let sum = 0;
      for (let node = 1; node < nodeCount; node++)
        sum += gradients[node * dimension + column] * offsets[node * axes + axis];
      out[axis] = sum;
    }
    return out;
  }

  /** √det(JᵀJ) at a point. */
  density(at: ShapeValues): number {
    this.factorise(at);
    let product = 1;
    for (let k = 0; k < this.dimension; k++) product *= this.triangle[k * this.dimension + k];
    return product;
  }
}
