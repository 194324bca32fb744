import { type LinearOperator, type SparseMatrix, submatrix } from "@weakform/linalg";
import { addScaled, gather, haveSamePattern, norm, scale, scatter } from "@weakform/linalg/internal";
import { range } from "@weakform/runtime/internal";
import type { Preconditioner, PreparedPreconditioner, SolverContext } from "../api.js";
import { Component } from "../support/component.js";
import { DECLARED, isNullVector } from "../support/inspection.js";
import { survey } from "../support/survey.js";

/** Components share one matrix if their diagonal entries differ by no more than this factor, in nearly all rows. */
const ALIKE = 2;
const MOST_UNLIKE_SHARE = 0.01;

/** The block of a vector field without the terms between its components, as one scalar matrix for each. */
export class ComponentBlocks implements LinearOperator {
  readonly rowCount: number;
  readonly columnCount: number;
  /** By component, its places in the field. */
  readonly places: readonly Int32Array[];
  /** A matrix for each component, or their mean alone if they are alike. */
  readonly matrices: readonly SparseMatrix[];
  private readonly work: Float64Array[];

  constructor(whole: SparseMatrix, indices: Int32Array, count: number) {
    this.rowCount = indices.length;
    this.columnCount = indices.length;
    this.places = range(count).map((component) => strided(indices.length, component, count));
    const blocks = this.places.map((places) =>
      submatrix(
        whole,
        places.map((place) => indices[place]),
      ),
    );
    this.matrices = areAlike(blocks) ? [meanOf(blocks)] : blocks;
    this.work = [0, 1].map(() => new Float64Array(indices.length / count));
  }

  apply(x: Float64Array, y: Float64Array): void {
    this.applyEach(this.matrices, x, y);
  }

  /** Applies an operator to each component: its own, or the only one. */
  applyEach(operators: readonly LinearOperator[], x: Float64Array, y: Float64Array): void {
    const [operand, image] = this.work;
    for (const [component, places] of this.places.entries()) {
      operators[component % operators.length].apply(gather(x, places, operand), image);
      scatter(image, places, y);
    }
  }

  diagonal(): Float64Array {
    const [whole, own] = [new Float64Array(this.rowCount), this.matrices.map((matrix) => matrix.diagonal())];
    for (const [component, places] of this.places.entries()) scatter(own[component % own.length], places, whole);
    return whole;
  }
}

/** A recipe for scalar matrices, as one for the components of a field. */
export function onComponents(recipe: Preconditioner): Preconditioner {
  return {
    description: recipe.description,
    setUp: (blocks, context = {}) => new ComponentSolvers(recipe, blocks as ComponentBlocks, context),
  };
}

class ComponentSolvers implements PreparedPreconditioner {
  readonly rowCount: number;
  readonly columnCount: number;
  private solvers: Component[];

  constructor(
    private readonly recipe: Preconditioner,
    private blocks: ComponentBlocks,
    private readonly context: SolverContext,
  ) {
    this.rowCount = blocks.rowCount;
    this.columnCount = blocks.rowCount;
    this.solvers = this.setUp();
  }

  get isVariable(): boolean {
    return this.solvers.some((solver) => solver.isVariable);
  }

  apply(x: Float64Array, y: Float64Array): void {
    this.blocks.applyEach(this.solvers, x, y);
  }

  update(blocks: LinearOperator): void {
    this.blocks = blocks as ComponentBlocks;
    const { matrices } = this.blocks;
    if (matrices.length === this.solvers.length) {
      for (const [index, solver] of this.solvers.entries()) solver.update(matrices[index]);
      return;
    }
    this.dispose();
    this.solvers = this.setUp();
  }

  dispose(): void {
    for (const solver of this.solvers) solver.dispose();
  }

  private setUp(): Component[] {
    const { matrices, places } = this.blocks;
    const { nullSpace = [], nearNullSpace = [], prolongations, symmetric } = this.context;
    const count = places.length;
    return matrices.map((matrix, component) => {
      const partsOf = (vectors: readonly Float64Array[]): Float64Array[] =>
        vectors.map((vector) => gather(vector, places[component])).filter((part) => norm(part) > 0);
      const transfers = prolongations?.map((transfer) =>
        submatrix(
          transfer,
          strided(transfer.rowCount, component, count),
          strided(transfer.columnCount, component, count),
        ),
      );
      return new Component(this.recipe, matrix, {
        symmetric,
        nullSpace: partsOf(nullSpace).filter((part) => isNullVector(matrix, part, DECLARED)),
        // The translations come first, and only they mean anything for a single component.
        nearNullSpace: partsOf(nearNullSpace.slice(0, count)),
        prolongations: transfers,
      });
    });
  }
}

function strided(length: number, first: number, step: number): Int32Array {
  const places = new Int32Array(Math.floor(length / step));
  for (let k = 0; k < places.length; k++) places[k] = first + k * step;
  return places;
}

/** Components that are fixed in different places, as on a plane of symmetry, are not alike. */
function areAlike([first, ...others]: readonly SparseMatrix[]): boolean {
  const { diagonal, isolated } = survey(first);
  return others.every((other) => {
    const own = survey(other);
    const isFixedAlike = own.isolated.length === isolated.length && own.isolated.every((row, k) => row === isolated[k]);
    let unlike = 0;
    for (let row = 0; row < diagonal.length; row++) {
      const ratio = own.diagonal[row] / diagonal[row];
      if (!(ratio < ALIKE && ratio > 1 / ALIKE)) unlike++;
    }
    return isFixedAlike && unlike <= MOST_UNLIKE_SHARE * diagonal.length && haveSamePattern(first, other);
  });
}

/** It takes the place of the first, and the others are let go. */
function meanOf([first, ...others]: readonly SparseMatrix[]): SparseMatrix {
  for (const other of others) {
    addScaled(first.values, 1, other.values);
    other.dispose();
  }
  scale(first.values, 1 / (others.length + 1));
  return first;
}
