import { type Kernel, kernel } from "@weakform/runtime";
import { cached, range } from "@weakform/runtime/internal";
import type { TableSet } from "../tables.js";
import {
  type Integer,
  type Lanes,
  type Precision,
  ROW_BYTES,
  type Stage,
  VECTOR_BYTES,
  VECTOR_OFFSETS,
} from "./frame.js";
import { folded, type Mirror, mirrorOf } from "./mirror.js";

/** With up to this many inputs, both vectors of each row stay in registers. */
const MOST_PAIRED = 6;

/** A matrix applied along the middle axis of an `outer` × `from` × `inner` array of rows. */
export interface Sweep {
  readonly from: number;
  readonly to: number;
  readonly outer: number;
  readonly inner: number;
  /** Whether it adds to the output rather than overwriting it. */
  readonly adds: boolean;
}

const PARAMETERS = { table: "i32", outer: "i32", input: "i32", output: "i32" } as const;

const kernels = new Map<string, Kernel>();

function sweepKernel({ from, to, inner, adds }: Sweep, mirror: Mirror, { vector, splat }: Precision): Kernel {
  const stride = inner * ROW_BYTES;
  const halves = from <= MOST_PAIRED ? VECTOR_OFFSETS : [0];
  const evens = range(from).filter((i) => i <= mirror.inputs[i]);
  const odds = range(from).filter((i) => i > mirror.inputs[i]);
  return kernel(`sweep${from}to${to}`, PARAMETERS, (k, { table, outer, input, output }) => {
    /** The sums of mirrored inputs, in the place of the first of each pair, and their differences. */
    function foldedInputs(source: Integer): Lanes[][] {
      const values = range(from).map((i) =>
        halves.map((half) => k.let("value", k.load(vector, source, i * stride + half))),
      );
      return values.map((own, i) => {
        const other = values[mirror.inputs[i]];
        if (other === own) return own;
        return own.map((value, h) => k.let("fold", evens.includes(i) ? value.add(other[h]) : other[h].sub(value)));
      });
    }

    function partialSums(j: number, inputs: readonly number[], values: Lanes[][]): Lanes[] {
      const sums = halves.map(() => k.declare("sum", vector));
      for (const [index, i] of inputs.entries()) {
        const factor = k.let("factor", k.load(splat, table, 8 * (j * from + i)));
        for (const [h, sum] of sums.entries()) {
          k.set(sum, index > 0 ? k.multiplyAdd(factor, values[i][h], sum) : factor.mul(values[i][h]));
        }
      }
      return sums;
    }

    function line(offset: Integer): void {
      const values = foldedInputs(k.let("source", input.add(offset)));
      const target = k.let("target", output.add(offset));
      const put = (j: number, results: readonly Lanes[]): void => {
        for (const [h, result] of results.entries()) {
          if (adds) k.accumulate(target, result, j * stride + halves[h]);
          else k.store(vector, target, result, j * stride + halves[h]);
        }
      };
      for (const [j, other] of mirror.outputs.entries()) {
        if (j === other) put(j, partialSums(j, mirror.sign > 0 ? evens : odds, values));
        if (j >= other) continue;
        const [even, odd] = [evens, odds].map((inputs) => partialSums(j, inputs, values));
        put(
          j,
          even.map((sum, h) => sum.add(odd[h])),
        );
        put(
          other,
          even.map((sum, h) => (mirror.sign > 0 ? sum.sub(odd[h]) : odd[h].sub(sum))),
        );
      }
    }

    k.for("slice", 0, outer, () => {
      if (inner === 1 && halves.length > 1) line(k.constant("i32", 0));
      else k.for("offset", 0, stride, line, halves.length * VECTOR_BYTES);
      k.increment(input, from * stride);
      k.increment(output, to * stride);
    });
  });
}

/** The stage that applies a `to` × `from` matrix to the rows from `input`. Matrices with one `key` are stored once. */
export function sweepStage(
  tableSet: TableSet,
  sweep: Sweep,
  { key, matrix }: { key: string; matrix: ArrayLike<number> },
  input: number,
  output: number,
): Stage {
  const { from, to, inner, outer, adds } = sweep;
  const mirror = mirrorOf(matrix, from, to);
  const table = tableSet.add(key, from * to, () => folded(matrix, mirror));
  return ({ k, work, tables, precision }) => {
    const name = JSON.stringify([inner, adds, mirror, precision.vector]);
    const callee = cached(kernels, name, () => sweepKernel(sweep, mirror, precision));
    k.run(callee, tables.add(table), outer, work.add(input * ROW_BYTES), work.add(output * ROW_BYTES));
  };
}
