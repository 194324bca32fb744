import type { Graph, Node } from "../graph/graph.js";

/**
 * One component of a macro cell's multilinear map, by Horner's rule in the position. Its coefficients depend on the
 * corners alone, so they are hoisted; and if the cell is affine, so is its whole Jacobian.
 */
export function macroMap(graph: Graph, corners: readonly Node[], cellsPerSide: number, isAffine: boolean): Node {
  if (corners.length === 1) return corners[0];
  const half = corners.length / 2;
  const axis = Math.log2(half);
  const position = graph.symbol(`macroPosition ${axis}`, { kind: "macroPosition", axis });
  const near = corners.slice(0, half);
  const slopes = near.map((corner, k) =>
    graph.divide(graph.subtract(corners[half + k], corner), graph.number(cellsPerSide)),
  );
  const slope = isAffine ? slopes[0] : macroMap(graph, slopes, cellsPerSide, isAffine);
  return graph.add(macroMap(graph, near, cellsPerSide, isAffine), graph.multiply(position, slope));
}
