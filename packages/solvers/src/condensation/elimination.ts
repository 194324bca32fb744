import type { FunctionSpace } from "@weakform/assembly";
import { type Scaling, scalingByRow } from "@weakform/iterative/internal";
import { type Csr, type SparseMatrix, sparseMatrix } from "@weakform/linalg";
import { checkVector, haveSamePattern, scatter } from "@weakform/linalg/internal";
import { blockOfCell, describeCell } from "@weakform/mesh/internal";
import { InputError, SolveError } from "@weakform/runtime";
import { fieldStartsOf } from "../spaces/parts.js";
import { invert } from "./invert.js";
import { type Plan, planCondensation } from "./plan.js";

/** The scales are found anew once a row has grown or shrunk by this factor. */
const DRIFT = 100;

/** Static condensation for one pattern. New values cost only a few passes over the entries. */
export class Elimination {
  /** The Schur complement on the unknowns that are kept. */
  matrix: SparseMatrix;
  private readonly plan: Plan;
  /** A copy, since the given matrix may change before a solve. */
  private readonly whole: Csr;
  /** A row for each interior unknown, from its `offsets`: that of its block's inverse, then of its response to the neighbours. */
  private readonly factors: Float64Array;
  private readonly offsets: Int32Array;
  private readonly complement: Float64Array;
  /** Scratch space: by row of the condensed matrix, a place among a group's factors and a sum; and one block. */
  private readonly slots: Int32Array;
  private readonly sums: Float64Array;
  private readonly block: Float64Array;
  private readonly pivots: Int32Array;
  private scaling: { scales: Scaling; rowSizes: Float64Array } | undefined;

  /** @param cells For each unknown to eliminate, its cell; for the others, -1. */
  constructor(
    given: SparseMatrix,
    private readonly space: FunctionSpace,
    private readonly cells: Int32Array,
  ) {
    const { rowCount, columnCount, rowStarts, columns, values } = given.toCsr();
    this.whole = {
      rowCount,
      columnCount,
      rowStarts: rowStarts.slice(),
      columns: columns.slice(),
      values: values.slice(),
    };
    this.plan = planCondensation(this.whole, cells);
    const { kept, groups, members, neighbours, pattern } = this.plan;
    this.offsets = new Int32Array(rowCount);
    let [total, largest] = [0, 0];
    for (const dof of members.items) {
      const size = members.starts[groups[dof] + 1] - members.starts[groups[dof]];
      this.offsets[dof] = total;
      total += size + neighbours.starts[groups[dof] + 1] - neighbours.starts[groups[dof]];
      largest = Math.max(largest, size);
    }
    this.factors = new Float64Array(total);
    this.complement = new Float64Array(pattern.items.length);
    this.slots = new Int32Array(kept.length);
    this.sums = new Float64Array(kept.length);
    this.block = new Float64Array(largest ** 2);
    this.pivots = new Int32Array(largest);
    this.eliminate(given);
    this.matrix = this.stored(given.blockSize);
  }

  /** By row of `matrix`, the unknown of the space. */
  get kept(): Int32Array {
    return this.plan.kept;
  }

  /** The elimination of another matrix: this one with new values, unless the pattern has changed. */
  updated(given: SparseMatrix): Elimination {
    const { rowStarts, columns, values } = given.toCsr();
    const fits = haveSamePattern({ rowStarts, columns }, this.whole);
    if (!fits) return new Elimination(given, this.space, this.cells);
    this.whole.values.set(values);
    this.eliminate(given);
    if (this.matrix.blockSize === 1) this.matrix.values.set(this.complement);
    else this.matrix = this.stored(given.blockSize);
    return this;
  }

  /** The right-hand side of the condensed system. */
  reduce(rightHandSide: Float64Array): Float64Array {
    const { rowStarts, columns, values } = this.whole;
    const { kept } = this.plan;
    const reduced = new Float64Array(kept.length);
    const inside = this.expand(reduced, rightHandSide);
    for (let k = 0; k < kept.length; k++) {
      let sum = rightHandSide[kept[k]];
      for (let entry = rowStarts[kept[k]]; entry < rowStarts[kept[k] + 1]; entry++) {
        sum -= values[entry] * inside[columns[entry]];
      }
      reduced[k] = sum;
    }
    return reduced;
  }

  /** The solution of the whole system, from the condensed one's and the whole right-hand side. */
  expand(solution: Float64Array, rightHandSide: Float64Array): Float64Array {
    const { factors, offsets } = this;
    const { kept, groups, members, neighbours } = this.plan;
    checkVector("the right-hand side", rightHandSide, groups.length);
    checkVector("the condensed solution", solution, kept.length);
    const result = new Float64Array(groups.length);
    scatter(solution, kept, result);
    for (const dof of members.items) {
      const group = groups[dof];
      let next = offsets[dof];
      for (let k = members.starts[group]; k < members.starts[group + 1]; k++) {
        result[dof] += factors[next++] * rightHandSide[members.items[k]];
      }
      for (let k = neighbours.starts[group]; k < neighbours.starts[group + 1]; k++) {
        result[dof] -= factors[next++] * solution[neighbours.items[k]];
      }
    }
    return result;
  }

  private stored(blockSize: number): SparseMatrix {
    const { starts, items } = this.plan.pattern;
    return sparseMatrix({ rowStarts: starts, columns: items, values: this.complement }, { blockSize });
  }

  private eliminate(given: SparseMatrix): void {
    const { kept, members } = this.plan;
    const scales = this.scalesOf(given);
    this.factors.fill(0);
    for (let group = 0; group + 1 < members.starts.length; group++) {
      this.invertBlock(group, scales);
      this.findResponse(group);
    }
    for (let row = 0; row < kept.length; row++) this.fillRow(row);
  }

  private scalesOf(given: SparseMatrix): Scaling {
    const { rowCount, rowStarts, values } = this.whole;
    const rowSizes = new Float64Array(rowCount);
    let isCurrent = true;
    for (let row = 0; row < rowCount; row++) {
      let size = 0;
      for (let entry = rowStarts[row]; entry < rowStarts[row + 1]; entry++) size += Math.abs(values[entry]);
      const former = this.scaling?.rowSizes[row] ?? 0;
      isCurrent &&= size <= DRIFT * former && former <= DRIFT * size;
      rowSizes[row] = size;
    }
    if (!isCurrent || !this.scaling)
      this.scaling = { scales: scalingByRow(given, fieldStartsOf(this.space)), rowSizes };
    return this.scaling.scales;
  }

  private invertBlock(group: number, scales: Scaling): void {
    const { block, factors, offsets } = this;
    const { rowStarts, columns, values } = this.whole;
    const { groups, places, members } = this.plan;
    const first = members.starts[group];
    const size = members.starts[group + 1] - first;
    for (let i = 0; i < size; i++) {
      const row = members.items[first + i];
      for (let j = 0; j < size; j++) block[i * size + j] = 0;
      for (let entry = rowStarts[row]; entry < rowStarts[row + 1]; entry++) {
        const column = columns[entry];
        if (groups[column] < 0) continue;
        const value = values[entry] / (scales.rows[row] * scales.columns[column]);
        if (groups[column] === group) block[i * size + places[column]] = value;
        else if (Math.abs(value) > 1e-14) {
          throw new InputError(
            `Static condensation needs interiors that are independent, but cell ${this.cellOf(row)} is coupled to ` +
              "a neighbour's, as by a term over dS. Name in fields only those that have no such terms, or do not condense.",
          );
        }
      }
    }
    if (!invert(block, size, this.pivots)) {
      throw new SolveError(
        `The interior unknowns of cell ${this.cellOf(members.items[first])} are not determined by those around them, so they cannot ` +
          'be condensed. Leave out a multiplier, such as a discontinuous pressure, by naming the others: fields: ["u"].',
      );
    }
    for (let i = 0; i < size; i++) {
      const row = members.items[first + i];
      for (let j = 0; j < size; j++) {
        factors[offsets[row] + j] = block[i * size + j] / (scales.columns[row] * scales.rows[members.items[first + j]]);
      }
    }
  }

  /** The inverse of a group's block, times its coupling to the neighbours. */
  private findResponse(group: number): void {
    const { factors, offsets, slots } = this;
    const { rowStarts, columns, values } = this.whole;
    const { groups, places, members, neighbours } = this.plan;
    const first = members.starts[group];
    const size = members.starts[group + 1] - first;
    for (let k = neighbours.starts[group], slot = size; k < neighbours.starts[group + 1]; k++) {
      slots[neighbours.items[k]] = slot++;
    }
    const { items } = members;
    for (let j = 0; j < size; j++) {
      const row = items[first + j];
      for (let entry = rowStarts[row], end = rowStarts[row + 1]; entry < end; entry++) {
        const value = values[entry];
        if (value === 0 || groups[columns[entry]] >= 0) continue;
        const slot = slots[places[columns[entry]]];
        for (let i = 0; i < size; i++) {
          const offset = offsets[items[first + i]];
          factors[offset + slot] += factors[offset + j] * value;
        }
      }
    }
  }

  private fillRow(row: number): void {
    const { factors, offsets, sums, complement } = this;
    const { rowStarts, columns, values } = this.whole;
    const { kept, groups, places, members, neighbours, pattern } = this.plan;
    const { starts, items } = neighbours;
    for (let entry = rowStarts[kept[row]], last = rowStarts[kept[row] + 1]; entry < last; entry++) {
      const value = values[entry];
      if (value === 0) continue;
      const column = columns[entry];
      const group = groups[column];
      if (group < 0) {
        sums[places[column]] += value;
        continue;
      }
      const shift = offsets[column] + members.starts[group + 1] - members.starts[group] - starts[group];
      for (let k = starts[group], end = starts[group + 1]; k < end; k++) sums[items[k]] -= value * factors[shift + k];
    }
    for (let k = pattern.starts[row], end = pattern.starts[row + 1]; k < end; k++) {
      const column = pattern.items[k];
      complement[k] = sums[column];
      sums[column] = 0;
    }
  }

  private cellOf(dof: number): string {
    const { mesh } = this.space;
    const block = mesh.blocks[blockOfCell(mesh.blocks, this.cells[dof])];
    return describeCell(mesh, block, this.cells[dof] - block.offset);
  }
}
