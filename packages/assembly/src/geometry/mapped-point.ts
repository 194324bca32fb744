import { DenseLU, type DenseMatrix } from "@weakform/linalg";

/** The map from the reference cell onto a cell of a mesh, at one point. */
export interface MappedPoint {
  /** The point's physical coordinates. */
  readonly x: Float64Array;
  /** J = ∂x/∂X, with a row for each physical direction. */
  readonly jacobian: DenseMatrix;
  /** ∂X/∂x, with a row for each reference direction. On a curve or surface it is the pseudo-inverse of J. */
  readonly inverse: DenseMatrix;
  /** det J, which has either sign. On a curve or surface it is `volumeScale` with the sign of the cell's orientation. */
  readonly determinant: number;
  /** Physical over reference volume, always positive: the factor for a quadrature weight. */
  readonly volumeScale: number;
}

/** All that follows from a Jacobian. The orientation, 1 or -1, counts only where the Jacobian is not square. */
export function mappedPoint(x: Float64Array, jacobian: DenseMatrix, orientation: number): MappedPoint {
  if (jacobian.rowCount === jacobian.columnCount) {
    const factors = new DenseLU(jacobian);
    const { determinant } = factors;
    return { x, jacobian, inverse: factors.inverse(), determinant, volumeScale: Math.abs(determinant) };
  }
  const tangents = jacobian.transpose();
  const metric = new DenseLU(tangents.multiply(jacobian));
  const volumeScale = Math.sqrt(metric.determinant);
  return { x, jacobian, inverse: metric.solveMatrix(tangents), determinant: orientation * volumeScale, volumeScale };
}
