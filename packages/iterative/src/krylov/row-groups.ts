import type { LinearOperator } from "@weakform/linalg";
import { randomVector } from "@weakform/linalg/internal";
import { cached } from "@weakform/runtime/internal";
import type { SolverContext } from "../api.js";
import { errorScales } from "../support/error-scales.js";
import { fieldIndices } from "../support/field-factors.js";

/** Rows of one field fall into different groups if their diagonal entries differ by about this factor. */
const BAND = 1e4;
/** A group is solved further if its own relative residual misses the tolerance by this factor. */
const SLACK = 10;
/** The terms by which one group acts on another cancel, as derivatives do, to about this share. */
const CANCELLED = 0.1;
const ROUND_OFF = 100 * Number.EPSILON;

/**
 * The rows of a system, sorted by field and by the size of their diagonal. In one norm of the residual, a field in large
 * units, a penalty or a stiff material can hide all error in the rest. Each group beside its own load cannot.
 */
export class RowGroups {
  /** By group of rows and then of columns, the norm of the block's action on a random vector. */
  private couplings: number[][] | undefined;

  private constructor(
    private readonly matrix: LinearOperator,
    private readonly groupOf: Int32Array,
    private readonly counts: readonly number[],
  ) {}

  /** The groups of a system, if it has several. */
  static of(matrix: LinearOperator, context: SolverContext, diagonal?: Float64Array): RowGroups | undefined {
    const fields = fieldIndices(context, matrix.rowCount);
    if (fields.length < 2 && !(diagonal && spansBands(diagonal))) return undefined;
    const fieldOf = new Int32Array(matrix.rowCount).fill(fields.length);
    for (const [field, rows] of fields.entries()) for (let k = 0; k < rows.length; k++) fieldOf[rows[k]] = field;
    const least = new Float64Array(fields.length + 1).fill(Infinity);
    for (let row = 0; diagonal && row < diagonal.length; row++) {
      least[fieldOf[row]] = Math.min(least[fieldOf[row]], Math.abs(diagonal[row]) || Infinity);
    }
    const numbers = new Map<number, number>();
    const counts: number[] = [];
    const newGroup = (): number => counts.push(0) - 1;
    const groupOf = new Int32Array(matrix.rowCount);
    // Neighbouring rows are mostly of one group.
    for (let row = 0, lastKey = -1, group = 0; row < groupOf.length; row++) {
      const ratio = Math.abs(diagonal?.[row] ?? 0) / least[fieldOf[row]];
      const key = (ratio >= BAND ? Math.floor(Math.log(ratio) / Math.log(BAND)) : 0) * least.length + fieldOf[row];
      if (key !== lastKey) group = cached(numbers, key, newGroup);
      lastKey = key;
      groupOf[row] = group;
      counts[group]++;
    }
    return counts.length > 1 ? new RowGroups(matrix, groupOf, counts) : undefined;
  }

  /** If some group is far from the tolerance, factors on the rows that make each group's own load 1. */
  weightsIfUnsolved(b: Float64Array, x: Float64Array, r: Float64Array, tolerance: number): Float64Array | undefined {
    const [loads, residuals] = [this.norms(b), this.norms(r)];
    const meets = (references: number[]): boolean =>
      residuals.every((residual, group) => residual <= SLACK * tolerance * references[group]);
    if (meets(loads)) return undefined;
    this.couplings ??= this.probe();
    const own = this.norms(x).map((size, group) => size / Math.sqrt(this.counts[group]));
    const sizes = errorScales(own, this.couplings);
    const floor = ROUND_OFF / tolerance;
    const references = this.couplings.map((row, group) =>
      row.reduce(
        (sum, entry, other) => sum + entry * sizes[other] * (other === group ? floor : CANCELLED + floor),
        loads[group],
      ),
    );
    if (meets(references)) return undefined;
    // A group on which nothing acts, like that of the Dirichlet rows, has no residual either.
    const factors = references.map((reference) => 1 / (reference || Math.max(...references)));
    return b.map((_, row) => factors[this.groupOf[row]]);
  }

  private norms(vector: Float64Array): number[] {
    const squares = new Float64Array(this.counts.length);
    for (let row = 0; row < vector.length; row++) squares[this.groupOf[row]] += vector[row] ** 2;
    return Array.from(squares, Math.sqrt);
  }

  private probe(): number[][] {
    const noise = randomVector(this.groupOf.length, 11);
    const image = new Float64Array(noise.length);
    const columns = this.counts.map((_, group) => {
      const part = noise.map((value, row) => (this.groupOf[row] === group ? value : 0));
      this.matrix.apply(part, image);
      return this.norms(image);
    });
    return columns.map((_, group) => columns.map((column) => column[group]));
  }
}

function spansBands(diagonal: Float64Array): boolean {
  let least = Infinity;
  let most = 0;
  for (let row = 0; row < diagonal.length; row++) {
    const size = Math.abs(diagonal[row]);
    if (size > most) most = size;
    if (size < least && size > 0) least = size;
  }
  return most >= BAND * least;
}
