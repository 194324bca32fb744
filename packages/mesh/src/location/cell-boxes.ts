import type { ReferenceCell } from "@weakform/elements";
import { DenseLU, DenseMatrix } from "@weakform/linalg";
import { cached, range } from "@weakform/runtime/internal";
import type { CellBlock } from "../block.js";
import { CellMap } from "../geometry/cell-map.js";
import { barycentricForms, formAt, latticePoints, simplexFactors } from "../geometry/shape-functions.js";
import type { Mesh } from "../mesh.js";

const controlMatrices = new Map<string, Float64Array>();

const factorial = (count: number): number => range(count).reduce((product, k) => product * (k + 1), 1);

/** By [control point][node], the matrix that takes a cell's nodes to its control points in the Bernstein basis. */
export function toControlPoints({ cell, degree }: CellBlock): Float64Array {
  return cached(controlMatrices, `${cell.type} ${degree}`, () => findControlMatrix(cell, degree));
}

function findControlMatrix(cell: ReferenceCell, degree: number): Float64Array {
  const forms = barycentricForms(cell);
  const points = latticePoints(cell.type, degree).map((point) => forms.map((form) => formAt(form, point)));
  const scale = factorial(degree) ** simplexFactors(cell).length;
  const bernstein = new Float64Array(points.length ** 2);
  for (const [column, peak] of points.entries()) {
    const powers = peak.map((lambda) => Math.round(degree * lambda));
    const multinomial = powers.reduce((quotient, power) => quotient / factorial(power), scale);
    for (const [row, lambdas] of points.entries()) {
      bernstein[row * points.length + column] = lambdas.reduce(
        (product, lambda, k) => product * lambda ** powers[k],
        multinomial,
      );
    }
  }
  return new DenseLU(new DenseMatrix(points.length, points.length, bernstein)).inverse().values;
}

/**
 * A box around each cell, as its lowest and highest corner, and the largest cell's size.
 * A cell lies in the convex hull of its control points, which at degree 1 are its vertices.
 * Each box is wider by `margin` times the size of its cell.
 */
export function cellBoxes(
  mesh: Pick<Mesh, "coordinates" | "geometricDimension" | "blocks" | "cellCount">,
  margin = 0,
): { boxes: Float64Array; largest: number } {
  const axes = mesh.geometricDimension;
  const boxes = new Float64Array(2 * axes * mesh.cellCount);
  let largest = 0;
  for (const block of mesh.blocks) {
    const map = new CellMap(mesh, block);
    const { offsets, origin, nodeCount } = map;
    const corners = block.cell.vertices.length;
    const weights = toControlPoints(block);
    for (let cell = 0; cell < block.count; cell++) {
      largest = Math.max(largest, map.load(cell).size);
      const start = 2 * axes * (block.offset + cell);
      for (let axis = 0; axis < axes; axis++) {
        let least = 0;
        let most = 0;
        for (let control = 1; control < nodeCount; control++) {
          let offset = control < corners ? offsets[control * axes + axis] : 0;
          for (let node = 1; control >= corners && node < nodeCount; node++) {
            offset += weights[control * nodeCount + node] * offsets[node * axes + axis];
          }
          least = Math.min(least, offset);
          most = Math.max(most, offset);
        }
        boxes[start + axis] = origin[axis] + least - map.rounding - margin * map.size;
        boxes[start + axes + axis] = origin[axis] + most + map.rounding + margin * map.size;
      }
    }
  }
  return { boxes, largest };
}
