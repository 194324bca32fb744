import { type LinearOperator, type SparseMatrix, sparseSum, sparseTranspose } from "@weakform/linalg";
import { addScaled } from "@weakform/linalg/internal";
import type { Preconditioner, SolverContext } from "../api.js";
import { entriesOf } from "../support/checks.js";
import { Component } from "../support/component.js";
import { ComponentBlocks } from "./by-component.js";
import { type Blocks, commutatorOf, diagonalComplement } from "./complements.js";

/**
 * What convection adds to the inverse of a Schur complement: the least-squares commutator of the skew part of A. It is the
 * viscous part that makes the whole commutator worse on finer meshes, and a mass matrix does better for that.
 */
export class ConvectionTerm {
  private readonly solver: Component;
  private readonly work: Float64Array[];
  private commutator: LinearOperator;

  constructor(
    recipe: Preconditioner,
    blocks: Blocks,
    signs: Float64Array,
    contextFor: (laplacian: LinearOperator) => SolverContext,
  ) {
    const laplacian = diagonalComplement(blocks, signs);
    this.solver = new Component(recipe, laplacian, contextFor(laplacian));
    this.commutator = skewCommutator(blocks, signs);
    this.work = [0, 1].map(() => new Float64Array(signs.length));
  }

  get isVariable(): boolean {
    return this.solver.isVariable;
  }

  addTo(load: Float64Array, solution: Float64Array): void {
    const [first, second] = this.work;
    this.solver.apply(load, first);
    this.commutator.apply(first, second);
    this.solver.apply(second, first);
    addScaled(solution, 1, first);
  }

  update(blocks: Blocks, signs: Float64Array): void {
    this.solver.update(diagonalComplement(blocks, signs));
    this.commutator = skewCommutator(blocks, signs);
  }

  dispose(): void {
    this.solver.dispose();
  }
}

function skewCommutator(blocks: Blocks, signs: Float64Array): LinearOperator {
  const { a, d } = blocks;
  // A block of the pressure's own belongs to the other part of the complement.
  const without = {
    ...blocks,
    d: { rowCount: d.rowCount, columnCount: d.rowCount, apply: (_: Float64Array, y: Float64Array) => y.fill(0) },
  };
  if (!(a instanceof ComponentBlocks))
    return commutatorOf(without, signs, skewPart(entriesOf("The option convection", a)));
  const parts = a.matrices.map(skewPart);
  return commutatorOf(without, signs, {
    rowCount: a.rowCount,
    columnCount: a.rowCount,
    apply: (x, y) => a.applyEach(parts, x, y),
  });
}

function skewPart(matrix: SparseMatrix): SparseMatrix {
  const transpose = sparseTranspose(matrix);
  const skew = sparseSum(matrix, transpose, 0.5, -0.5);
  transpose.dispose();
  return skew;
}
