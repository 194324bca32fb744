import { type Kernel, kernel, type Operand } from "@weakform/runtime";
import { memoize, range } from "@weakform/runtime/internal";
import type { TableSet, Tabulator } from "../tables.js";
import { DOUBLE, type Frame, ROW_BYTES, SINGLE, VECTOR_OFFSETS } from "./frame.js";

/** Four rows of sums, one of input and four factors fill the vector registers of x86-64: V8 loads all factors first. */
const TALLEST_PANEL = 4;

const PARAMETERS = { table: "i32", panels: "i32", depth: "i32", input: "i32", output: "i32" } as const;

/** output = table × input, for a table stored in panels of `height` rows, each column by column. */
const panelProduct: (height: number, isDouble: boolean) => Kernel = memoize((height: number, isDouble: boolean) =>
  kernel(`contract${height}`, PARAMETERS, (k, { table, panels, depth, input, output }) => {
    const { vector, splat } = isDouble ? DOUBLE : SINGLE;
    const end = k.let("end", input.add(depth.mul(ROW_BYTES)));
    k.for("panel", 0, panels, () => {
      const sums = range(height).map(() => VECTOR_OFFSETS.map(() => k.let("sum", k.constant(vector, 0))));
      const row = k.let("row", input);
      k.while(row.ne(end), () => {
        const values = VECTOR_OFFSETS.map((offset) => k.let("value", k.load(vector, row, offset)));
        for (const [i, pair] of sums.entries()) {
          const factor = k.let("factor", k.load(splat, table, 8 * i));
          for (const [half, sum] of pair.entries()) k.set(sum, k.multiplyAdd(factor, values[half], sum));
        }
        k.increment(table, 8 * height);
        k.increment(row, ROW_BYTES);
      });
      for (const [i, pair] of sums.entries()) {
        for (const [half, sum] of pair.entries()) k.store(vector, output, sum, i * ROW_BYTES + VECTOR_OFFSETS[half]);
      }
      k.increment(output, height * ROW_BYTES);
    });
  }),
);

/** The product of a constant matrix with consecutive rows of the workspace: the kernels' one dense operation. */
export class Contraction {
  /** The rows of the result, with the padding that fills the last panel. */
  readonly outputRows: number;
  private readonly height: number;
  private readonly offset: number;

  /** @param matrix Makes the `rowCount` × `depth` matrix, row-major. Matrices with one `key` are stored once. */
  constructor(
    tables: TableSet,
    key: string,
    rowCount: number,
    private readonly depth: number,
    matrix: (tabulator: Tabulator) => Float64Array,
  ) {
    const panels = Math.ceil(rowCount / TALLEST_PANEL);
    const height = Math.ceil(rowCount / panels);
    this.height = height;
    this.outputRows = panels * height;
    this.offset = tables.add(key, this.outputRows * depth, (tabulator) => {
      const values = matrix(tabulator);
      const packed = new Float64Array(this.outputRows * depth);
      for (let row = 0; row < rowCount; row++) {
        const first = (row - (row % height)) * depth + (row % height);
        for (let column = 0; column < depth; column++) packed[first + column * height] = values[row * depth + column];
      }
      return packed;
    });
  }

  /** Multiplies the rows from `input` into those from `output`. With `lastRow`, later rows may be left out. */
  emit({ k, work, tables, precision }: Frame, input: number, output: Operand<"i32">, lastRow?: Frame["work"]): void {
    const panels = lastRow ? lastRow.div(this.height).add(1) : this.outputRows / this.height;
    const target = work.add(typeof output === "number" ? output * ROW_BYTES : output.mul(ROW_BYTES));
    const product = panelProduct(this.height, precision === DOUBLE);
    k.run(product, tables.add(this.offset), panels, this.depth, work.add(input * ROW_BYTES), target);
  }
}
