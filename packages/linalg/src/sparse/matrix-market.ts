import { InputError } from "@weakform/runtime";
import { checkedBlockSize, type SparseMatrixOptions, sparseMatrixFromTriplets } from "./construct.js";
import type { SparseMatrix } from "./sparse-matrix.js";

const DECIMAL = /^[+-]?(\d+\.?\d*|\.\d+)([ed][+-]?\d+)?$/i;
const MIRROR_FACTORS = new Map([
  ["general", 0],
  ["symmetric", 1],
  ["hermitian", 1],
  ["skew-symmetric", -1],
]);

/**
 * Reads a real, integer or pattern matrix in the Matrix Market format, coordinate or array, with any symmetry.
 * Repeated entries are summed.
 * @param contents The file's text, or its bytes in UTF-8 or UTF-16.
 */
export function parseMatrixMarket(contents: string | Uint8Array, options: SparseMatrixOptions = {}): SparseMatrix {
  const lines = new Lines(decode(contents));
  const { isArray, isPattern, mirror } = readBanner(lines);
  const sizes = lines.numbers(isArray ? ["rows", "columns"] : ["rows", "columns", "entries"]);
  const [rowCount, columnCount] = sizes;
  if (!sizes.every((size) => Number.isInteger(size) && size >= 0)) lines.fail("whole numbers as sizes");
  if (mirror !== 0 && rowCount !== columnCount) lines.fail("a square matrix, as the banner names a symmetry");
  checkedBlockSize("parseMatrixMarket", rowCount, columnCount, options);

  const [rows, columns, values]: number[][] = [[], [], []];
  const add = (row: number, column: number, value: number): void => {
    rows.push(row);
    columns.push(column);
    values.push(value);
  };
  const addMirrored = (row: number, column: number, value: number): void => {
    add(row, column, value);
    if (mirror !== 0 && row !== column) add(column, row, mirror * value);
  };
  if (isArray) {
    for (let column = 0; column < columnCount; column++) {
      const firstRow = mirror === 0 ? 0 : column + (mirror < 0 ? 1 : 0);
      for (let row = firstRow; row < rowCount; row++) {
        const [value] = lines.numbers(["value"]);
        if (value !== 0) addMirrored(row, column, value);
      }
    }
  } else {
    const names = isPattern ? ["row", "column"] : ["row", "column", "value"];
    let side = 0;
    for (let entry = 0; entry < sizes[2]; entry++) {
      const [row, column, value = 1] = lines.numbers(names);
      if (!isIndex(row, rowCount) || !isIndex(column, columnCount)) {
        lines.fail(`a row from 1 to ${rowCount} and a column from 1 to ${columnCount}`);
      }
      side ||= Math.sign(row - column);
      if (mirror !== 0 && side * (row - column) < 0) lines.fail('one triangle only, or "general" in the banner');
      if (mirror < 0 && row === column && value !== 0) lines.fail("a zero diagonal in a skew-symmetric matrix");
      addMirrored(row - 1, column - 1, value);
    }
  }
  if (lines.nextData() !== undefined) lines.fail("no more entries than the line of sizes announces");
  return sparseMatrixFromTriplets({ rowCount, columnCount, rows, columns, values }, options);
}

/** The matrix as Matrix Market text (coordinate, real, general), from which every value is read back exactly. */
export function formatMatrixMarket(matrix: SparseMatrix): string {
  const { rowCount, columnCount, rowStarts, columns, values } = matrix.toCsr();
  const parts = [`%%MatrixMarket matrix coordinate real general\n${rowCount} ${columnCount} ${values.length}\n`];
  for (let row = 0; row < rowCount; row++) {
    const lines: string[] = [];
    for (let entry = rowStarts[row]; entry < rowStarts[row + 1]; entry++) {
      lines.push(`${row + 1} ${columns[entry] + 1} ${values[entry]}\n`);
    }
    parts.push(lines.join(""));
  }
  return parts.join("");
}

function isIndex(index: number, count: number): boolean {
  return Number.isInteger(index) && index >= 1 && index <= count;
}

function decode(contents: string | Uint8Array): string {
  if (typeof contents === "string") return contents;
  if (!(contents instanceof Uint8Array)) throw new InputError("Expected the text or bytes of a Matrix Market file.");
  const [first, second] = contents;
  if (first === 0x1f && second === 0x8b) {
    throw new InputError("Expected a Matrix Market file, but got gzip data. Decompress it first.");
  }
  if (first === 0xff || second === 0) return new TextDecoder("utf-16le").decode(contents);
  return new TextDecoder(first === 0xfe || first === 0 ? "utf-16be" : "utf-8").decode(contents);
}

function readBanner(lines: Lines): { isArray: boolean; isPattern: boolean; mirror: number } {
  const [mark, object, format, field, symmetry] = (lines.next() ?? "").toLowerCase().split(/\s+/);
  const mirror = MIRROR_FACTORS.get(symmetry);
  const isKnown = /^%%?matrixmarket$/.test(mark) && object === "matrix" && ["coordinate", "array"].includes(format);
  if (!isKnown || mirror === undefined) {
    return lines.fail('a banner such as "%%MatrixMarket matrix coordinate real general"');
  }
  const fields = format === "array" ? ["real", "double", "integer"] : ["real", "double", "integer", "pattern"];
  if (!fields.includes(field)) lines.fail(`entries of one of the kinds ${fields.join(", ")}`);
  return { isArray: format === "array", isPattern: field === "pattern", mirror };
}

/** Hands out the lines of a text that are not blank, and remembers the last for messages. */
class Lines {
  private readonly pattern = /([^\r\n]*)(?:\r*\n|\r|$)/y;
  private lineNumber = 0;
  private line: string | undefined;

  constructor(private readonly text: string) {}

  next(): string | undefined {
    do {
      this.line = this.pattern.lastIndex < this.text.length ? this.pattern.exec(this.text)?.[1].trim() : undefined;
      this.lineNumber++;
    } while (this.line === "");
    return this.line;
  }

  nextData(): string | undefined {
    while (this.next()?.startsWith("%"));
    return this.line;
  }

  numbers(names: readonly string[]): number[] {
    const words = this.nextData()?.split(/\s+/) ?? [];
    const numbers = words.map((word) => (DECIMAL.test(word) ? Number(word.replace(/d/i, "e")) : Number.NaN));
    if (numbers.length !== names.length || !numbers.every(Number.isFinite)) {
      this.fail(`"${names.join(" ")}" as finite numbers, with spaces between and a point for decimals`);
    }
    return numbers;
  }

  fail(expected: string): never {
    const found = this.line === undefined ? "the file ends" : `found ${JSON.stringify(this.line.slice(0, 80))}`;
    throw new InputError(`Line ${this.lineNumber} of the Matrix Market file: expected ${expected}, but ${found}.`);
  }
}
