import {
  formatMatrixMarket,
  galerkinProduct,
  isSymmetric,
  parseMatrixMarket,
  sparseMatrix,
  sparseMatrixFromRows,
  sparseMatrixFromTriplets,
  sparseProduct,
  sparseSum,
  sparseTranspose,
  submatrix,
} from "@weakform/linalg";
import fc from "fast-check";
import { describe, expect, test } from "vitest";

const table = (rows, columns, entry) =>
  Array.from({ length: rows }, (_, i) => Array.from({ length: columns }, (_, j) => entry(i, j) + 0));
const dense = (matrix) => table(matrix.rowCount, matrix.columnCount, (i, j) => matrix.get(i, j));
const times = (a, b) => table(a.length, b[0].length, (i, j) => a[i].reduce((sum, x, k) => sum + x * b[k][j], 0));
const flip = (a) => table(a[0].length, a.length, (i, j) => a[j][i]);
const entry = fc.oneof(fc.constant(0), fc.constant(0), fc.integer({ min: -9, max: 9 }));
const rowsOf = (rows, columns) =>
  fc.array(fc.array(entry, { minLength: columns, maxLength: columns }), { minLength: rows, maxLength: rows });
const small = fc.integer({ min: 1, max: 5 });
const cases = fc.tuple(small, small, small).chain(([size, n, m]) =>
  fc.record({
    blockSize: fc.constant(size),
    a: rowsOf(n * size, n * size),
    b: rowsOf(n * size, n * size),
    p: rowsOf(n * size, m * size),
  }),
);

describe("sparse matrices", () => {
  test("agree with dense arithmetic for every block size", () => {
    fc.assert(
      fc.property(cases, ({ blockSize, a, b, p }) => {
        const [A, B, P] = [a, b, p].map((rows) => sparseMatrixFromRows(rows, { blockSize }));
        const x = p[0].map((_, j) => j - 2);
        expect([...P.multiply(Float64Array.from(x))].map((y) => y + 0)).toEqual(times(p, flip([x])).flat());
        expect([...A.diagonal()]).toEqual(a.map((row, i) => row[i]));
        expect(dense(sparseMatrix(P.clone().toCsr()))).toEqual(p);
        expect(dense(sparseTranspose(P))).toEqual(flip(p));
        expect(dense(sparseSum(A, B, 2, -3))).toEqual(table(a.length, a.length, (i, j) => 2 * a[i][j] - 3 * b[i][j]));
        expect(dense(sparseProduct(A, P))).toEqual(times(a, p));
        expect(dense(galerkinProduct(A, P))).toEqual(times(flip(p), times(a, p)));
        expect(dense(parseMatrixMarket(formatMatrixMarket(P)))).toEqual(p);
        const picked = a
          .map((_, i) => i)
          .filter((i) => i % 3 !== 1)
          .reverse();
        expect(dense(submatrix(A, picked))).toEqual(picked.map((i) => picked.map((j) => a[i][j])));
        expect(isSymmetric(A)).toBe(String(a) === String(flip(a)));
        expect(isSymmetric(sparseSum(A, sparseTranspose(A)))).toBe(true);
      }),
      { numRuns: 60 },
    );
  });

  test("sort columns and sum duplicates", () => {
    const matrix = sparseMatrix({ rowStarts: [0, 3, 5], columns: [1, 0, 1, 1, 1], values: [1, 2, 3, 4, 5] });
    expect([...matrix.columns]).toEqual([0, 1, 1]);
    expect([...matrix.values]).toEqual([2, 4, 9]);
    const triplets = { rowCount: 2, rows: [1, 0, 1], columns: [0, 1, 0], values: [1, 2, 3] };
    expect(dense(sparseMatrixFromTriplets(triplets)).flat()).toEqual([0, 2, 4, 0]);
  });

  test("judge symmetry whatever the units and the stored zeros", () => {
    const symmetric = (rows) => isSymmetric(sparseMatrixFromRows(rows));
    expect(
      symmetric([
        [1e30, 0, 0],
        [0, 1e-30, 1e-31],
        [0, 2e-31, 1e-30],
      ]),
    ).toBe(false);
    expect(
      symmetric([
        [1, 1e-17],
        [0, 1],
      ]),
    ).toBe(true);
    expect(
      symmetric([
        [1, 0, 1],
        [0, 1, 1e-17],
        [1, -1e-17, 0],
      ]),
    ).toBe(true);
    expect(
      symmetric([
        [1, 0, 1],
        [0, 1, 1],
        [1, 0, 1],
      ]),
    ).toBe(false);
    expect(
      symmetric([
        [1, 0, 0],
        [0, 1, 1],
        [1, 1, 1],
      ]),
    ).toBe(false);
  });

  test("refuse bad input", () => {
    const good = { rowStarts: [0, 1, 2], columns: [0, 1], values: [1, 1] };
    expect(() => sparseMatrix({ ...good, columns: [1, 2] })).toThrow("columns[1] is 2. Indices count from 0");
    expect(() => sparseMatrix({ ...good, rowStarts: [1, 2, 3] })).toThrow("run from 0 to 2");
    expect(() => sparseMatrix({ ...good, rowStarts: [0, 3, 2] })).toThrow("2 follows 3");
    expect(() => sparseMatrix({ ...good, values: [1, Number.NaN] })).toThrow("values[1] is NaN");
    expect(() => sparseMatrix(good, { blockSize: 3 })).toThrow("block size that divides 2");
    expect(() => sparseMatrix([[1]])).toThrow("use sparseMatrixFromRows");
    expect(() => sparseMatrixFromRows([[1, 2], [3]])).toThrow("Expected 2 entries in row 1");
    expect(() => submatrix(sparseMatrix(good), [0, 0])).toThrow("0 is given twice");
    expect(() => sparseMatrix(good).multiply(new Float64Array(3))).toThrow("Expected 2 entries");
  });
});

describe("Matrix Market", () => {
  const read = (kind, body) => dense(parseMatrixMarket(`%%MatrixMarket matrix ${kind}\n% note\n${body}`)).flat();

  test("expands every layout and symmetry", () => {
    expect(read("coordinate real symmetric", "2 2 2\r\n1 1 1.5D0\r\n\r\n2 1 -2e0")).toEqual([1.5, -2, -2, 0]);
    expect(read("coordinate integer skew-symmetric", "2 2 1\n2 1 3\n")).toEqual([0, -3, 3, 0]);
    expect(read("coordinate pattern general", "1 2 1\n1 2\n")).toEqual([0, 1]);
    expect(read("array real general", "2 2\n1\n2\n3\n4\n")).toEqual([1, 3, 2, 4]);
    expect(read("array real symmetric", "2 2\n1\n2\n3\n")).toEqual([1, 2, 2, 3]);
    const text = "\ufeff%%MatrixMarket matrix array real general\n1 1\n7";
    expect(parseMatrixMarket(Buffer.from(text, "utf16le")).get(0, 0)).toBe(7);
  });

  test("names the faulty line", () => {
    expect(() => read("coordinate real general", "2 2 2\n1 1 1\n")).toThrow(/Line 5 .* the file ends/);
    expect(() => read("coordinate real general", "2 2 1\n1 1 1\n2 2 1")).toThrow("no more entries");
    expect(() => read("coordinate real general", "2 2 1\n0 1 1")).toThrow("a row from 1 to 2");
    expect(() => read("coordinate real general", "2 2 1\n1 1 1,5")).toThrow("a point for decimals");
    expect(() => read("coordinate real symmetric", "2 2 2\n1 2 1\n2 1 1")).toThrow("one triangle only");
    expect(() => read("coordinate complex general", "1 1 1\n1 1 1 0")).toThrow("kinds real");
  });
});
