import { facetFrame, referenceFacetFrame } from "../cells/frames.js";
import type { ReferenceCell } from "../cells/reference-cell.js";
import type { CellGeometry, Functional } from "../element/finite-element.js";
import { rotationBetween } from "./turn.js";

/** The directions in which a functional differentiates on a physical cell. */
export class PhysicalDirections {
  /** Column k stands where the reference functional has axis k. */
  readonly columns: Float64Array;
  readonly #dimension: number;
  readonly #corners: number[];
  readonly #referenceFrame: Float64Array | undefined;
  readonly #scratch: Float64Array;

  constructor(cell: ReferenceCell, { entity, frame }: Functional) {
    this.#dimension = cell.dimension;
    this.#corners = cell.entities[entity[0]][entity[1]];
    this.#referenceFrame = frame && referenceFacetFrame(cell, this.#corners);
    this.columns = new Float64Array(cell.dimension ** 2);
    this.#scratch = new Float64Array(cell.dimension ** 2);
  }

  /**
   * Sets `columns` to the Cartesian axes, turned with the facet if the functional is. Their length is the mean size
   * at the entity's vertices, so that all dofs have the units of a value.
   */
  update({ vertices, vertexSizes }: CellGeometry): void {
    const { columns } = this;
    const dimension = this.#dimension;
    let size = 0;
    for (const vertex of this.#corners) size += vertexSizes[vertex] / this.#corners.length;
    if (this.#referenceFrame) {
      facetFrame(dimension, vertices, this.#corners, this.#scratch);
      rotationBetween(dimension, this.#referenceFrame, this.#scratch, columns);
      for (let k = 0; k < columns.length; k++) columns[k] *= size;
    } else {
      for (let k = 0; k < columns.length; k++) columns[k] = k % (dimension + 1) === 0 ? size : 0;
    }
  }

  /** Rewrites `columns` in reference coordinates, as J⁻¹ × columns. Spoils `jacobian`. */
  pullBack(jacobian: Float64Array): void {
    const { columns } = this;
    const dimension = this.#dimension;
    // Givens rotations need no pivoting.
    for (let k = 0; k < dimension; k++) {
      for (let row = k + 1; row < dimension; row++) {
        const upper = jacobian[k * dimension + k];
        const lower = jacobian[row * dimension + k];
        if (lower === 0) continue;
        const radius = Math.sqrt(upper * upper + lower * lower);
        rotate(jacobian, dimension, k, row, upper / radius, lower / radius);
        rotate(columns, dimension, k, row, upper / radius, lower / radius);
      }
    }
    for (let row = dimension - 1; row >= 0; row--) {
      for (let j = 0; j < dimension; j++) {
        let sum = columns[row * dimension + j];
        for (let k = row + 1; k < dimension; k++) sum -= jacobian[row * dimension + k] * columns[k * dimension + j];
        columns[row * dimension + j] = sum / jacobian[row * dimension + row];
      }
    }
  }
}

function rotate(matrix: Float64Array, size: number, p: number, q: number, cosine: number, sine: number): void {
  for (let j = 0; j < size; j++) {
    const first = matrix[p * size + j];
    matrix[p * size + j] = cosine * first + sine * matrix[q * size + j];
    matrix[q * size + j] = cosine * matrix[q * size + j] - sine * first;
  }
}
