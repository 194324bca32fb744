import { addScaled, dot, norm, scale } from "../vectors.js";

/**
 * The least squares problem of GMRES, after Saad and Schultz, for one right-hand side. Its owner applies the operator,
 * and so can take several of them through one sweep of the factors.
 */
export class Arnoldi {
  /** The norm of the residual at the start and after each step. */
  readonly residuals: number[];
  private readonly basis: Float64Array[];
  /** The columns of the Hessenberg matrix, once the rotations have made it triangular, and the rotated right-hand side. */
  private readonly columns: number[][] = [];
  private readonly rotations: { cosine: number; sine: number }[] = [];
  private readonly rotated: number[];

  /** @param residual Becomes the first vector of the basis. */
  constructor(residual: Float64Array) {
    const length = norm(residual);
    if (length > 0) scale(residual, 1 / length);
    this.basis = [residual];
    this.residuals = [length];
    this.rotated = [length];
  }

  get residual(): number {
    return this.residuals[this.columns.length];
  }

  /** The vector to which the operator is to be applied next. */
  get latest(): Float64Array {
    return this.basis[this.columns.length];
  }

  /** Takes in the image of `latest`, which becomes the next vector of the basis. */
  extend(image: Float64Array): void {
    const { basis, rotations, rotated } = this;
    const column = basis.map((vector) => {
      const component = dot(vector, image);
      addScaled(image, -component, vector);
      return component;
    });
    const length = norm(image);
    if (length > 0) scale(image, 1 / length);
    for (const [i, { cosine, sine }] of rotations.entries()) {
      [column[i], column[i + 1]] = [
        cosine * column[i] + sine * column[i + 1],
        cosine * column[i + 1] - sine * column[i],
      ];
    }
    const last = rotations.length;
    const radius = Math.hypot(column[last], length);
    const [cosine, sine] = [column[last] / radius, length / radius];
    column[last] = radius;
    rotated.push(-sine * rotated[last]);
    rotated[last] *= cosine;
    rotations.push({ cosine, sine });
    basis.push(image);
    this.columns.push(column);
    this.residuals.push(Math.abs(rotated[last + 1]));
  }

  /** The coefficients of the solution in the basis. */
  coefficients(): number[] {
    const { columns } = this;
    const solution = this.rotated.slice(0, columns.length);
    for (let j = columns.length - 1; j >= 0; j--) {
      solution[j] /= columns[j][j];
      for (let i = 0; i < j; i++) solution[i] -= columns[j][i] * solution[j];
    }
    return solution;
  }

  /** How many more steps would reach a goal, at the better of the mean rate and the latest. */
  stepsTo(goal: number): number {
    const { residuals, residual } = this;
    const steps = residuals.length - 1;
    if (residual <= goal) return 0;
    if (steps === 0) return 1;
    const rate = Math.max(Math.log(residuals[0] / residual) / steps, Math.log(residuals[steps - 1] / residual));
    return rate > 0 ? Math.log(residual / goal) / rate : Infinity;
  }
}
