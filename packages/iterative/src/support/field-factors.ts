import type { LinearOperator } from "@weakform/linalg";
import { gather, type Ownership } from "@weakform/linalg/internal";
import type { SolverContext } from "../api.js";
import { checkIndices } from "./checks.js";
import { scalingByField } from "./scaling.js";

/** Factors on the rows and on the columns that free a system of its fields' units. They are constant on each field. */
export interface FieldFactors {
  readonly equations: Float64Array;
  readonly unknowns: Float64Array;
}

/** The factors of a system whose context names several fields. They are 1 on the first row. */
export function fieldFactors(
  matrix: LinearOperator,
  context: SolverContext,
  ownership?: Ownership,
): FieldFactors | undefined {
  const fields = fieldIndices(context, matrix.rowCount);
  if (fields.length < 2) return undefined;
  const numbers = new Float64Array(matrix.rowCount).fill(fields.length);
  for (const [field, rows] of fields.entries()) for (let k = 0; k < rows.length; k++) numbers[rows[k]] = field;
  ownership?.update(numbers);
  const fieldCount = fields.length + Number(numbers.includes(fields.length));
  const fieldOf = new Int32Array(numbers);
  const { rows, columns } = scalingByField({ matrix, fieldOf, fieldCount, ownership });
  const spread = (sizes: Float64Array): Float64Array =>
    gather(
      sizes.map((size) => sizes[numbers[0]] / size),
      fieldOf,
    );
  if (!context.symmetric) return { equations: spread(rows), unknowns: spread(columns) };
  const factors = spread(rows.map((size, field) => Math.sqrt(size * columns[field])));
  return { equations: factors, unknowns: factors };
}

/**
 * A factor for each row that makes the residuals of different fields comparable: without it, the choice of units
 * could hide one field's error behind another's.
 */
export function fieldWeights(matrix: LinearOperator, context: SolverContext): Float64Array | undefined {
  return fieldFactors(matrix, context)?.equations;
}

/** The rows of each field of a system that has several. */
export function fieldIndices({ fields = {} }: SolverContext, size: number): Int32Array[] {
  const sets = Object.entries(fields);
  if (sets.length < 2) return [];
  return sets.map(([name, field]) => {
    const indices = "indices" in field ? field.indices : field;
    checkIndices(`field "${name}"`, indices, size);
    return indices instanceof Int32Array ? indices : Int32Array.from(indices);
  });
}
