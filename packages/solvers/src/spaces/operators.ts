import type { Constraints } from "@weakform/assembly";
import { fieldSizes } from "@weakform/iterative/internal";
import type { LinearOperator } from "@weakform/linalg";
import { randomVector } from "@weakform/linalg/internal";

/** An operator without entries, but for its diagonal. */
export interface OperatorWithDiagonal extends LinearOperator {
  diagonal(): Float64Array;
}

/** As `couplingSizes`, without entries: each field's columns show their size in their action on random numbers. */
export function probedCouplings(operator: LinearOperator, starts: readonly number[]): number[][] {
  const image = new Float64Array(operator.rowCount);
  const columns = starts.slice(1).map((end, field) => {
    operator.apply(randomVector(operator.columnCount, 11).fill(0, 0, starts[field]).fill(0, end), image);
    return fieldSizes(image, starts);
  });
  return columns.map((_, equation) => columns.map((column) => column[equation]));
}

/** An operator on one or more copies of a space, with the constrained and the held unknowns uncoupled from the rest. */
export function uncoupled(
  operator: OperatorWithDiagonal,
  constraints: Constraints,
  held?: Uint8Array,
): OperatorWithDiagonal {
  const { rowCount, columnCount } = operator;
  const size = constraints.values.length;
  const diagonal = operator.diagonal();
  const scales = diagonal.map((value) => value || 1);
  for (let start = 0; start < rowCount; start += size) {
    for (const { dofs } of constraints.groups) for (const dof of dofs) scales[start + dof] = scales[start + dofs[0]];
    for (const dof of constraints.dofs) diagonal[start + dof] = scales[start + dof];
  }
  for (let k = 0; held && k < rowCount; k++) if (held[k]) diagonal[k] = scales[k];
  const free = new Float64Array(rowCount);
  const clear = (vector: Float64Array): void => {
    for (let start = 0; start < rowCount; start += size) constraints.clear(vector.subarray(start, start + size));
    for (let k = 0; held && k < rowCount; k++) if (held[k]) vector[k] = 0;
  };
  const apply = (x: Float64Array, y: Float64Array): void => {
    free.set(x);
    clear(free);
    operator.apply(free, y);
    clear(y);
    for (let k = 0; k < rowCount; k++) y[k] += scales[k] * (x[k] - free[k]);
  };
  return { rowCount, columnCount, apply, diagonal: () => diagonal.slice() };
}
