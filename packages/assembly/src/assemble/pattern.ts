import type { Slot } from "@weakform/compiler";
import type { SparsityPattern } from "@weakform/linalg";
import { InputError } from "@weakform/runtime";
import type { FunctionSpace } from "../spaces/function-space.js";

/** The nodes that each entity holds in one slot. */
export interface NodeTable {
  readonly slot: Slot;
  readonly nodes: Int32Array;
}

/** Entities that join each of their test nodes to each of their trial nodes. */
export interface Coupling {
  readonly count: number;
  readonly test: NodeTable;
  readonly trial: NodeTable;
}

/** Small whole numbers, in the narrowest array that holds them. */
export type Positions = Uint8Array | Uint16Array | Int32Array;

/** A pattern and its scatter map: for each coupling, by [entity][test group][trial group], the place within the row. */
export interface ScatterPattern extends SparsityPattern {
  readonly positions: readonly Positions[];
}

/** Rows up to this length are sorted by insertion. */
const SHORT_ROW = 96;
const MOST_ENTRIES = 2 ** 29;

/**
 * Finds the pattern and the scatter map in one sweep over the rows. It works on groups of nodes, which have one row
 * pattern and adjacent columns. A square matrix always has its diagonal.
 */
export function scatterPattern(
  test: FunctionSpace,
  trial: FunctionSpace,
  couplings: readonly Coupling[],
): ScatterPattern {
  const isBlocked =
    test.leaves.length === 1 && trial.leaves.length === 1 && test.leaves[0].copies === trial.leaves[0].copies;
  const blockSize = isBlocked ? test.leaves[0].copies : 1;
  const [heights, widths] = [test, trial].map((space) => groupSpans(space, blockSize));
  const grouped = couplings.map((coupling) => groupedCoupling(coupling, test, trial, blockSize));
  const sweep = new RowSweep(widths, grouped);
  const rowStarts = new Int32Array(heights.length + 1);
  for (const [leaf, { dofMap, copies, offset }] of test.leaves.entries()) {
    const end = offset + (dofMap.nodeCount * copies) / blockSize;
    const own = grouped.flatMap((coupling, index) =>
      couplings[index].test.slot.leaf === leaf ? [incidence(coupling, index, offset, end)] : [],
    );
    for (let row = offset; row < end; row += heights[row]) {
      const length = sweep.addRow(row - offset, own, test === trial ? row : -1);
      checked(rowStarts[row] + heights[row] * length, 1);
      for (let k = row; k < row + heights[row]; k++) rowStarts[k + 1] = rowStarts[k] + length;
    }
  }
  const columns = expanded(sweep.firstColumns(), rowStarts, heights, widths);
  return {
    rowCount: test.dofCount,
    columnCount: trial.dofCount,
    blockSize,
    rowStarts,
    columns,
    positions: sweep.positions,
  };
}

/** For the first row or column of each group of a space, how many the group has. */
function groupSpans({ leaves, dofCount }: FunctionSpace, blockSize: number): Int32Array {
  const spans = new Int32Array(dofCount / blockSize);
  for (const { dofMap, copies, offset } of leaves) {
    const span = copies / blockSize;
    spans.fill(span, offset);
    for (const [block, sizes] of dofMap.groupSizes.entries()) {
      const nodes = dofMap.cellNodes[block];
      const width = dofMap.elements[block].dofCount;
      for (let group = 0, dof = 0; group < sizes.length; dof += sizes[group++]) {
        for (let at = dof; sizes[group] > 1 && at < nodes.length; at += width)
          spans[offset + nodes[at] * span] = sizes[group] * span;
      }
    }
  }
  return spans;
}

/** By [entity][group], the first row and the first column of each group. */
interface GroupedCoupling {
  readonly count: number;
  readonly rows: Int32Array;
  readonly columns: Int32Array;
  readonly height: number;
  readonly width: number;
}

function groupedCoupling(
  { count, test, trial }: Coupling,
  testSpace: FunctionSpace,
  trialSpace: FunctionSpace,
  blockSize: number,
): GroupedCoupling {
  const firsts = ({ slot, nodes }: NodeTable, { leaves }: FunctionSpace): Int32Array => {
    const { groupSizes, dofCount, leaf } = slot;
    const { offset } = leaves[leaf];
    const span = slot.copies / blockSize;
    if (groupSizes.length === dofCount && span === 1 && offset === 0) return nodes;
    const result = new Int32Array(count * groupSizes.length);
    for (let at = 0, next = 0; next < result.length; at += groupSizes[next++ % groupSizes.length])
      result[next] = offset + nodes[at] * span;
    return result;
  };
  const [height, width] = [test, trial].map(({ slot }) => slot.groupSizes.length);
  return { count, rows: firsts(test, testSpace), columns: firsts(trial, trialSpace), height, width };
}

/** For each row of a leaf, where a coupling lists it: `places[starts[row]]` onwards, as entity × height + group. */
interface Incidence {
  readonly coupling: number;
  readonly starts: Int32Array;
  readonly places: Int32Array;
}

function incidence({ count, rows, height }: GroupedCoupling, coupling: number, first: number, end: number): Incidence {
  const starts = new Int32Array(end - first + 2);
  const places = new Int32Array(count * height);
  for (let place = 0; place < places.length; place++) starts[rows[place] - first + 2]++;
  for (let row = 2; row < starts.length; row++) starts[row] += starts[row - 1];
  for (let place = 0; place < places.length; place++) places[starts[rows[place] - first + 1]++] = place;
  return { coupling, starts, places };
}

/** Builds the rows one group at a time. A group of columns is known by its first. */
class RowSweep {
  positions: Positions[];
  private found = new Int32Array(1024);
  private foundCount = 0;
  private largestPosition = 255;
  /** For each first column: the latest row that has it, and its place in that row. */
  private readonly seenIn: Int32Array;
  private readonly placeOf: Int32Array;
  private readonly row: Int32Array;
  private stamp = 0;

  constructor(
    private readonly widths: Int32Array,
    private readonly couplings: readonly GroupedCoupling[],
  ) {
    this.seenIn = new Int32Array(widths.length);
    this.placeOf = new Int32Array(widths.length);
    this.row = new Int32Array(widths.length);
    this.positions = couplings.map(({ count, height, width }) => new Uint8Array(checked(count * height * width, 4)));
  }

  /** Finds a row, enters its places in the scatter map and returns its length. `diagonal` is a column to include, or -1. */
  addRow(index: number, incidences: readonly Incidence[], diagonal: number): number {
    const { row, placeOf, widths } = this;
    let count = 0;
    this.stamp++;
    if (diagonal >= 0) {
      this.seenIn[diagonal] = this.stamp;
      row[count++] = diagonal;
    }
    for (let k = 0; k < incidences.length; k++) count = this.collect(index, incidences[k], count);
    sortStart(row, count);
    const found = this.withRoomFor(count);
    let length = 0;
    for (let k = 0; k < count; k++) {
      found[this.foundCount + k] = row[k];
      placeOf[row[k]] = length;
      length += widths[row[k]];
    }
    this.foundCount += count;
    if (count > 0 && placeOf[row[count - 1]] > this.largestPosition) this.widen(length);
    for (let k = 0; k < incidences.length; k++) this.enter(index, incidences[k]);
    return length;
  }

  /** The first columns of the groups in each row that was added, row after row. */
  firstColumns(): Int32Array {
    return this.found.subarray(0, this.foundCount);
  }

  private collect(index: number, { coupling, starts, places }: Incidence, before: number): number {
    const { row, seenIn, stamp } = this;
    const { columns, height, width } = this.couplings[coupling];
    let count = before;
    for (let k = starts[index], end = starts[index + 1]; k < end; k++) {
      const first = ((places[k] / height) | 0) * width;
      for (let at = first; at < first + width; at++) {
        const column = columns[at];
        if (seenIn[column] === stamp) continue;
        seenIn[column] = stamp;
        row[count++] = column;
      }
    }
    return count;
  }

  private enter(index: number, { coupling, starts, places }: Incidence): void {
    const { placeOf } = this;
    const { columns, height, width } = this.couplings[coupling];
    const positions = this.positions[coupling];
    for (let k = starts[index], end = starts[index + 1]; k < end; k++) {
      const first = ((places[k] / height) | 0) * width;
      const target = places[k] * width;
      for (let j = 0; j < width; j++) positions[target + j] = placeOf[columns[first + j]];
    }
  }

  private widen(length: number): void {
    const isShort = length <= 2 ** 16;
    this.largestPosition = isShort ? 2 ** 16 - 1 : MOST_ENTRIES;
    this.positions = this.positions.map((positions) =>
      isShort ? new Uint16Array(positions) : new Int32Array(positions),
    );
  }

  private withRoomFor(count: number): Int32Array {
    if (this.foundCount + count > this.found.length) {
      const larger = new Int32Array(Math.min(MOST_ENTRIES, 4 * checked(this.foundCount + count, 1)));
      larger.set(this.found);
      this.found = larger;
    }
    return this.found;
  }
}

/** All columns of all rows, from the first column of each group in the first row of each group. */
function expanded(firsts: Int32Array, rowStarts: Int32Array, heights: Int32Array, widths: Int32Array): Int32Array {
  if (firsts.length === rowStarts[heights.length]) return firsts;
  const columns = new Int32Array(rowStarts[heights.length]);
  for (let row = 0, group = 0; row < heights.length; row += heights[row]) {
    const [start, end] = [rowStarts[row], rowStarts[row + 1]];
    let at = start;
    for (; at < end; group++) {
      for (let column = firsts[group], last = column + widths[column]; column < last; column++) columns[at++] = column;
    }
    for (const stop = rowStarts[row + heights[row]]; at < stop; at++) columns[at] = columns[at - (end - start)];
  }
  return columns;
}

function checked(count: number, allowance: number): number {
  if (count <= allowance * MOST_ENTRIES) return count;
  throw new InputError(
    "Out of memory: this matrix would not fit in the 4 GiB that one can have. Use a coarser mesh or a lower degree.",
  );
}

function sortStart(values: Int32Array, count: number): void {
  if (count > SHORT_ROW) {
    values.subarray(0, count).sort();
    return;
  }
  for (let k = 1; k < count; k++) {
    const value = values[k];
    let place = k;
    for (; place > 0 && values[place - 1] > value; place--) values[place] = values[place - 1];
    values[place] = value;
  }
}
