import { incompleteLU } from "@weakform/iterative";
import { sparseMatrixFromTriplets } from "@weakform/linalg";
import { expect, test } from "vitest";

test.each(["given", "downwind"])(
  "incomplete factors in the %s order do not blow up under central differences",
  (order) => {
    // At a cell Péclet number of 10, the plain factors of this matrix magnify a vector by many powers of ten.
    const side = 40;
    const [rows, columns, values] = [[], [], []];
    const stencil = [
      [0, 0, 4],
      [1, 0, 9],
      [-1, 0, -11],
      [0, 1, 9],
      [0, -1, -11],
    ];
    for (let node = 0; node < side * side; node++) {
      for (const [di, dj, value] of stencil) {
        const [i, j] = [(node % side) + di, Math.floor(node / side) + dj];
        if (Math.min(i, j) < 0 || Math.max(i, j) >= side) continue;
        rows.push(node);
        columns.push(j * side + i);
        values.push(value);
      }
    }
    const matrix = sparseMatrixFromTriplets({ rowCount: side * side, rows, columns, values });
    const recovered = new Float64Array(side * side);
    incompleteLU({ order })
      .setUp(matrix)
      .apply(matrix.multiply(recovered.map((_, k) => Math.sin(k * k))), recovered);
    expect(Math.max(...recovered.map(Math.abs))).toBeLessThan(1e4);
  },
);
