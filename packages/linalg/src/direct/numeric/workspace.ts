import type { Arena, Kernel, LinkedKernel } from "@weakform/runtime";
import { addEntries, extendAdd, listUnknowns, locateRows, spread } from "../kernels/assembly.js";
import { clear, copy } from "../kernels/memory.js";
import { scaleColumn, takeDiagonalPivots, updateColumn } from "../kernels/panel.js";
import { type Format, PRECISIONS, type Precision, type Scalar } from "../kernels/precision.js";
import { subtractProduct } from "../kernels/product.js";
import { writeRecord } from "../kernels/record.js";

type Kernels = Record<
  | "addEntries"
  | "extendAdd"
  | "spread"
  | "takeDiagonalPivots"
  | "updateColumn"
  | "scaleColumn"
  | "subtractProduct"
  | "writeRecord"
  | "listUnknowns"
  | "locateRows"
  | "clear"
  | "copy",
  LinkedKernel
>;

/** Growing an arena is slow, and untouched memory is free. */
const GROWTH = 1.5;
const LARGEST_MARGIN = 2 ** 26;

/** The open end of an arena, which holds the stack of fronts, with the kernels that work on it. */
export class Workspace {
  /** The first address. Nothing else may be allocated in the arena afterwards. */
  readonly start: number;
  /** The precision of the fronts, and the kernels for it. `use` sets them. */
  precision: Precision = PRECISIONS.f64;
  kernels = {} as Kernels;
  /** Views of the whole arena, which `reserve` may replace. `numbers` are in the precision of the fronts. */
  numbers: Float32Array | Float64Array = new Float64Array(0);
  doubles = new Float64Array(0);
  integers = new Int32Array(0);
  private format: Format | undefined;
  private end: number;

  constructor(readonly arena: Arena) {
    this.start = arena.openEnd();
    this.end = this.start;
  }

  /** Prepares for a factorisation in some format. */
  use(format: Format): void {
    if (format === this.format) return;
    const { working, stored } = format;
    const link = (make: (scalar: Scalar) => Kernel): LinkedKernel => this.arena.link(make(working));
    this.format = format;
    this.precision = PRECISIONS[working];
    this.kernels = {
      addEntries: link(addEntries),
      extendAdd: link(extendAdd),
      spread: link(spread),
      takeDiagonalPivots: link(takeDiagonalPivots),
      updateColumn: link(updateColumn),
      scaleColumn: link(scaleColumn),
      subtractProduct: link(subtractProduct),
      writeRecord: this.arena.link(writeRecord(working, stored)),
      listUnknowns: this.arena.link(listUnknowns()),
      locateRows: this.arena.link(locateRows()),
      clear: this.arena.link(clear()),
      copy: this.arena.link(copy()),
    };
    this.renewViews();
  }

  /** Makes all addresses below `end` usable. */
  reserve(end: number): void {
    if (end <= this.end) return;
    const growth = Math.min(LARGEST_MARGIN, Math.ceil((GROWTH - 1) * (end - this.start)));
    const wanted = end > 2 ** 32 - 2 * LARGEST_MARGIN ? end : end + growth;
    this.arena.extendTo(wanted);
    this.end = wanted;
    this.renewViews();
  }

  private renewViews(): void {
    const { buffer } = this.arena;
    this.doubles = new Float64Array(buffer);
    this.integers = new Int32Array(buffer);
    this.numbers = this.precision.scalar === "f64" ? this.doubles : new Float32Array(buffer);
  }
}
