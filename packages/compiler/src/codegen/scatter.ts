import { type Kernel, type KernelBuilder, kernel, type Value } from "@weakform/runtime";
import { range } from "@weakform/runtime/internal";
import type { Sink, Slot } from "../api.js";
import type { ElementTensor, Link } from "../element-tensor.js";
import type { TableSet } from "../tables.js";
import {
  advanced,
  CHECK_ROW,
  DOUBLE,
  type Frame,
  type Integer,
  type Pointer,
  type Position,
  type Precision,
  ROW_BYTES,
  repeat,
  VECTOR_OFFSETS,
  ZERO_ROW,
} from "./frame.js";

/** A loop is written out in full if that takes no more than this many additions. */
const MOST_UNROLLED = 128;
/** The addresses of up to this many additions are kept at once. */
const MOST_DEFERRED = 16;
/** So many addresses in a vector stay in the registers of x86-64. */
const NODES_AT_ONCE = 7;

/** What every kernel for a page takes. */
export const PAGE_PARAMETERS = {
  first: "i32",
  end: "i32",
  tables: "i32",
  work: "i32",
  sources: "i32",
  targets: "i32",
  stored: "i32",
} as const;

const POSITION_BYTES = { u8: 1, u16: 2, i32: 4 };

/** The entity whose tensor is being written out. `work` points at its lane. */
interface Lane extends Frame {
  readonly entity: Integer;
  target(position: number): Integer;
}

/** What a page's kernel has to know of the kernel for one batch. */
interface BatchLayout {
  readonly tableSet: TableSet;
  readonly precision: Precision;
  readonly storedBytes: number;
  readonly storedBatch: number;
}

/** The kernel that takes a page of entities, batch by batch, from their inputs to the sink. */
export function pageKernel(
  elementTensors: Kernel,
  tensor: ElementTensor,
  sink: Sink,
  { tableSet, precision, storedBytes, storedBatch }: BatchLayout,
): Kernel {
  return kernel("assemblePage", PAGE_PARAMETERS, (k, { first, end, tables, work, sources, targets, stored }) => {
    const target = (position: number): Integer => k.load("i32", targets, 4 * position);
    const faulty = k.let("faulty", k.constant("i32", -1));
    const body = (batch: Integer): void => {
      for (const offset of VECTOR_OFFSETS) k.store("f64x2", work, 0, CHECK_ROW * ROW_BYTES + offset);
      const done = k.let("done", batch.sub(first));
      const firstLane = done.and(storedBatch - 1).mul(ROW_BYTES / storedBatch);
      const factors = stored.add(done.shiftRight(Math.log2(storedBatch)).mul(storedBytes)).add(firstLane);
      k.run(elementTensors, batch, tables, work, sources, factors);
      const next = batch.add(precision.batch);
      const lane = k.let("lane", work);
      k.for("entity", batch, k.select(next.lt(end), next, end), (entity) => {
        const frame = { k, precision, tables, stored, work: lane, entity, target };
        const isSound = k
          .load("f64", lane, CHECK_ROW * ROW_BYTES)
          .abs()
          .lt(Infinity);
        if (precision === DOUBLE) k.if(isSound.not(), () => k.set(faulty, entity));
        if (sink.kind === "dense") store(frame, new RowList(tableSet, tensor.denseRows()));
        for (const [index, link] of tensor.links.entries()) {
          if (sink.kind === "vector") addToVector(frame, link, 2 * index, tableSet);
          if (sink.kind === "matrix") addToMatrix(frame, link, 1 + 3 * index, sink, tableSet);
        }
        k.increment(lane, precision.bytes);
      });
    };
    k.for("batch", first, end, body, precision.batch);
    return faulty;
  });
}

/** The workspace rows of a sequence of entries. Unrolled code knows them; a loop looks them up in a table. */
class RowList {
  private offset: number | undefined;

  constructor(
    private readonly tableSet: TableSet,
    readonly rows: Int32Array,
  ) {}

  /** The entry that lies `step` places after `cursor`, or nothing if it is known to vanish. */
  entry(frame: Frame, cursor: Pointer, step: number): Value<"f64"> | undefined {
    const place = this.place(frame, cursor, step);
    return place && frame.k.load("f64", place.base, place.offset);
  }

  /** Where that entry lies. */
  place({ k, work, tables }: Frame, cursor: Pointer, step: number): Pointer | undefined {
    if (cursor.base === tables) {
      const row = this.rows[cursor.offset / 4 + step];
      return row === ZERO_ROW ? undefined : { base: work, offset: row * ROW_BYTES };
    }
    this.offset ??= this.tableSet.addIntegers(this.rows.map((row) => row * ROW_BYTES));
    return { base: work.add(k.load("i32", cursor.base, this.offset + cursor.offset + 4 * step)), offset: 0 };
  }

  /** The cursor `position` groups of `groupSize` entries after `from`, or after the start. */
  seek({ k, tables }: Frame, position: Position, groupSize: number, from?: Pointer): Pointer {
    return advanced(k, from ?? { base: tables, offset: 0 }, position, 4 * groupSize);
  }
}

/** The link's entries by node, and within one node by block. */
function interleaved({ blocks }: Link, tableSet: TableSet): RowList {
  const rows = new Int32Array(blocks.length * blocks[0].rows.length);
  return new RowList(
    tableSet,
    rows.map((_, index) => blocks[index % blocks.length].rows[Math.floor(index / blocks.length)]),
  );
}

/** The entity's own stretch of an array that gives `bytes` to each. */
function stretchOf({ k, entity, target }: Lane, position: number, bytes: number, name: string): Pointer {
  return { base: k.let(name, target(position).add(entity.mul(bytes))), offset: 0 };
}

function nodeNumber({ k }: Lane, nodes: Pointer, node: Position): Integer {
  const { base, offset } = advanced(k, nodes, node, 4);
  return k.load("i32", base, offset);
}

function store(lane: Lane, list: RowList): void {
  const { k } = lane;
  const { length } = list.rows;
  const output = stretchOf(lane, 0, 8 * length, "output");
  repeat(k, "entry", length, length <= MOST_UNROLLED, (entry) => {
    const { base, offset } = advanced(k, output, entry, 8);
    k.store("f64", base, list.entry(lane, list.seek(lane, entry, 1), 0) ?? 0, offset);
  });
}

function addToVector(lane: Lane, link: Link, firstTarget: number, tableSet: TableSet): void {
  const { k } = lane;
  const [{ dofCount, copies }] = link.slots;
  const list = interleaved(link, tableSet);
  const nodes = stretchOf(lane, firstTarget, 4 * dofCount, "nodes");
  const vector = k.let("vector", lane.target(firstTarget + 1));
  const { bytes } = lane.precision;
  const { length } = link.blocks;
  // As for a matrix, the addresses of several additions are found before any is made.
  const addNodes = (numbers: Pointer, cursor: Pointer, count: number): void => {
    const records = range(count).map((node) =>
      k.let("record", vector.add(nodeNumber(lane, numbers, node).mul(bytes * copies))),
    );
    for (const [node, record] of records.entries()) {
      for (const [step, block] of link.blocks.entries()) {
        const place = list.place(lane, cursor, node * length + step);
        if (place) addEntry(lane, place, { base: record, offset: bytes * block.copies[0] });
      }
    }
  };
  const [groups, rest] = [Math.floor(dofCount / NODES_AT_ONCE), dofCount % NODES_AT_ONCE];
  const addGroup = (group: Position, count: number): void =>
    addNodes(advanced(k, nodes, group, 4 * NODES_AT_ONCE), list.seek(lane, group, NODES_AT_ONCE * length), count);
  repeat(k, "group", groups, list.rows.length <= MOST_UNROLLED, (group) => addGroup(group, NODES_AT_ONCE));
  addGroup(groups, rest);
}

function addEntry({ k, precision }: Frame, from: Pointer, to: Pointer): void {
  if (precision === DOUBLE) {
    k.accumulate(to.base, k.load("f64", from.base, from.offset), to.offset);
    return;
  }
  const [term, sum] = [from, to].map(({ base, offset }) => k.load("lowFloat", base, offset));
  k.storeFloat(to.base, sum.add(term), 0, to.offset);
}

/** Calls `body` for each group of a slot, with ways to move a pointer on by groups and by the nodes before the group. */
function forEachGroup(
  k: KernelBuilder,
  { groupSizes }: Slot,
  isUnrolled: boolean,
  body: (size: number, byGroups: Mover, byNodes: Mover) => void,
): void {
  for (let first = 0, node = 0; first < groupSizes.length; ) {
    const size = groupSizes[first];
    const [firstGroup, firstNode] = [first, node];
    for (; groupSizes[first] === size; first++) node += size;
    repeat(k, "group", first - firstGroup, isUnrolled, (group) =>
      body(
        size,
        (pointer, stride) => advanced(k, advanced(k, pointer, firstGroup, stride), group, stride),
        (pointer, stride) => advanced(k, advanced(k, pointer, firstNode, stride), group, size * stride),
      ),
    );
  }
}

/** Moves a pointer on by a number of steps of `stride` bytes. */
type Mover = (pointer: Pointer, stride: number) => Pointer;

/** Blocked matrices store the copies of a pair of nodes together; others keep a plain row for each copy. */
function addToMatrix(
  lane: Lane,
  link: Link,
  firstTarget: number,
  sink: Sink & { kind: "matrix" },
  tableSet: TableSet,
): void {
  const { k } = lane;
  const { blocks } = link;
  const [test, trial] = link.slots;
  const list = interleaved(link, tableSet);
  const perRow = trial.dofCount * blocks.length;
  const positionBytes = POSITION_BYTES[sink.positions];
  const rowPositionBytes = positionBytes * trial.groupSizes.length;
  const entryBytes = sink.isBlocked ? 8 * test.copies * trial.copies : 8;
  const isUncoupled = test.leaf === trial.leaf && sink.uncoupled?.includes(test.leaf) === true;
  const nodeBytes = sink.isBlocked || isUncoupled ? entryBytes : 8 * trial.copies;
  const plainRows = sink.isBlocked ? 1 : test.copies;
  const [isUnrolled, isRowUnrolled] = [list.rows.length <= MOST_UNROLLED, perRow <= MOST_UNROLLED];

  const values = k.let("values", lane.target(0));
  const nodes = stretchOf(lane, firstTarget, 4 * test.dofCount, "nodes");
  const allPositions = stretchOf(lane, firstTarget + 1, test.groupSizes.length * rowPositionBytes, "positions");
  const rowStarts = k.let("rowStarts", lane.target(firstTarget + 2));

  // A processor that may not speculate past a store holds every load until all earlier stores have their addresses.
  // So all addresses of a small matrix are found before anything is added.
  const additions: (() => void)[] = [];
  function flush(): void {
    for (const add of additions.splice(0)) add();
  }

  function addRow(node: Integer, positions: Pointer, entries: Pointer): void {
    const starts = k.let("starts", rowStarts.add(node.mul(4 * plainRows)));
    const rows = range(plainRows).map((copy) =>
      k.let("row", values.add(k.load("i32", starts, 4 * copy).mul(entryBytes))),
    );
    forEachGroup(k, trial, isRowUnrolled, (size, byGroups, byNodes) => {
      const position = byGroups(positions, positionBytes);
      const column = k.let("column", k.load(sink.positions, position.base, position.offset).mul(entryBytes));
      const firsts = rows.map((row) => ({ base: k.let("record", row.add(column)), offset: 0 }));
      const groupEntries = byNodes(entries, 4 * blocks.length);
      repeat(k, "j", size, isRowUnrolled || size === 1, (j) => {
        const records = firsts.map((first) => advanced(k, first, j, nodeBytes));
        const cursor = list.seek(lane, j, blocks.length, groupEntries);
        for (const [step, { copies }] of blocks.entries()) {
          const value = list.entry(lane, cursor, step);
          const [record, within] = sink.isBlocked ? [records[0], copies[0] * trial.copies] : [records[copies[0]], 0];
          const entry = isUncoupled ? 0 : within + copies[1];
          if (value) additions.push(() => k.accumulate(record.base, value, record.offset + 8 * entry));
        }
        if (list.rows.length > MOST_DEFERRED) flush();
      });
    });
  }

  forEachGroup(k, test, isUnrolled, (size, byGroups, byNodes) => {
    const positions = byGroups(allPositions, rowPositionBytes);
    const [groupNodes, entries] = [byNodes(nodes, 4), byNodes(list.seek(lane, 0, 0), 4 * perRow)];
    repeat(k, "i", size, isUnrolled || size === 1, (i) =>
      addRow(nodeNumber(lane, groupNodes, i), positions, list.seek(lane, i, perRow, entries)),
    );
  });
  flush();
}
