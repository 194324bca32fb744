import type { SparseMatrix } from "@weakform/linalg";
import type { Ownership } from "@weakform/linalg/internal";
import { EntrySum } from "./entry-sum.js";
import type { Tie } from "./substitution.js";

/** D beside the diagonal. At full size it would hide from algebraic multigrid how strongly nodes on a wall are coupled. */
const SOFTNESS = 1 / 16;

/**
 * The rows of the projector P for the unknowns that are neither free nor fixed. A matrix A is constrained by
 * Pᵀ A P + (I − P)ᵀ D (I − P), with D a share of its diagonal. The first term acts on the vectors that meet the constraints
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
    return this.rows.map(({ leader }) => SOFTNESS * (largest.get(leader) || 1));
  }

  /** Constrains a rank's share of a matrix: in place if its pattern has room, and else in a copy, if that is allowed. */
  constrain(matrix: SparseMatrix, { isOwned }: Pick<Ownership, "isOwned">, mayCopy: boolean): SparseMatrix {
    const places = new Int32Array(isOwned.length).fill(-1);
    for (let k = 0; k < this.dofs.length; k++) places[this.dofs[k]] = k;
    const sum = new EntrySum(matrix);
    this.addSprings(sum, this.stiffnesses(matrix.diagonal()), isOwned);
    sum.takeOut(this.dofs, (row, column, value) => this.addProducts(sum, places, row, column, value));
    if (!mayCopy) sum.checkRoom(isOwned.length);
    return sum.result(isOwned.length);
  }

  /** Adds the terms of Pᵀ A P that come from one entry of A. */
  private addProducts(sum: EntrySum, places: Int32Array, row: number, column: number, value: number): void {
    const { starts, columns, weights } = this;
    const left = places[row];
    const right = places[column];
    if (left < 0) {
      for (let j = starts[right]; j < starts[right + 1]; j++) sum.add(row, columns[j], weights[j] * value);
      return;
    }
    for (let i = starts[left]; i < starts[left + 1]; i++) {
      const share = weights[i] * value;
      if (right < 0) sum.add(columns[i], column, share);
      else for (let j = starts[right]; j < starts[right + 1]; j++) sum.add(columns[i], columns[j], weights[j] * share);
    }
  }

  /** Adds the terms of (I − P)ᵀ D (I − P) for the rows that this rank owns. */
  private addSprings(sum: EntrySum, stiffnesses: readonly number[], isOwned: Uint8Array): void {
    for (const [k, tie] of this.rows.entries()) {
      if (!isOwned[tie.dof]) continue;
      const dofs = [...tie.columns, tie.dof];
      const weights = [...tie.weights, -1];
      for (let i = 0; i < dofs.length; i++) {
        for (let j = 0; j < dofs.length; j++) sum.add(dofs[i], dofs[j], stiffnesses[k] * weights[i] * weights[j]);
      }
    }
  }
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
