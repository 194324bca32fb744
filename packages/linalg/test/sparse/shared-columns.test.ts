import { sparseMatrix } from "@weakform/linalg";
import { expect, test } from "vitest";

test("products keep their bits once repeated rows share their columns", () => {
  const size = 90_001;
  const rowStarts = [0];
  const columns = [];
  for (let row = 0; row < size; row++) {
    // Runs of seven equal rows, among them empty ones, and near misses that differ in the last column only.
    const run = Math.floor(row / 7);
    const length = run % 11 === 0 ? 0 : 10 + (run % 9);
    for (let k = 0; k < length; k++)
      columns.push(((5 * run) % 80_000) + 3 * k + (k === length - 1 && row % 13 === 0 ? 1 : 0));
    rowStarts.push(columns.length);
  }
  const matrix = sparseMatrix({ rowStarts, columns, values: columns.map((_, k) => Math.sin(k)) });
  const x = new Float64Array(size).map((_, k) => Math.cos(k));
  const first = matrix.multiply(x);
  for (let round = 0; round < 4; round++)
    expect(matrix.multiply(x).every((value, row) => value === first[row])).toBe(true);
  expect(matrix.productColumns.columns).not.toBe(matrix.storage.columns.address);
});
