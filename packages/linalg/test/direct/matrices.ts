import { SparseMatrix, sparseMatrixFromTriplets } from "@weakform/linalg";

/** Park and Miller's generator, for numbers between 0 and 1. */
export function generator(seed: number) {
  let state = (Math.abs(seed) % 2147483646) + 1;
  return () => {
    state = (state * 48271) % 2147483647;
    return state / 2147483647;
  };
}

export type Add = (row: number, column: number, value: number) => void;

export function build(rowCount: number, fill: (add: Add) => void, blockSize = 1) {
  const triplets = { rowCount, rows: [] as number[], columns: [] as number[], values: [] as number[] };
  fill((row, column, value) => {
    triplets.rows.push(row);
    triplets.columns.push(column);
    triplets.values.push(value);
  });
  return sparseMatrixFromTriplets(triplets, { blockSize });
}

/** Visits the edges of a grid with n nodes along each axis. */
export function gridEdges(n: number, dimension: number, visit: (from: number, to: number, axis: number) => void) {
  for (let node = 0; node < n ** dimension; node++) {
    for (let axis = 0; axis < dimension; axis++) {
      if (Math.floor(node / n ** axis) % n < n - 1) visit(node, node + n ** axis, axis);
    }
  }
}

export function addSpring(add: Add, from: number, to: number, stiffness: number) {
  add(from, from, stiffness);
  add(to, to, stiffness);
  add(from, to, -stiffness);
  add(to, from, -stiffness);
}

interface Diffusion {
  dimension?: number;
  /** Ties the first n nodes to zero. */
  anchor?: number;
  shift?: number;
  wind?: number;
  conductivity?: (node: number) => number;
}

export function diffusion(n: number, options: Diffusion = {}) {
  const { dimension = 2, anchor = 1, shift = 0, wind = 0, conductivity = () => 1 } = options;
  return build(n ** dimension, (add) => {
    gridEdges(n, dimension, (from, to) => {
      addSpring(add, from, to, Math.min(conductivity(from), conductivity(to)));
      for (const row of [from, to]) {
        add(row, to, wind);
        add(row, from, -wind);
      }
    });
    for (let node = 0; node < n ** dimension; node++) add(node, node, shift + (node < n ? anchor : 0));
  });
}

/** Darcy flow on a grid, fluxes first and pressures last. Without an outlet the pressure floats. */
export function mixedPoisson(n: number, { resistance = 1, compressibility = 0, hasOutlet = true } = {}) {
  const fluxCount = 2 * n * (n - 1) + (hasOutlet ? 1 : 0);
  const matrix = build(fluxCount + n * n, (add) => {
    let flux = 0;
    const couple = (cell: number, sign: number) => {
      add(flux, fluxCount + cell, sign);
      add(fluxCount + cell, flux, sign);
    };
    gridEdges(n, 2, (from, to) => {
      couple(from, 0.3);
      couple(to, -0.3);
      flux++;
    });
    if (hasOutlet) couple(0, 0.3);
    for (let i = 0; i < fluxCount; i++) add(i, i, resistance * (1 + (i % 7) / 3));
    if (compressibility) for (let i = fluxCount; i < fluxCount + n * n; i++) add(i, i, -compressibility);
  });
  return { matrix, fluxCount };
}

export function scaled(matrix: SparseMatrix, rows: (i: number) => number, columns = rows) {
  const result = new SparseMatrix(matrix);
  for (let row = 0; row < matrix.rowCount; row++) {
    for (let entry = matrix.rowStarts[row]; entry < matrix.rowStarts[row + 1]; entry++) {
      result.values[entry] = rows(row) * matrix.values[entry] * columns(matrix.columns[entry]);
    }
  }
  return result;
}

export function wavy(size: number) {
  return Float64Array.from({ length: size }, (_, i) => 2 + Math.sin(i * i));
}

export function relativeError(computed: Float64Array, exact: Float64Array) {
  return computed.reduce((worst, value, i) => Math.max(worst, Math.abs(value / exact[i] - 1)), 0);
}
