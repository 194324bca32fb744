import { SparseMatrix, sparseMatrixFromTriplets, sparseSum } from "@weakform/linalg";
import type { Ownership } from "@weakform/linalg/internal";
import { InputError } from "@weakform/runtime";
import type { Tie } from "./substitution.js";

type Visitor = (row: number, column: number, value: number) => void;

/**
 * The rows of the projector P for the unknowns that are neither free nor fixed. A matrix A is constrained by
 * Pᵀ A P + (I − P)ᵀ D (I − P), with D about its diagonal. The first term acts on the vectors that meet the constraints
 * and the second on the rest, so the matrix keeps its size, symmetry and scale, and its solution is the field itself.
 */
export class Ties {
  private readonly starts: Int32Array;
  private readonly columns: Int32Array;
  private readonly weights: Float64Array;
  private readonly held: Float64Array;
  readonly dofs: Int32Array;

  constructor(readonly rows: readonly Tie[]) {
    this.dofs = Int32Array.from(rows, ({ dof }) => dof);
    this.starts = new Int32Array(rows.length + 1);
    for (const [k, { columns }] of rows.entries()) this.starts[k + 1] = this.starts[k] + columns.length;
    this.columns = Int32Array.from(rows.flatMap(({ columns }) => columns));
    this.weights = Float64Array.from(rows.flatMap(({ weights }) => weights));
    this.held = new Float64Array(rows.length);
  }

  /** x ← P x. With a source, x ← P x + (I − P) source. */
  project(x: Float64Array, source?: Float64Array): void {
    const { dofs, starts, columns, weights, held } = this;
    for (let k = 0; k < dofs.length; k++) {
      let sum = source ? source[dofs[k]] : 0;
      for (let entry = starts[k]; entry < starts[k + 1]; entry++) {
        sum += weights[entry] * (x[columns[entry]] - (source ? source[columns[entry]] : 0));
      }
      held[k] = sum;
    }
    for (let k = 0; k < dofs.length; k++) x[dofs[k]] = held[k];
  }

  /** Adds (Pᵀ − I) x to `out`, which may be x itself, for the rows that this rank owns. */
  addRestriction(x: Float64Array, out: Float64Array, isOwned: Uint8Array): void {
    const { dofs, starts, columns, weights, held } = this;
    for (let k = 0; k < dofs.length; k++) held[k] = isOwned[dofs[k]] ? x[dofs[k]] : 0;
    for (let k = 0; k < dofs.length; k++) out[dofs[k]] -= held[k];
    for (let k = 0; k < dofs.length; k++) {
      for (let entry = starts[k]; entry < starts[k + 1]; entry++) out[columns[entry]] += weights[entry] * held[k];
    }
  }

  /** The entries of D, row by row. The unknowns of one entity get the same, so that D does not depend on the axes. */
  stiffnesses(diagonal: Float64Array): number[] {
    const largest = new Map<number, number>();
    for (const { dof, leader } of this.rows) {
      if (Math.abs(diagonal[dof]) >= Math.abs(largest.get(leader) ?? 0)) largest.set(leader, diagonal[dof]);
    }
    return this.rows.map(({ leader }) => largest.get(leader) || 1);
  }

  /** Constrains a rank's share of a matrix: in place if its pattern has room, and else in a copy, if that is allowed. */
  constrain(given: SparseMatrix, { isOwned }: Pick<Ownership, "isOwned">, mayCopy: boolean): SparseMatrix {
    const stiffnesses = this.stiffnesses(given.diagonal());
    const taken = this.entriesIn(given, isOwned.length);
    const forEachTerm = (visit: Visitor): void => {
      this.forEachProduct(taken, isOwned.length, visit);
      this.forEachSpring(stiffnesses, isOwned, visit);
    };
    const missing = { rows: [] as number[], columns: [] as number[] };
    forEachTerm((row, column) => {
      if (row < given.rowCount && given.indexOf(row, column) >= 0) return;
      missing.rows.push(row);
      missing.columns.push(column);
    });
    const hasRoom = missing.rows.length === 0 && given.rowCount === isOwned.length;
    if (!hasRoom && !mayCopy) {
      throw new InputError(
        `These conditions couple the unknowns ${missing.rows[0]} and ${missing.columns[0]}, but the matrix stores no ` +
          "such entry. Store an entry, zero if need be, for every two unknowns of a cell.",
      );
    }
    const matrix = hasRoom ? given : widened(given, isOwned.length, missing);
    const { values } = matrix;
    for (let k = 0; k < taken.values.length; k++) values[matrix.indexOf(taken.rows[k], taken.columns[k])] = 0;
    forEachTerm((row, column, value) => {
      values[matrix.indexOf(row, column)] += value;
    });
    return matrix;
  }

  /** By unknown, its place among the ties, or -1. */
  private places(count: number): Int32Array {
    const places = new Int32Array(count).fill(-1);
    for (let k = 0; k < this.dofs.length; k++) places[this.dofs[k]] = k;
    return places;
  }

  /** The entries in the rows and columns of tied unknowns. */
  private entriesIn({ blockSize: size, rowStarts, columns, values }: SparseMatrix, count: number): Entries {
    const places = this.places(count);
    const isTouched = new Uint8Array(rowStarts.length - 1);
    for (const dof of this.dofs) isTouched[Math.floor(dof / size)] = 1;
    const taken: Entries = { rows: [], columns: [], values: [] };
    for (let node = 0; node < isTouched.length; node++) {
      for (let block = rowStarts[node]; block < rowStarts[node + 1]; block++) {
        if (!isTouched[node] && !isTouched[columns[block]]) continue;
        for (let flat = 0; flat < size * size; flat++) {
          const row = node * size + Math.floor(flat / size);
          const column = columns[block] * size + (flat % size);
          if (places[row] < 0 && places[column] < 0) continue;
          taken.rows.push(row);
          taken.columns.push(column);
          taken.values.push(values[block * size * size + flat]);
        }
      }
    }
    return taken;
  }

  /** The terms of Pᵀ A P that come from some entries of A. */
  private forEachProduct(taken: Entries, count: number, visit: Visitor): void {
    const { starts, columns, weights } = this;
    const places = this.places(count);
    const spread = (row: number, column: number, value: number): void => {
      const tie = places[column];
      if (tie < 0) visit(row, column, value);
      else for (let k = starts[tie]; k < starts[tie + 1]; k++) visit(row, columns[k], weights[k] * value);
    };
    for (let entry = 0; entry < taken.values.length; entry++) {
      const row = taken.rows[entry];
      const column = taken.columns[entry];
      const tie = places[row];
      if (tie < 0) spread(row, column, taken.values[entry]);
      else
        for (let k = starts[tie]; k < starts[tie + 1]; k++)
          spread(columns[k], column, weights[k] * taken.values[entry]);
    }
  }

  /** The terms of (I − P)ᵀ D (I − P). Each row's owner adds them. */
  private forEachSpring(stiffnesses: readonly number[], isOwned: Uint8Array, visit: Visitor): void {
    for (const [k, tie] of this.rows.entries()) {
      if (!isOwned[tie.dof]) continue;
      const dofs = [...tie.columns, tie.dof];
      const weights = [...tie.weights, -1];
      for (let i = 0; i < dofs.length; i++) {
        for (let j = 0; j < dofs.length; j++) visit(dofs[i], dofs[j], stiffnesses[k] * weights[i] * weights[j]);
      }
    }
  }
}

interface Entries {
  readonly rows: number[];
  readonly columns: number[];
  readonly values: number[];
}

/** Ties among other numbers. Those that involve an unknown whose new number is -1 are left out. */
export function renumbered(ties: readonly Tie[], numberOf: (dof: number) => number): Tie[] {
  return ties
    .map((tie) => ({
      ...tie,
      dof: numberOf(tie.dof),
      leader: numberOf(tie.leader),
      columns: tie.columns.map(numberOf),
    }))
    .filter(({ dof, columns }) => dof >= 0 && !columns.includes(-1));
}

/** A copy of a matrix with room for more entries, and perhaps for more unknowns. */
function widened(matrix: SparseMatrix, rowCount: number, more: Omit<Entries, "values">): SparseMatrix {
  const triplets = { rowCount, ...more, values: new Float64Array(more.rows.length) };
  if (rowCount === matrix.rowCount) {
    return sparseSum(matrix, sparseMatrixFromTriplets(triplets, { blockSize: matrix.blockSize }));
  }
  const { rowStarts: given, columns, values } = matrix.toCsr();
  const rowStarts = new Int32Array(rowCount + 1).fill(columns.length);
  rowStarts.set(given);
  const padded = new SparseMatrix({ rowCount, columnCount: rowCount, blockSize: 1, rowStarts, columns });
  padded.values.set(values);
  return sparseSum(padded, sparseMatrixFromTriplets(triplets));
}
