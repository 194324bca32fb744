/** Points in a reference cell, flat, and weights that sum to its volume. Rules are shared: do not change them. */
export interface QuadratureRule {
  /** The points' reference coordinates, by [point][axis]. */
  readonly points: Float64Array;
  /** The weight of each point. */
  readonly weights: Float64Array;
}

/** The rule on the product of two cells, with the points of the first running fastest. */
export function productRule(first: QuadratureRule, second: QuadratureRule): QuadratureRule {
  const firstDimension = first.points.length / first.weights.length;
  const secondDimension = second.points.length / second.weights.length;
  const weights = new Float64Array(first.weights.length * second.weights.length);
  const points = new Float64Array(weights.length * (firstDimension + secondDimension));
  let at = 0;
  for (let j = 0; j < second.weights.length; j++) {
    for (let i = 0; i < first.weights.length; i++) {
      weights[j * first.weights.length + i] = first.weights[i] * second.weights[j];
      for (let axis = 0; axis < firstDimension; axis++) points[at++] = first.points[i * firstDimension + axis];
      for (let axis = 0; axis < secondDimension; axis++) points[at++] = second.points[j * secondDimension + axis];
    }
  }
  return { points, weights };
}
