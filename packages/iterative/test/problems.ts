// Model problems, assembled here so that the algebraic solvers are tested without the rest of the system.
import { DenseLU, DenseMatrix, sparseMatrixFromTriplets } from "@weakform/linalg";

function generator(seed) {
  let state = seed + 1;
  return () => {
    state = (Math.imul(state, 1664525) + 1013904223) >>> 0;
    return state / 2 ** 32;
  };
}

export function noise(length, seed = 0) {
  const random = generator(seed);
  return Float64Array.from({ length }, () => random() - 0.5);
}

export const norm = (x) => Math.sqrt(x.reduce((sum, value) => sum + value * value, 0));
export const dot = (x, y) => x.reduce((sum, value, i) => sum + value * y[i], 0);
export const distance = (x, exact) => norm(x.map((value, i) => value - exact[i])) / norm(exact);

export function applied(operator, x) {
  const y = new Float64Array(operator.rowCount);
  operator.apply(x, y);
  return y;
}

/** A matrix from a function that adds its entries. Fixed rows and columns are zeroed in place. */
export function build(rowCount, fill, { columnCount = rowCount, blockSize = 1, isFixed = () => false } = {}) {
  const [rows, columns, values] = [[], [], []];
  fill((i, j, value) => {
    rows.push(i);
    columns.push(j);
    values.push(i !== j && (isFixed(i) || isFixed(j)) ? 0 : value);
  });
  return sparseMatrixFromTriplets({ rowCount, columnCount, rows, columns, values }, { blockSize });
}

export function tridiagonal(size, below, diagonal, above) {
  return build(size, (add) => {
    for (let i = 0; i < size; i++) {
      add(i, i, diagonal);
      if (i > 0) add(i, i - 1, below);
      if (i + 1 < size) add(i, i + 1, above);
    }
  });
}

/** Five-point differences on n × n inner points, with upwinded convection and a shift. */
export function grid(n, { wind = 0, shift = 0 } = {}) {
  return build(n * n, (add) => {
    for (let i = 0; i < n * n; i++) {
      add(i, i, 4 + wind - shift);
      if (i % n > 0) add(i, i - 1, -1 - wind);
      if (i % n < n - 1) add(i, i + 1, -1);
      if (i >= n) add(i, i - n, -1);
      if (i + n < n * n) add(i, i + n, -1);
    }
  });
}

/** The unit square or cube in simplices, with inner points moved at random and, if asked, numbered at random. */
export function simplices(dimension, n, { jitter = 0.3, scramble = false } = {}) {
  const random = generator(n);
  const strides = [1, n + 1, (n + 1) ** 2].slice(0, dimension);
  const count = (n + 1) ** dimension;
  const number = Array.from({ length: count }, (_, i) => i);
  for (let i = count - 1; scramble && i > 0; i--) {
    const j = Math.floor(random() * (i + 1));
    [number[i], number[j]] = [number[j], number[i]];
  }
  const paths = dimension === 2 ? ["01", "10"] : ["012", "021", "102", "120", "201", "210"];
  const [points, cells] = [new Array(count), []];
  for (let i = 0; i < count; i++) {
    const place = strides.map((stride) => Math.floor(i / stride) % (n + 1));
    points[number[i]] = place.map((k) => (k + (k > 0 && k < n ? jitter * (random() - 0.5) : 0)) / n);
    if (place.includes(n)) continue;
    for (const path of paths) {
      const corners = [i];
      for (const axis of path) corners.push(corners.at(-1) + strides[axis]);
      cells.push(corners.map((corner) => number[corner]));
    }
  }
  return { dimension, points, cells };
}

function eachCell({ dimension, points, cells }, visit) {
  for (const cell of cells) {
    const factors = new DenseLU(DenseMatrix.fromRows(cell.map((vertex) => [...points[vertex], 1])));
    const gradients = factors
      .inverse()
      .transpose()
      .toRows()
      .map((row) => row.slice(0, dimension));
    const centre = gradients[0].map((_, axis) => cell.reduce((sum, v) => sum + points[v][axis], 0) / cell.length);
    visit(cell, gradients, Math.abs(factors.determinant) / (dimension === 2 ? 2 : 6), centre);
  }
}

/** Linear elements for -div(k grad u) + mass × u. */
export function diffusion(mesh, { coefficient = () => 1, mass = 0, fixed = (x) => x[0] === 0 } = {}) {
  const fill = (add) =>
    eachCell(mesh, (cell, gradients, volume, centre) => {
      const [k, share] = [coefficient(centre), mass / (cell.length * (cell.length + 1))];
      for (const [a, i] of cell.entries()) {
        for (const [b, j] of cell.entries()) {
          add(i, j, volume * (k * dot(gradients[a], gradients[b]) + share * (a === b ? 2 : 1)));
        }
      }
    });
  return build(mesh.points.length, fill, { isFixed: (i) => fixed(mesh.points[i]) });
}

/** Linear elements for elasticity with μ = 1 and λ = 1.5, and the rigid motions. */
export function elasticity(mesh, { coefficient = () => 1, fixed = (x) => x[0] === 0 } = {}) {
  const { dimension: d, points } = mesh;
  const fill = (add) =>
    eachCell(mesh, (cell, gradients, volume, centre) => {
      const weight = volume * coefficient(centre);
      for (let a = 0; a < cell.length * d; a++) {
        for (let b = 0; b < cell.length * d; b++) {
          const [s, t, i, j] = [Math.floor(a / d), Math.floor(b / d), a % d, b % d];
          const [g, h] = [gradients[s], gradients[t]];
          add(cell[s] * d + i, cell[t] * d + j, weight * ((i === j ? dot(g, h) : 0) + g[j] * h[i] + 1.5 * g[i] * h[j]));
        }
      }
    });
  const isFixed = (i) => fixed(points[Math.floor(i / d)], i % d);
  const mode = (entry) =>
    Float64Array.from({ length: points.length * d }, (_, i) => entry(points[Math.floor(i / d)], i % d));
  const modes = points[0].map((_, axis) => mode((_x, i) => Number(i === axis)));
  for (let a = 0; a < d; a++) {
    for (let b = 0; b < a; b++) modes.push(mode((x, i) => Number(i === a) * x[b] - Number(i === b) * x[a]));
  }
  return { matrix: build(points.length * d, fill, { blockSize: d, isFixed }), modes };
}

/** Stokes flow in a closed box on a staggered grid of n × n cells, scaled so that the pressure mass matrix is I. */
export function stokes(n, { viscosity = 1, sign = 1 } = {}) {
  const half = n * (n - 1);
  const range = (from, to) => Int32Array.from({ length: to - from }, (_, i) => from + i);
  const patches = Array.from({ length: n * n }, (_, cell) => [2 * half + cell]);
  const matrix = build(2 * half + n * n, (add) => {
    for (let row = 0; row < 2 * half; row++) {
      const [along, across] = [(row % half) % (n - 1), Math.floor((row % half) / (n - 1))];
      add(row, row, viscosity * (across === 0 || across === n - 1 ? 5 : 4));
      if (along > 0) add(row, row - 1, -viscosity);
      if (along < n - 2) add(row, row + 1, -viscosity);
      if (across > 0) add(row, row - n + 1, -viscosity);
      if (across < n - 1) add(row, row + n - 1, -viscosity);
      for (const side of [0, 1]) {
        const cell = row < half ? across * n + along + side : (along + side) * n + across;
        add(row, 2 * half + cell, 2 * side - 1);
        add(2 * half + cell, row, sign * (2 * side - 1));
        patches[cell].push(row);
      }
    }
  });
  const fields = { u: range(0, 2 * half), p: range(2 * half, matrix.rowCount) };
  const nullSpace = [new Float64Array(matrix.rowCount).fill(1, 2 * half)];
  return { matrix, context: { fields, nullSpace }, patches };
}

/** Bilinear interpolation from m × m inner points to 2m + 1 a side; with `border`, boundary points are kept too. */
export function interpolation(m, border = 0) {
  const [coarse, fine] = [m + 2 * border, 2 * m + 1 + 2 * border];
  const fill = (add) => {
    for (let column = 0; column < coarse ** 2; column++) {
      for (let k = 0; k < 9; k++) {
        const [dx, dy] = [(k % 3) - 1, Math.floor(k / 3) - 1];
        const [x, y] = [2 * (column % coarse) + 1 - border + dx, 2 * Math.floor(column / coarse) + 1 - border + dy];
        if (x >= 0 && y >= 0 && x < fine && y < fine) add(y * fine + x, column, 0.5 ** (dx * dx + dy * dy));
      }
    }
  };
  return build(fine ** 2, fill, { columnCount: coarse ** 2 });
}

/** The error that `work` throws. */
export function failure(work) {
  try {
    work();
  } catch (error) {
    return error;
  }
  throw new Error("Expected a failure.");
}
