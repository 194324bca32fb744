import { range } from "@weakform/runtime/internal";

/**
 * How a matrix on the interval answers to the interval's reflection: M[outputs[j]][inputs[i]] = sign × M[j][i]. Sums and
 * differences of mirrored inputs then give two outputs for the price of one. This is the even-odd decomposition.
 */
export interface Mirror {
  readonly inputs: readonly number[];
  readonly outputs: readonly number[];
  readonly sign: number;
}

/** With fewer inputs or outputs, the sums and differences cost what they save. */
const LEAST_FOLDED = 3;
/** The search for mirror images is quadratic, so it is left to tables of one argument. */
const MOST_FOLDED = 32;
const ROUND_OFF = 2e-14;

/** The symmetry of a `to` × `from` matrix that has symmetric points along one axis. Failing any, each index is its own image. */
export function mirrorOf(matrix: ArrayLike<number>, from: number, to: number): Mirror {
  const none = { inputs: range(from), outputs: range(to), sign: 1 };
  if (Math.min(from, to) < LEAST_FOLDED || Math.max(from, to) > MOST_FOLDED) return none;
  const rows = range(to).map((j) => range(from).map((i) => matrix[j * from + i]));
  const columns = range(from).map((i) => rows.map((row) => row[i]));
  for (const sign of [1, -1]) {
    const [outputs, inputs] = [imagesAmong(rows, sign), imagesAmong(columns, sign)];
    if (outputs) return { inputs: range(from).reverse(), outputs, sign };
    if (inputs?.some((image, i) => image !== i)) return { inputs, outputs: range(to).reverse(), sign };
  }
  return none;
}

/** For each line, the one that is its reverse times a sign, if the lines pair off so. */
function imagesAmong(lines: readonly number[][], sign: number): number[] | undefined {
  const tolerance = ROUND_OFF * Math.max(...lines.flat().map(Math.abs));
  const images = lines.map((line) =>
    lines.findIndex((other) =>
      other.every((entry, k) => Math.abs(entry - sign * line[line.length - 1 - k]) <= tolerance),
    ),
  );
  return images.every((image, index) => images[image] === index) ? images : undefined;
}

/** The factors on the sums of mirrored inputs, in the place of the first of each pair, and on their differences. */
export function folded(matrix: ArrayLike<number>, { inputs }: Mirror): Float64Array {
  return Float64Array.from(matrix, (entry, flat) => {
    const i = flat % inputs.length;
    const other = matrix[flat - i + inputs[i]];
    return i <= inputs[i] ? (entry + other) / 2 : (other - entry) / 2;
  });
}
