import { type LinearOperator, SparseMatrix } from "@weakform/linalg";
import { Arena } from "@weakform/runtime";
import { type ArenaArray, Scratch } from "@weakform/runtime/internal";
import type { BlockCsr } from "./block-csr.js";

type Numbers = Int32Array | Float32Array | Float64Array;

/** An array that a kernel can take. */
export interface Placed {
  readonly address: number;
}

/** The arrays of a matrix, as a kernel takes them. */
export type PlacedBlocks = Record<"rowStarts" | "columns" | "values", Placed>;

/** The operands that stand for such arrays in a parallel loop. */
export const MATRIX_OPERANDS = { rowStarts: "i32", columns: "i32", values: "f64" } as const;

/** About the multiply-adds that a set-up spends on each row, at least. */
const WORK_PER_ROW = 20;
const LEAST_ROOM = 2 ** 30;
const LARGEST_SPARE = 2 ** 26;
const PURPOSE = "the set-up of a solver";

/** The first touch of memory takes longer than a copy, so small matrices share one bench until it is collected. */
let spare: WeakRef<Arena> | undefined;

function smallArena(): Arena {
  const arena = spare?.deref() ?? new Arena(PURPOSE);
  spare = undefined;
  return arena;
}

/**
 * Memory in which the kernels of a set-up can both read a matrix and write what they find, as a kernel sees only one.
 * A large matrix lends its own, and a small one is copied.
 */
export class Workbench {
  readonly arena: Arena;
  /** Its arrays last until the bench is released. */
  readonly scratch: Scratch;
  private readonly isBorrowed: boolean;
  private readonly isSmall: boolean;
  private placed: PlacedBlocks | undefined;

  constructor(operator: LinearOperator) {
    const own = operator instanceof SparseMatrix ? operator.storage : undefined;
    // An assembler's tables may leave so little room that a copy of the matrix alone has more.
    const isCrowded = own !== undefined && own.arena.room < LEAST_ROOM && own.arena.size > 2 * 8 * own.values.length;
    const lent = own?.arena.isShared && !isCrowded ? own.arena : undefined;
    this.isSmall = own !== undefined && !own.arena.isShared;
    this.isBorrowed = lent !== undefined;
    this.arena = lent ?? (this.isSmall ? smallArena() : new Arena(PURPOSE, WORK_PER_ROW * operator.rowCount));
    this.scratch = new Scratch(this.arena);
  }

  /** The arrays of the bench's own matrix. */
  entries(matrix: SparseMatrix): PlacedBlocks {
    this.placed ??= this.placeBlocks(matrix, this.scratch);
    return this.placed;
  }

  /** A matrix on the bench: its own arrays if they lie there, and otherwise copies. */
  placeBlocks(
    { rowStarts, columns, values }: Pick<BlockCsr, keyof PlacedBlocks>,
    scratch = this.scratch,
  ): PlacedBlocks {
    return {
      rowStarts: this.place(rowStarts, scratch),
      columns: this.place(columns, scratch),
      values: this.place(values, scratch),
    };
  }

  /** The same matrix with its arrays on the bench, where they can stay, so that later steps need not copy them. */
  adopt(matrix: BlockCsr): BlockCsr {
    const { arena, scratch } = this;
    const { rowStarts, columns, values } = matrix;
    if (!arena.isShared || arena.holds(values)) return matrix;
    const pattern = {
      rowStarts: scratch.copy(Int32Array, rowStarts).view,
      columns: scratch.copy(Int32Array, columns).view,
    };
    return { ...matrix, ...pattern, values: scratch.copy(Float64Array, values).view };
  }

  /** An array on the bench: itself if it lies there, and otherwise a copy. */
  place(array: Numbers, scratch = this.scratch): Placed {
    if (this.arena.holds(array)) return { address: array.byteOffset };
    return scratch.copy(array.constructor as Float64ArrayConstructor, array);
  }

  /** The elements of an array, in a form that later allocations leave intact. */
  read<View extends Numbers>({ view }: ArenaArray<View>): View {
    return this.arena.isShared ? view : (view.slice() as View);
  }

  /** Runs some work with scratch arrays that last only as long. */
  borrow<Result>(work: (scratch: Scratch) => Result): Result {
    const scratch = new Scratch(this.arena);
    try {
      return work(scratch);
    } finally {
      scratch.release();
    }
  }

  release(): void {
    this.scratch.release();
    if (this.isBorrowed) return;
    if (this.isSmall && this.arena.buffer.byteLength <= LARGEST_SPARE && !spare?.deref())
      spare = new WeakRef(this.arena);
    else this.arena.dispose();
  }
}

/** Runs some work on a bench of its own. */
export function withWorkbench<Result>(operator: LinearOperator, work: (bench: Workbench) => Result): Result {
  const bench = new Workbench(operator);
  try {
    return work(bench);
  } finally {
    bench.release();
  }
}
