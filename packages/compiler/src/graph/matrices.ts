import type { Graph, Node } from "./graph.js";

/** A small matrix of nodes, by rows. */
export type Matrix = readonly (readonly Node[])[];

/** The matrix with rows and columns exchanged. */
export function transpose(matrix: Matrix): Matrix {
  return matrix[0].map((_, column) => matrix.map((row) => row[column]));
}

/** The product A Bᵀ. */
export function rowProducts(graph: Graph, a: Matrix, b: Matrix): Matrix {
  return a.map((left) => b.map((right) => graph.dot(left, right)));
}

/** The signed minor that leaves out one row and one column. */
export function cofactor(graph: Graph, matrix: Matrix, row: number, column: number): Node {
  const minor = determinant(
    graph,
    matrix.toSpliced(row, 1).map((entries) => entries.toSpliced(column, 1)),
  );
  return (row + column) % 2 === 0 ? minor : graph.negate(minor);
}

/** The determinant, by expansion along the first row. */
export function determinant(graph: Graph, matrix: Matrix): Node {
  if (matrix.length === 0) return graph.one;
  return graph.sum(matrix[0].map((entry, column) => graph.multiply(entry, cofactor(graph, matrix, 0, column))));
}

/** The inverse, by cofactors and one division. */
export function inverse(graph: Graph, matrix: Matrix): Matrix {
  const reciprocal = graph.divide(graph.one, determinant(graph, matrix));
  return matrix.map((_, i) => matrix.map((_, j) => graph.multiply(cofactor(graph, matrix, j, i), reciprocal)));
}
