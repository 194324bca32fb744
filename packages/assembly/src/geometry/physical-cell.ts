import type { CellGeometry } from "@weakform/elements";
import { DenseMatrix } from "@weakform/linalg";
import type { CellBlock, Mesh } from "@weakform/mesh";
import { CellMap } from "@weakform/mesh/internal";
import { InputError } from "@weakform/runtime";
import { shown } from "@weakform/runtime/internal";
import { type MappedPoint, mappedPoint } from "./mapped-point.js";
import { vertexSizes } from "./sizes.js";

/** One cell of a block at a time, as elements see it. */
export class PhysicalCell implements CellGeometry {
  readonly vertices: Float64Array;
  readonly vertexSizes: Float64Array;
  private readonly map: CellMap;
  private readonly sizes: Float64Array;

  constructor(
    mesh: Mesh,
    readonly block: CellBlock,
  ) {
    const corners = block.cell.vertices.length;
    this.map = new CellMap(mesh, block);
    // Measured from the first vertex: elements read only differences.
    this.vertices = this.map.offsets.subarray(0, corners * mesh.geometricDimension);
    this.vertexSizes = new Float64Array(corners);
    this.sizes = vertexSizes(mesh);
  }

  /** Turns to a cell, numbered within the block. */
  load(cell: number): this {
    const corners = this.vertexSizes.length;
    this.map.load(cell);
    for (let k = 0; k < corners; k++) this.vertexSizes[k] = this.sizes[this.block.vertices[cell * corners + k]];
    return this;
  }

  /** The map at some reference points, which come by [point][reference axis]. */
  mapPoints(points: ArrayLike<number>, orientation: number): MappedPoint[] {
    const { dimension, type } = this.block.cell;
    const count = dimension === 0 ? 1 : points?.length / dimension;
    if (!Number.isInteger(count) || !Array.from(points).every(Number.isFinite)) {
      throw new InputError(
        `Points on a ${type} are one flat array with ${dimension} finite numbers each, but got ${shown(points)}.`,
      );
    }
    const flat = Float64Array.from(points);
    return Array.from({ length: count }, (_, index) => {
      const point = flat.subarray(index * dimension, (index + 1) * dimension);
      const jacobian = new DenseMatrix(this.map.origin.length, dimension);
      this.jacobian(point, jacobian.values);
      return mappedPoint(this.map.position(this.map.shape.moveTo(point)), jacobian, orientation);
    });
  }

  jacobian(referencePoint: Float64Array, out: Float64Array): void {
    const { offsets, origin, nodeCount, shape } = this.map;
    const { dimension } = this.block.cell;
    const { gradients } = shape.moveTo(referencePoint);
    for (let axis = 0; axis < origin.length; axis++) {
      for (let direction = 0; direction < dimension; direction++) {
        let sum = 0;
        for (let node = 1; node < nodeCount; node++)
          sum += offsets[node * origin.length + axis] * gradients[node * dimension + direction];
        out[axis * dimension + direction] = sum;
      }
    }
  }
}
