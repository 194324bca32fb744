import type { SparseMatrix } from "@weakform/linalg";
import { Arena, type KernelBuilder, ParallelLoop, type Value } from "@weakform/runtime";
import { type ArenaArray, memoize, range } from "@weakform/runtime/internal";

/** The vectors in a panel. */
export const WIDTH = 4;

/** Four vectors, whose entries in each row lie side by side. Those that are not in use are zero. */
export type Panel = ArenaArray<Float64Array>;

/** A 4 × 4 matrix, row after row. */
export type Square = Float64Array;

const ROWS_PER_CALL = 4096;
/** About the multiply-adds that a step spends on an unknown. */
const WORK_PER_UNKNOWN = 64;
/** The sums for more rows do not fit in the registers. */
const MOST_COPIES = 3;
const HALVES = [0, 16];

function zeros(k: KernelBuilder, rows: number) {
  return range(rows).map(() => HALVES.map(() => k.let("sum", k.constant("f64x2", 0))));
}

/** Stores each range's share of aᵀ b. */
const gramLoop = memoize(
  () =>
    new ParallelLoop("gram", { a: "f64", b: "f64", shares: "f64" }, (k, { first, end, a, b, shares }) => {
      const sums = zeros(k, WIDTH);
      k.for("row", first, end, (row) => {
        const [left, right] = [a, b].map((panel) => k.let("address", panel.at(row.mul(WIDTH))));
        const halves = HALVES.map((offset) => k.let("half", k.load("f64x2", right, offset)));
        for (const [i, own] of sums.entries()) {
          const factor = k.let("factor", k.load("splat", left, 8 * i));
          for (const [half, sum] of own.entries()) k.set(sum, k.multiplyAdd(halves[half], factor, sum));
        }
      });
      const target = k.let("target", shares.at(first.div(ROWS_PER_CALL).mul(WIDTH ** 2)));
      for (const [index, sum] of sums.flat().entries()) k.store("f64x2", target, sum, 16 * index);
    }),
);

/** Sets target = source · square, or adds that to it. */
const productLoop = memoize(
  (isAdded: boolean) =>
    new ParallelLoop("panelProduct", { target: "f64", source: "f64", square: "f64" }, (k, given) => {
      const { first, end, target, source, square } = given;
      const entries = range(WIDTH).map((i) =>
        HALVES.map((offset) => k.let("entries", k.load("f64x2", square.address, 32 * i + offset))),
      );
      k.for("row", first, end, (row) => {
        const [to, from] = [target, source].map((panel) => k.let("address", panel.at(row.mul(WIDTH))));
        const sums = HALVES.map((offset) =>
          k.let("sum", isAdded ? k.load("f64x2", to, offset) : k.constant("f64x2", 0)),
        );
        for (const i of range(WIDTH)) {
          const factor = k.let("factor", k.load("splat", from, 8 * i));
          for (const [half, sum] of sums.entries()) k.set(sum, k.multiplyAdd(entries[i][half], factor, sum));
        }
        for (const [half, sum] of sums.entries()) k.store("f64x2", to, sum, HALVES[half]);
      });
    }),
);

const SPARSE = { rowStarts: "i32", columns: "i32", values: "f64", x: "f64", y: "f64" } as const;

/** y = M x, where each stored entry of M stands for so many consecutive rows and columns. */
const massLoop = memoize(
  (copies: number) =>
    new ParallelLoop("massProduct", SPARSE, (k, { first, end, rowStarts, columns, values, x, y }) => {
      k.for("node", first, end, (node) => {
        const sums = zeros(k, copies).flat();
        k.for("entry", rowStarts.get(node), rowStarts.get(node, 1), (entry: Value<"i32">) => {
          const factor = k.let("factor", k.load("splat", values.at(entry)));
          const source = k.let("source", x.at(columns.get(entry).mul(copies * WIDTH)));
          for (const [i, sum] of sums.entries())
            k.set(sum, k.multiplyAdd(k.load("f64x2", source, 16 * i), factor, sum));
        });
        const target = k.let("target", y.at(node.mul(copies * WIDTH)));
        for (const [i, sum] of sums.entries()) k.store("f64x2", target, sum, 16 * i);
      });
    }),
);

/** The vectors of an eigensolver. They are kept four together, so that one pass through memory does four times the work. */
export class Panels {
  private readonly arena: Arena;
  private readonly length: number;
  private readonly shares: Panel;
  private readonly square: Panel;
  private readonly mass: ReturnType<typeof withoutZeros>;
  private readonly spare: Panel[] = [];
  private readonly zeros: Float64Array;

  constructor(mass: SparseMatrix) {
    this.length = mass.rowCount;
    this.zeros = new Float64Array(this.length);
    this.arena = new Arena("the vectors of the eigensolver", WORK_PER_UNKNOWN * this.length);
    this.shares = this.arena.allocate(Float64Array, WIDTH ** 2 * Math.ceil(this.length / ROWS_PER_CALL));
    this.square = this.arena.allocate(Float64Array, WIDTH ** 2);
    this.mass = withoutZeros(mass, this.arena);
  }

  /** A panel that may hold anything. */
  take(): Panel {
    return this.spare.pop() ?? this.arena.allocate(Float64Array, WIDTH * this.length);
  }

  giveBack(panels: readonly Panel[]): void {
    this.spare.push(...panels);
  }

  /** A panel of up to four vectors. */
  of(vectors: readonly Float64Array[], panel = this.take()): Panel {
    const [a, b, c, d] = range(WIDTH).map((column) => vectors[column] ?? this.zeros);
    interleave(a, b, c, d, panel.view);
    return panel;
  }

  /** One of a panel's vectors. */
  column(panel: Panel, column: number, vector: Float64Array = new Float64Array(this.length)): Float64Array {
    extract(panel.view, column, vector);
    return vector;
  }

  /** The largest of xᵀ D x for a panel's vectors x, where D is diagonal. */
  largestForm(panel: Panel, diagonal: Float64Array): number {
    const sums = new Float64Array(WIDTH);
    addForms(panel.view, diagonal, sums);
    return Math.max(...sums);
  }

  /** aᵀ b. */
  gram(a: Panel, b: Panel): Square {
    gramLoop().run(this.arena, this.length, { a, b, shares: this.shares }, ROWS_PER_CALL);
    const sums = new Float64Array(WIDTH ** 2);
    const shares = this.shares.view;
    for (let at = 0; at < shares.length; at++) sums[at % sums.length] += shares[at];
    return sums;
  }

  /** target = source · square, or with `isAdded` target += source · square. The two panels may be one. */
  multiply(target: Panel, source: Panel, square: Square, isAdded = false): void {
    this.square.view.set(square);
    productLoop(isAdded).run(this.arena, this.length, { target, source, square: this.square }, ROWS_PER_CALL);
  }

  /** A new panel with up to four combinations of the vectors of some panels. Each has a weight for every vector. */
  combine(panels: readonly Panel[], combinations: readonly ArrayLike<number>[]): Panel {
    const target = this.take();
    for (const [index, source] of panels.entries()) {
      const square = squareOf((i, j) => combinations[j]?.[WIDTH * index + i] ?? 0);
      this.multiply(target, source, square, index > 0);
    }
    return target;
  }

  /** y = M x. */
  applyMass(x: Panel, y: Panel): void {
    const { copies, ...arrays } = this.mass;
    massLoop(copies).run(this.arena, this.length / copies, { ...arrays, x, y }, ROWS_PER_CALL / WIDTH);
  }

  dispose(): void {
    this.arena.dispose();
  }
}

function interleave(a: Float64Array, b: Float64Array, c: Float64Array, d: Float64Array, panel: Float64Array): void {
  for (let row = 0, at = 0; row < a.length; row++) {
    panel[at++] = a[row];
    panel[at++] = b[row];
    panel[at++] = c[row];
    panel[at++] = d[row];
  }
}

function extract(panel: Float64Array, column: number, vector: Float64Array): void {
  for (let row = 0, at = column; row < vector.length; row++, at += WIDTH) vector[row] = panel[at];
}

function addForms(panel: Float64Array, diagonal: Float64Array, sums: Float64Array): void {
  for (let at = 0; at < panel.length; at++) sums[at & 3] += diagonal[at >> 2] * panel[at] * panel[at];
}

/** The square with the given entries. */
export function squareOf(entry: (row: number, column: number) => number): Square {
  const square = new Float64Array(WIDTH ** 2);
  for (let at = 0; at < square.length; at++) square[at] = entry(Math.floor(at / WIDTH), at % WIDTH);
  return square;
}

/** A list in groups that each fill a panel. */
export function inFours<Item>(items: readonly Item[]): Item[][] {
  return range(Math.ceil(items.length / WIDTH)).map((group) => items.slice(WIDTH * group, WIDTH * (group + 1)));
}

/** The mass of a vector field mostly repeats one number down the diagonal of each block. Only that number is then kept. */
function withoutZeros(mass: SparseMatrix, arena: Arena) {
  const { blockSize: size, rowCount } = mass;
  const copies = size <= MOST_COPIES && hasScalarBlocks(mass.values, size) ? size : 1;
  // Room that stays empty is never touched, and costs nothing.
  const capacity = mass.values.length / copies ** 2;
  const rowStarts = arena.allocate(Int32Array, rowCount / copies + 1);
  const columns = arena.allocate(Int32Array, capacity);
  const values = arena.allocate(Float64Array, capacity);
  const [ownStarts, ownColumns, ownValues] = [rowStarts.view, columns.view, values.view];
  const { rowStarts: starts, columns: blockColumns, values: entries } = mass;
  const rest = size / copies;
  let count = 0;
  for (let row = 0; row < rowCount / copies; row++) {
    const node = Math.floor(row / rest);
    const offset = (row % rest) * size;
    for (let block = starts[node], end = starts[node + 1]; block < end; block++) {
      for (let j = 0; j < rest; j++) {
        const value = entries[block * size * size + offset + j];
        if (value === 0) continue;
        ownColumns[count] = blockColumns[block] * rest + j;
        ownValues[count++] = value;
      }
    }
    ownStarts[row + 1] = count;
  }
  return { copies, rowStarts, columns, values };
}

function hasScalarBlocks(values: Float64Array, size: number): boolean {
  for (let first = 0; first < values.length && size > 1; first += size * size) {
    for (let i = 0; i < size; i++) {
      for (let j = 0; j < size; j++) if (values[first + i * size + j] !== (i === j ? values[first] : 0)) return false;
    }
  }
  return true;
}
