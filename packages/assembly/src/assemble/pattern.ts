import type { SparsityPattern } from "@weakform/linalg";
import { InputError } from "@weakform/runtime";
import type { FunctionSpace } from "../spaces/function-space.js";
import { tiesOf } from "./ties.js";

/** The nodes of one leaf that each entity holds, `width` to an entity. */
export interface NodeTable {
  readonly leaf: number;
  readonly nodes: Int32Array;
  readonly width: number;
}

/** Entities that join each of their test nodes to each of their trial nodes. */
export interface Coupling {
  readonly count: number;
  readonly test: NodeTable;
  readonly trial: NodeTable;
}

/** Small whole numbers, in the narrowest array that holds them. */
export type Positions = Uint8Array | Uint16Array | Int32Array;

/** A pattern and its scatter map: for each coupling, by [entity][test node][trial node], the place within the row. */
export interface ScatterPattern extends SparsityPattern {
  readonly positions: readonly Positions[];
}

/** Rows up to this length are sorted by insertion. */
const SHORT_ROW = 96;
const MOST_ENTRIES = 2 ** 29;

/** Finds the pattern and the scatter map in one sweep over the rows. A square matrix always has its diagonal. */
export function scatterPattern(test: FunctionSpace, trial: FunctionSpace, ofForm: readonly Coupling[]): ScatterPattern {
  const couplings = test === trial ? [...ofForm, ...tiesOf(test)] : ofForm;
  const isBlocked =
    test.leaves.length === 1 && trial.leaves.length === 1 && test.leaves[0].copies === trial.leaves[0].copies;
  const blockSize = isBlocked ? test.leaves[0].copies : 1;
  const sweep = new RowSweep(trial, blockSize, couplings);
  const rowStarts = new Int32Array(test.dofCount / blockSize + 1);
  for (const [leaf, { dofMap, copies, offset }] of test.leaves.entries()) {
    const own = couplings.flatMap((coupling, index) =>
      coupling.test.leaf === leaf ? [incidence(coupling, index, dofMap.nodeCount)] : [],
    );
    const rowsPerNode = copies / blockSize;
    for (let node = 0; node < dofMap.nodeCount; node++) {
      const row = offset + node * rowsPerNode;
      sweep.findRow(node, own, test === trial ? row : -1, rowsPerNode);
      for (let copy = 0; copy < rowsPerNode; copy++) rowStarts[row + copy + 1] = sweep.appendRow();
    }
  }
  const columns = sweep.columns.subarray(0, rowStarts[rowStarts.length - 1]);
  return {
    rowCount: test.dofCount,
    columnCount: trial.dofCount,
    blockSize,
    rowStarts,
    columns,
    positions: sweep.positions.slice(0, ofForm.length),
  };
}

/** For each test node, where a coupling lists it: `places[starts[node]]` onwards, as entity × width + local node. */
interface Incidence {
  readonly coupling: number;
  readonly starts: Int32Array;
  readonly places: Int32Array;
}

function incidence({ count, test: { nodes, width } }: Coupling, coupling: number, nodeCount: number): Incidence {
  const starts = new Int32Array(nodeCount + 2);
  const places = new Int32Array(count * width);
  for (let place = 0; place < places.length; place++) starts[nodes[place] + 2]++;
  for (let node = 2; node < starts.length; node++) starts[node] += starts[node - 1];
  for (let place = 0; place < places.length; place++) places[starts[nodes[place] + 1]++] = place;
  return { coupling, starts, places };
}

/** Builds the rows one node at a time. A trial node is known by its first column. */
class RowSweep {
  columns = new Int32Array(1024);
  positions: Positions[];
  private entryCount = 0;
  private largestPosition = 255;
  /** For each coupling: the first column of its trial leaf, and the columns to a node. */
  private readonly trialLeaves: { offset: number; span: number }[];
  /** For each first column: the latest row that has it, its place in that row, and the columns to its node. */
  private readonly seenIn: Int32Array;
  private readonly placeOf: Int32Array;
  private readonly spanOf: Uint16Array;
  private readonly row: Int32Array;
  private nodeCount = 0;
  private length = 0;
  private stamp = 0;

  constructor(
    trial: FunctionSpace,
    blockSize: number,
    private readonly couplings: readonly Coupling[],
  ) {
    const columnCount = trial.dofCount / blockSize;
    const leaves = trial.leaves.map(({ offset, copies }) => ({ offset, span: copies / blockSize }));
    this.trialLeaves = couplings.map((coupling) => leaves[coupling.trial.leaf]);
    this.seenIn = new Int32Array(columnCount);
    this.placeOf = new Int32Array(columnCount);
    this.row = new Int32Array(columnCount);
    this.spanOf = new Uint16Array(columnCount);
    for (const { offset, span } of leaves) this.spanOf.fill(span, offset);
    this.positions = couplings.map(
      ({ count, test, trial }) => new Uint8Array(checked(count * test.width * trial.width, 4)),
    );
  }

  /** Finds a node's columns, and enters their places in the scatter map. `diagonal` is a column to include, or -1. */
  findRow(node: number, incidences: readonly Incidence[], diagonal: number, rowCount: number): void {
    const { row, placeOf, spanOf } = this;
    this.stamp++;
    this.nodeCount = 0;
    if (diagonal >= 0) {
      this.seenIn[diagonal] = this.stamp;
      row[this.nodeCount++] = diagonal;
    }
    for (let k = 0; k < incidences.length; k++) this.collect(node, incidences[k]);
    sortStart(row, this.nodeCount);
    this.length = 0;
    for (let k = 0; k < this.nodeCount; k++) {
      placeOf[row[k]] = this.length;
      this.length += spanOf[row[k]];
    }
    if (this.length - 1 > this.largestPosition) this.widen();
    this.reserve(this.entryCount + rowCount * this.length);
    for (let k = 0; k < incidences.length; k++) this.enter(node, incidences[k]);
  }

  /** Adds the row that was found to the pattern, and returns the number of entries so far. */
  appendRow(): number {
    const { row, spanOf, columns } = this;
    let next = this.entryCount;
    for (let k = 0; k < this.nodeCount; k++) {
      for (let column = row[k], end = column + spanOf[column]; column < end; column++) columns[next++] = column;
    }
    this.entryCount = next;
    return next;
  }

  private collect(node: number, { coupling, starts, places }: Incidence): void {
    const { row, seenIn, stamp } = this;
    const { test, trial } = this.couplings[coupling];
    const { nodes, width } = trial;
    const { offset, span } = this.trialLeaves[coupling];
    let count = this.nodeCount;
    for (let k = starts[node]; k < starts[node + 1]; k++) {
      const first = ((places[k] / test.width) | 0) * width;
      for (let j = 0; j < width; j++) {
        const column = offset + nodes[first + j] * span;
        if (seenIn[column] === stamp) continue;
        seenIn[column] = stamp;
        row[count++] = column;
      }
    }
    this.nodeCount = count;
  }

  private enter(node: number, { coupling, starts, places }: Incidence): void {
    const { placeOf } = this;
    const { test, trial } = this.couplings[coupling];
    const { nodes, width } = trial;
    const { offset, span } = this.trialLeaves[coupling];
    const positions = this.positions[coupling];
    for (let k = starts[node]; k < starts[node + 1]; k++) {
      const first = ((places[k] / test.width) | 0) * width;
      const target = places[k] * width;
      for (let j = 0; j < width; j++) positions[target + j] = placeOf[offset + nodes[first + j] * span];
    }
  }

  private widen(): void {
    const isShort = this.length <= 2 ** 16;
    this.largestPosition = isShort ? 2 ** 16 - 1 : Infinity;
    this.positions = this.positions.map((positions) =>
      isShort ? new Uint16Array(positions) : new Int32Array(positions),
    );
  }

  private reserve(count: number): void {
    if (count <= this.columns.length) return;
    const larger = new Int32Array(Math.min(MOST_ENTRIES, 2 * checked(count, 1)));
    larger.set(this.columns);
    this.columns = larger;
  }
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
