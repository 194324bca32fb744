import { DenseMatrix, symmetricEigen } from "@weakform/linalg";
import { InputError } from "@weakform/runtime";
import { range } from "@weakform/runtime/internal";
import { type Vector, Workspace } from "../krylov/workspace.js";
import type { Pencil } from "./pencil.js";

/** A vector that keeps less than this share of its length is in the span already. */
const DEPENDENT = 1e-13;
/** The recurrence magnifies round-off in the null space of M. A run ends before that spoils the inner products. */
const LARGEST_GROWTH = 1e6;

/** An approximate eigenvector of the operator. */
export interface RitzVector {
  readonly vector: Float64Array;
  /** The residual of the operator's eigenproblem, relative to its eigenvalue. */
  readonly error: number;
}

/**
 * Block Lanczos on (A − σM)⁻¹ M in the inner product of M, with full reorthogonalisation.
 * It works in the complement of the eigenvectors that have been locked.
 */
export class BlockLanczos {
  private readonly vectors: Workspace;
  private readonly massTimes: Vector;
  /** The basis starts with the locked vectors. */
  private lockedCount = 0;
  private size = 0;

  constructor(private readonly pencil: Pencil) {
    this.vectors = new Workspace(pencil.mass.rowCount);
    this.massTimes = this.vectors.vector("massTimes");
  }

  /** Keeps an eigenvector out of later runs. Returns it normalised, or nothing if it is no new one. */
  lock(eigenvector: Float64Array): Float64Array | undefined {
    this.size = this.lockedCount;
    this.basis(this.size).view.set(eigenvector);
    const coefficients = this.absorb();
    if (!(coefficients[this.lockedCount] > 0.9 * Math.hypot(...coefficients))) return undefined;
    return this.basis(this.lockedCount++).view.slice();
  }

  /** The image of a vector, which has nothing in the null space of M. Zero if the locked vectors span it. */
  purified(start: Float64Array): Float64Array {
    this.size = this.lockedCount;
    const vector = this.basis(this.size);
    vector.view.set(start);
    this.absorb();
    if (this.size === this.lockedCount) return new Float64Array(start.length);
    this.pencil.solve(this.pencil.mass.multiply(vector.view), vector.view);
    // A shift near a locked eigenvalue magnifies what round-off has left of its vector.
    this.size = this.lockedCount;
    this.absorb();
    return this.size > this.lockedCount ? vector.view.slice() : new Float64Array(start.length);
  }

  /**
   * Applies the operator `steps` times, and returns as many Ritz vectors as there were starts, nearest to σ first.
   * @param isOneSided Whether only those above σ are wanted.
   */
  run(starts: readonly Float64Array[], steps: number, isOneSided: boolean): RitzVector[] {
    const { lockedCount, vectors } = this;
    this.size = lockedCount;
    for (const start of starts) {
      this.basis(this.size).view.set(start);
      this.absorb();
    }
    const columns: number[][] = [];
    const termsOf = (index: number): number => this.pencil.uncancelledMass(this.basis(index).view);
    const firstTerms = Math.max(...range(this.size - lockedCount).map((k) => termsOf(lockedCount + k)));
    // At a far shift, the modes that are wanted lie nearly in the null space of M themselves.
    const mostTerms = this.pencil.isFar() ? 1 / Number.EPSILON : LARGEST_GROWTH * firstTerms;
    while (columns.length < steps && lockedCount + columns.length < this.size) {
      if (termsOf(this.size - 1) > mostTerms) break;
      const next = this.basis(this.size);
      this.pencil.mass.apply(this.basis(lockedCount + columns.length).view, this.massTimes.view);
      this.pencil.solve(this.massTimes.view, next.view);
      columns.push(this.absorb().slice(lockedCount));
    }
    if (columns.length === 0) return [];

    const { values, vectors: weights } = projectedEigen(columns);
    const nearness = isOneSided ? values : values.map(Math.abs);
    const order = [...values.keys()].filter((i) => nearness[i] >= 0).sort((i, j) => nearness[j] - nearness[i]);
    return order.slice(0, starts.length).map((pair) => {
      // The operator is applied once more for free, which also purges the null space of M.
      const image = new Float64Array(this.size - lockedCount);
      for (const [j, column] of columns.entries()) {
        for (const [i, entry] of column.entries()) image[i] += (entry * weights.get(j, pair)) / (values[pair] || 1);
      }
      const sum = this.basis(this.size);
      sum.view.fill(0);
      for (const [i, weight] of image.entries()) vectors.add(sum, weight, this.basis(lockedCount + i));
      return { vector: sum.view.slice(), error: Math.hypot(...image.subarray(columns.length)) };
    });
  }

  dispose(): void {
    this.vectors.dispose();
  }

  private basis(index: number): Vector {
    return this.vectors.vector(`v${index}`);
  }

  /** Orthonormalises the vector after the basis, and takes it in if it is independent. Returns its coefficients. */
  private absorb(): number[] {
    const { vectors, massTimes, size } = this;
    const next = this.basis(size);
    const coefficients = new Array<number>(size).fill(0);
    const squaredLength = (): number => {
      this.pencil.mass.apply(next.view, massTimes.view);
      return vectors.dot(next, massTimes);
    };
    const original = squaredLength();
    if (original < -1e-6 * vectors.norm(next) * vectors.norm(massTimes)) throw indefiniteMass();
    let squared = original;
    for (let pass = 0, before = Number.POSITIVE_INFINITY; pass < 4 && squared < before / 2; pass++) {
      before = squared;
      for (let index = 0; index < size; index++) {
        const component = vectors.dot(this.basis(index), massTimes);
        vectors.add(next, -component, this.basis(index));
        coefficients[index] += component;
      }
      squared = squaredLength();
    }
    if (squared < -1e-6 * Math.abs(original)) throw indefiniteMass();
    if (!(squared > DEPENDENT ** 2 * Math.abs(original))) return coefficients;
    vectors.scale(next, 1 / Math.sqrt(squared), next);
    this.size++;
    return [...coefficients, Math.sqrt(squared)];
  }
}

/** The eigenpairs of the symmetric matrix whose upper triangle is given by columns. */
function projectedEigen(columns: readonly number[][]): ReturnType<typeof symmetricEigen> {
  const size = columns.length;
  const matrix = new DenseMatrix(size, size);
  for (let i = 0; i < size; i++) {
    for (let j = 0; j < size; j++) matrix.set(i, j, columns[Math.max(i, j)][Math.min(i, j)]);
  }
  return symmetricEigen(matrix);
}

/** The error for a mass matrix that defines no inner product. */
export function indefiniteMass(): InputError {
  return new InputError(
    "Expected a positive semidefinite mass matrix, but it is not. If the other matrix is positive definite, " +
      "as in buckling, swap the two and take reciprocals of the eigenvalues.",
  );
}
