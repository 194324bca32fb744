import type { Arena, LinkedKernel } from "@weakform/runtime";
import { addEntries, extendAdd, listUnknowns, locateRows, spread } from "../kernels/assembly.js";
import { clear, copy } from "../kernels/memory.js";
import { scaleColumn, takeDiagonalPivots, updateColumn } from "../kernels/panel.js";
import { subtractProduct } from "../kernels/product.js";
import { writeRecord } from "../kernels/record.js";

const KERNELS = {
  addEntries,
  listUnknowns,
  locateRows,
  extendAdd,
  spread,
  takeDiagonalPivots,
  updateColumn,
  scaleColumn,
  subtractProduct,
  writeRecord,
  clear,
  copy,
};

/** Growing an arena is slow, and untouched memory is free. */
const GROWTH = 1.5;
const LARGEST_MARGIN = 2 ** 26;

/** The open end of an arena, which holds the stack of fronts, with the kernels that work on it. */
export class Workspace {
  readonly kernels: Record<keyof typeof KERNELS, LinkedKernel>;
  /** The first address. Nothing else may be allocated in the arena afterwards. */
  readonly start: number;
  /** Views of the whole arena, which `reserve` may replace. */
  doubles: Float64Array;
  integers: Int32Array;
  private end: number;

  constructor(readonly arena: Arena) {
    const linked = Object.entries(KERNELS).map(([name, make]) => [name, arena.link(make())]);
    this.kernels = Object.fromEntries(linked);
    this.start = arena.openEnd();
    this.end = this.start;
    this.doubles = new Float64Array(arena.buffer);
    this.integers = new Int32Array(arena.buffer);
  }

  /** Makes all addresses below `end` usable. */
  reserve(end: number): void {
    const { arena } = this;
    if (end <= this.end) return;
    const growth = Math.min(LARGEST_MARGIN, Math.ceil((GROWTH - 1) * (end - this.start)));
    const wanted = end > 2 ** 32 - 2 * LARGEST_MARGIN ? end : end + growth;
    arena.extendTo(wanted);
    this.end = wanted;
    this.doubles = new Float64Array(arena.buffer);
    this.integers = new Int32Array(arena.buffer);
  }
}
