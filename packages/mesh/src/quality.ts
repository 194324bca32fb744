import { InputError } from "@weakform/runtime";
import type { CellBlock } from "./block.js";
import { CellMap } from "./geometry/cell-map.js";
import { barycentricForms, formAt, simplexFactors } from "./geometry/shape-functions.js";
import { checkMesh, type Mesh } from "./mesh.js";
import { cellMeasures } from "./summary.js";

/** How well a mesh's cells are shaped. */
export interface MeshQuality {
  /** The smallest cell's size over the largest one's, where a size is the d-th root of the measure. */
  readonly sizeRatio: number;
  /**
   * Per cell, the root of Liu and Joe's mean ratio: 1 for a regular simplex, a square, a cube or a prism of equal
   * edges, and 0 for a flat cell. Where the Jacobian varies, it is the least over the vertices.
   */
  readonly shapes: Float64Array;
  /** The least of the `shapes`. */
  readonly worstShape: number;
  /** The extremes of the angles between a cell's facets at its vertices, in degrees. Intervals have 180 for both. */
  readonly smallestAngle: number;
  /** The largest angle between two facets of a cell, in degrees. */
  readonly largestAngle: number;
}

/** The root of the mean ratio of the Jacobian QR, measured against the cell whose edges are all equal. */
function shapeOf(triangle: Float64Array, factors: readonly number[], dimension: number): number {
  let [volume, squaredNorm, start] = [1, 0, 0];
  for (const size of factors) {
    volume *= Math.sqrt(2 ** size / (size + 1));
    for (let row = 0; row < dimension; row++) {
      let sum = 0;
      for (let column = start; column < start + size; column++) {
        sum += triangle[row * dimension + column];
        squaredNorm += 2 * triangle[row * dimension + column] ** 2;
      }
      squaredNorm -= (2 * sum * sum) / (size + 1);
    }
    start += size;
  }
  for (let k = 0; k < dimension; k++) volume *= triangle[k * dimension + k];
  return volume ** (1 / dimension) * Math.sqrt(dimension / squaredNorm);
}

/** Writes the inward unit normal of a barycentric form's facet, in the frame Q. */
function facetNormal(triangle: Float64Array, form: readonly number[], normal: Float64Array): void {
  const dimension = normal.length;
  let squared = 0;
  for (let k = 0; k < dimension; k++) {
    normal[k] = form[k + 1];
    for (let row = 0; row < k; row++) normal[k] -= triangle[row * dimension + k] * normal[row];
    normal[k] /= triangle[k * dimension + k];
    squared += normal[k] ** 2;
  }
  for (let k = 0; k < dimension; k++) normal[k] /= Math.sqrt(squared);
}

function inspectBlock(
  mesh: Mesh,
  block: CellBlock,
  shapes: Float64Array,
  cosines: { least: number; most: number },
): void {
  const { cell, degree, count, offset } = block;
  const map = new CellMap(mesh, block);
  const forms = barycentricForms(cell);
  const factors = simplexFactors(cell);
  const normals = forms.map(() => new Float64Array(cell.dimension));
  const corners = cell.vertices.map((x) => ({
    at: map.shape.at(x),
    facets: forms.filter((form) => formAt(form, x) === 0),
  }));
  const samples = cell.isSimplex && degree === 1 ? [{ at: map.centre, facets: forms }] : corners;
  for (let index = 0; index < count; index++) {
    map.load(index);
    for (const { at, facets } of samples) {
      map.factorise(at);
      shapes[offset + index] = Math.min(shapes[offset + index], shapeOf(map.triangle, factors, cell.dimension));
      for (let later = 0; later < facets.length; later++) {
        facetNormal(map.triangle, facets[later], normals[later]);
        for (let earlier = 0; earlier < later; earlier++) {
          let cosine = 0;
          for (let k = 0; k < cell.dimension; k++) cosine -= normals[later][k] * normals[earlier][k];
          if (cosine < cosines.least) cosines.least = cosine;
          if (cosine > cosines.most) cosines.most = cosine;
        }
      }
    }
  }
}

/** Measures the shapes and sizes of a mesh's cells. */
export function meshQuality(mesh: Mesh): MeshQuality {
  checkMesh("meshQuality", mesh);
  if (mesh.dimension === 0)
    throw new InputError("meshQuality expects cells with a shape, but the mesh has only points.");
  const shapes = new Float64Array(mesh.cellCount).fill(1);
  const cosines = { least: 1, most: -1 };
  for (const block of mesh.blocks) inspectBlock(mesh, block, shapes, cosines);
  const measures = cellMeasures(mesh);
  const least = (values: Float64Array): number => values.reduce((a, b) => Math.min(a, b));
  const angleOf = (cosine: number): number =>
    mesh.dimension === 1 ? 180 : (Math.acos(Math.max(-1, Math.min(1, cosine))) * 180) / Math.PI;
  return {
    sizeRatio: (least(measures) / measures.reduce((a, b) => Math.max(a, b))) ** (1 / mesh.dimension),
    shapes,
    worstShape: least(shapes),
    smallestAngle: angleOf(cosines.most),
    largestAngle: angleOf(cosines.least),
  };
}
