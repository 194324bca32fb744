import { InputError } from "@weakform/runtime";
import { shown } from "@weakform/runtime/internal";
import type { ReferenceCell } from "../cells/reference-cell.js";

/** Whether a list says how many times to differentiate in each direction of a cell. */
export function isDerivative(cell: ReferenceCell, derivative: readonly number[]): boolean {
  if (typeof derivative?.every !== "function" || derivative.length !== cell.dimension) return false;
  return derivative.every((times) => Number.isInteger(times) && times >= 0);
}

/** Refuses points or a derivative that do not suit the cell. An empty list asks for the values. */
export function checkTabulation(cell: ReferenceCell, points: Float64Array, derivative: readonly number[]): void {
  if (!Number.isInteger(pointCount(cell, points)) || (points.length > 0 && typeof points[0] !== "number")) {
    throw new InputError(
      `Points on a ${cell.type} are one flat array with ${cell.dimension} numbers each, but got ${points.length} entries.`,
    );
  }
  if (derivative?.length === 0 || isDerivative(cell, derivative)) return;
  const first = Array.from({ length: cell.dimension }, (_, axis) => (axis === 0 ? 1 : 0));
  throw new InputError(
    `A derivative on a ${cell.type} says how many times to differentiate in each of ${cell.dimension} directions, ` +
      `but got ${Array.isArray(derivative) ? JSON.stringify(derivative) : shown(derivative)}. ` +
      `Each call gives one derivative: [${first.join(", ")}] is the first along x. Leave it out for the values.`,
  );
}

/** The number of points in a flat array. The cell of dimension 0 has one, with no coordinates. */
export function pointCount(cell: ReferenceCell, points: ArrayLike<number>): number {
  return cell.dimension === 0 ? 1 : points.length / cell.dimension;
}
