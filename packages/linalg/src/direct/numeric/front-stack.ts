import type { Arena } from "@weakform/runtime";
import type { ArenaArray } from "@weakform/runtime/internal";
import { SPILL_BYTES } from "../kernels/precision.js";
import type { AssemblyTree } from "../symbolic/assembly-tree.js";
import type { Panel } from "./panel.js";
import type { Scales, StoredMatrix } from "./stored-matrix.js";
import { Workspace } from "./workspace.js";

/** What a front leaves for its parent. Its first rows and columns are its delayed pivots. */
interface Contribution {
  /** The address of its triangles. */
  readonly address: number;
  readonly size: number;
  readonly delayedRows: Int32Array;
  readonly delayedColumns: Int32Array;
  /** The address of the unknowns of its other rows. */
  readonly border: number;
}

const NOTHING = new Int32Array(0);
/** From this size on, a child is added in place, which is slower, if that keeps the stack from a new peak. */
const LARGE_CHILD = 100;

/** Assembles fronts in postorder, above a stack of the contributions that await their parents. */
export class FrontStack {
  readonly space: Workspace;
  private readonly unknowns: ArenaArray<Int32Array>;
  /** The place of each unknown in the present front. */
  private readonly places: ArenaArray<Int32Array>;
  /** The byte offset of each row of a child, in a column of the present front. */
  private readonly offsets: ArenaArray<Int32Array>;
  private readonly rowScales: ArenaArray<Float64Array>;
  private readonly columnScales: ArenaArray<Float64Array>;
  private readonly stack: Contribution[] = [];
  private top = 0;
  private highWater = 0;
  private sides = 1;
  /** The parameters in `MATRIX`, which depend on whether the present values are symmetric. */
  private entries: readonly number[] = [];

  constructor(
    private readonly matrix: StoredMatrix,
    private readonly tree: Omit<AssemblyTree, "unknowns">,
    unknowns: Int32Array,
    arena: Arena,
  ) {
    this.unknowns = arena.copy(Int32Array, unknowns);
    this.places = arena.allocate(Int32Array, matrix.size);
    this.offsets = arena.allocate(Int32Array, matrix.size);
    this.rowScales = arena.allocate(Float64Array, matrix.size);
    this.columnScales = arena.allocate(Float64Array, matrix.size);
    this.space = new Workspace(arena);
  }

  /** The addresses of the fronts' unknowns, of the matrix and of its scales. */
  get addresses(): number[] {
    return [this.unknowns.address, ...this.entries, this.rowScales.address, this.columnScales.address];
  }

  /** Prepares for fronts of the scaled matrix, each with `sides` triangles. */
  reset(scales: Scales, sides: number): void {
    this.rowScales.view.set(scales.rows);
    this.columnScales.view.set(scales.columns);
    this.sides = sides;
    this.entries = this.matrix.addresses;
    this.stack.length = 0;
    this.top = this.space.start;
    this.highWater = 0;
  }

  /** Builds a front from its children and the matrix, and opens the panel on it. Delayed pivots come first in it. */
  assemble(front: number, panel: Panel): void {
    const { tree, space, stack, sides } = this;
    const firstChild = stack.length - tree.childCounts[front];
    let delayed = 0;
    for (let child = firstChild; child < stack.length; child++) delayed += stack[child].delayedRows.length;
    const size = delayed + tree.starts[front + 1] - tree.starts[front];
    const candidates = delayed + tree.pivotCounts[front];
    const sideBytes = alignToLine(this.space.precision.triangleBytes(size) + SPILL_BYTES);
    const last = firstChild < stack.length ? stack[stack.length - 1] : undefined;
    const isInPlace = last !== undefined && last.size >= LARGE_CHILD && this.top + sides * sideBytes > this.highWater;
    const lower = isInPlace ? last.address : this.top;
    const upper = lower + (sides - 1) * sideBytes;
    const rows = upper + sideBytes;
    const columns = rows + (sides - 1) * alignToLine(4 * size);
    this.highWater = Math.max(this.highWater, rows);
    panel.lower = lower;
    panel.upper = upper;
    panel.rows = rows;
    panel.columns = columns;
    panel.open(size, candidates, columns + alignToLine(4 * size));

    const places = this.places.address;
    space.kernels.clear(this.top, rows);
    space.kernels.listUnknowns(this.unknowns.address + 4 * tree.starts[front], delayed, size, rows, columns, places);
    for (let index = stack.length - 1, place = delayed; index >= firstChild; index--) {
      const child = stack[index];
      place -= child.delayedRows.length;
      this.addChild(child, place, panel, isInPlace && child === last);
      this.top = child.address;
    }
    stack.length = firstChild;
    const [rowStarts, entryColumns, inRows, inColumns, blockSize] = this.entries;
    // biome-ignore format: one line for the front and one for the matrix
    space.kernels.addEntries(
      lower, upper, size, rows, delayed, candidates, places,
      rowStarts, entryColumns, inRows, inColumns, blockSize, this.rowScales.address, this.columnScales.address,
    );
  }

  /** Moves the last front, newly assembled, down over what its children took. */
  settle(panel: Panel): void {
    const { lower, multipliers: end } = panel;
    const drop = lower - this.top;
    if (drop === 0) return;
    this.space.kernels.copy(this.top, lower, end - lower);
    panel.lower -= drop;
    panel.upper -= drop;
    panel.rows -= drop;
    panel.columns -= drop;
    panel.open(panel.size, panel.candidates, end - drop);
  }

  /** Moves what the panel has left of a front down to the top of the stack. */
  push(front: number, { size, candidates, rows, columns, lower, upper }: Panel): void {
    if (size === 0) return;
    const { integers } = this.space;
    const delayedRows = candidates > 0 ? integers.slice(rows >>> 2, (rows >>> 2) + candidates) : NOTHING;
    const delayedColumns = candidates > 0 ? integers.slice(columns >>> 2, (columns >>> 2) + candidates) : NOTHING;
    this.place(front, lower, upper, size, delayedRows, delayedColumns);
  }

  /** Copies to the top of the stack the contribution of a front that was factorised elsewhere, and delayed no pivot. */
  adopt(front: number, source: number): void {
    const { starts, pivotCounts } = this.tree;
    const size = starts[front + 1] - starts[front] - pivotCounts[front];
    this.space.reserve(this.top + this.sides * this.space.precision.triangleBytes(size));
    this.place(front, source, source + this.space.precision.triangleBytes(size), size, NOTHING, NOTHING);
  }

  private place(
    front: number,
    lower: number,
    upper: number,
    size: number,
    delayedRows: Int32Array,
    delayedColumns: Int32Array,
  ): void {
    const { top: address, tree } = this;
    const { copy } = this.space.kernels;
    const bytes = this.space.precision.triangleBytes(size);
    copy(address, lower, bytes);
    if (this.sides === 2) copy(address + bytes, upper, bytes);
    const border = this.unknowns.address + 4 * (tree.starts[front] + tree.pivotCounts[front]);
    this.stack.push({ address, size, delayedRows, delayedColumns, border });
    this.top = address + this.sides * bytes;
  }

  private addChild(child: Contribution, firstDelayed: number, panel: Panel, isInPlace: boolean): void {
    const { kernels, integers, precision } = this.space;
    const offsets = this.offsets.address;
    const delayed = child.delayedRows.length;
    kernels.locateRows(child.border, child.size, delayed, firstDelayed, this.places.address, offsets, precision.shift);
    if (delayed > 0) {
      integers.set(child.delayedRows, (panel.rows >>> 2) + firstDelayed);
      integers.set(child.delayedColumns, (panel.columns >>> 2) + firstDelayed);
    }
    for (let side = this.sides - 1; side >= 0; side--) {
      const source = child.address + side * precision.triangleBytes(child.size);
      const target = side === 0 ? panel.lower : panel.upper;
      if (isInPlace) kernels.spread(source, child.size, target, panel.size, offsets);
      else kernels.extendAdd(source, child.size, target, panel.size, offsets);
    }
  }
}

function alignToLine(bytes: number): number {
  return 64 * Math.ceil(bytes / 64);
}
