import { referenceCell } from "@weakform/elements";
import type { CellBlock } from "../block.js";
import { CellMap } from "../geometry/cell-map.js";
import { latticePoints, ShapeFunctions, simplexFactors, simplexType } from "../geometry/shape-functions.js";
import type { Mesh } from "../mesh.js";

/** Covers what sampling misses of the Lebesgue function's peaks. */
const SAMPLING_MARGIN = 1.25;

/** A bound on Σ |φ| over a block's reference cell. */
function lebesgueBound({ cell, degree }: CellBlock): number {
  let bound = SAMPLING_MARGIN;
  for (const dimension of simplexFactors(cell)) {
    const shape = new ShapeFunctions(referenceCell(simplexType(dimension)), degree);
    let most = 1;
    for (const point of latticePoints(shape.cell.type, 3 * degree)) {
      most = Math.max(
        most,
        shape.moveTo(point).values.reduce((sum, value) => sum + Math.abs(value), 0),
      );
    }
    bound *= most;
  }
  return bound;
}

/**
 * A box around each cell, as its lowest and highest corner, and the largest cell's size. A cell is its map of degree 1,
 * which stays in the box of its vertices, plus the interpolant of its other nodes' departures from that map.
 */
export function cellBoxes(mesh: Mesh): { boxes: Float64Array; largest: number } {
  const axes = mesh.geometricDimension;
  const boxes = new Float64Array(2 * axes * mesh.cellCount);
  let largest = 0;
  for (const block of mesh.blocks) {
    const map = new CellMap(mesh, block);
    const { offsets, origin } = map;
    const corners = block.cell.vertices.length;
    const linear = new ShapeFunctions(block.cell, 1);
    const weights = latticePoints(block.cell.type, block.degree).map((point) => linear.at(point).values);
    const lebesgue = block.degree > 1 ? lebesgueBound(block) : 1;
    for (let cell = 0; cell < block.count; cell++) {
      largest = Math.max(largest, map.load(cell).size);
      const start = 2 * axes * (block.offset + cell);
      for (let axis = 0; axis < axes; axis++) {
        let least = 0;
        let most = 0;
        for (let k = 1; k < corners; k++) {
          least = Math.min(least, offsets[k * axes + axis]);
          most = Math.max(most, offsets[k * axes + axis]);
        }
        let bulge = 0;
        for (let node = corners; node < weights.length; node++) {
          let departure = offsets[node * axes + axis];
          for (let k = 1; k < corners; k++) departure -= weights[node][k] * offsets[k * axes + axis];
          bulge = Math.max(bulge, Math.abs(departure));
        }
        const margin = lebesgue * bulge + map.rounding;
        boxes[start + axis] = origin[axis] + least - margin;
        boxes[start + axes + axis] = origin[axis] + most + margin;
      }
    }
  }
  return { boxes, largest };
}
