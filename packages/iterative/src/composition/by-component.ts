import { type LinearOperator, type SparseMatrix, submatrix } from "@weakform/linalg";
import { gather, norm, scale, scatter } from "@weakform/linalg/internal";
import { flagsAt, inPages, range } from "@weakform/runtime/internal";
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
    const rows = this.places.map((places) => places.map((place) => indices[place]));
    this.matrices =
      isAscending(indices) && areAlike(whole, rows) ? [meanOf(whole, rows)] : rows.map((own) => submatrix(whole, own));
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
    const { blocks, solvers } = this;
    if (solvers.length === 1) solvers[0].applyToEach(blocks.places.length, x, y);
    else blocks.applyEach(solvers, x, y);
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

function isAscending(indices: Int32Array): boolean {
  for (let k = 1; k < indices.length; k++) if (indices[k] < indices[k - 1]) return false;
  return true;
}

/** Components that are fixed in different places, as on a plane of symmetry, are not alike. */
function areAlike(whole: SparseMatrix, [first, ...others]: readonly Int32Array[]): boolean {
  const { diagonal, isolated } = survey(whole);
  const isFixed = flagsAt(isolated, whole.rowCount);
  return others.every((rows) => {
    let unlike = 0;
    for (let node = 0; node < rows.length; node++) {
      if (isFixed[rows[node]] !== isFixed[first[node]]) return false;
      const ratio = diagonal[rows[node]] / diagonal[first[node]];
      if (!(ratio < ALIKE && ratio > 1 / ALIKE)) unlike++;
    }
    return unlike <= MOST_UNLIKE_SHARE * rows.length;
  });
}

/** The mean of the blocks with these rows, on the pattern of the first. */
function meanOf(whole: SparseMatrix, [first, ...others]: readonly Int32Array[]): SparseMatrix {
  const mean = submatrix(whole, first);
  const [{ rowStarts, columns, values }, source] = [mean.toCsr(), whole.toCsr()];
  for (const rows of others) {
    inPages(rows.length, (firstNode, endNode) => {
      for (let node = firstNode; node < endNode; node++) {
        const end = source.rowStarts[rows[node] + 1];
        for (let entry = source.rowStarts[rows[node]], place = rowStarts[node]; place < rowStarts[node + 1]; place++) {
          const column = rows[columns[place]];
          while (entry < end && source.columns[entry] < column) entry++;
          if (entry < end && source.columns[entry] === column) values[place] += source.values[entry];
        }
      }
    });
  }
  scale(values, 1 / (others.length + 1));
  return mean;
}
