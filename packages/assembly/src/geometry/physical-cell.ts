import type { CellGeometry } from "@weakform/elements";
import type { CellBlock, Mesh } from "@weakform/mesh";
import { CellMap } from "@weakform/mesh/internal";
import { vertexSizes } from "./sizes.js";

/** One cell of a block at a time, as elements see it. */
export class PhysicalCell implements CellGeometry {
  readonly vertices: Float64Array;
  readonly vertexSizes: Float64Array;
  private readonly map: CellMap;
  private readonly sizes: Float64Array;

  constructor(
    mesh: Mesh,
    private readonly block: CellBlock,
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
