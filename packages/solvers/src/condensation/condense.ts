import type { FunctionSpace } from "@weakform/assembly";
import {
  checkVector,
  DenseLU,
  DenseMatrix,
  type SparseMatrix,
  sparseMatrix,
  sparseProduct,
  sparseSum,
  submatrix,
} from "@weakform/linalg";
import { blockOfCell, checkMesh, describeCell } from "@weakform/mesh";
import { checkOptions, InputError, SolveError } from "@weakform/runtime";
import { entriesOf } from "../algebraic/support/checks.js";
import { unknownScales } from "../algebraic/support/inspection.js";
import { gather, scatter, subtractFrom } from "../algebraic/support/vectors.js";
import { range } from "../spaces/context.js";
import { leavesOf, partsNamed } from "../spaces/parts.js";

/** What to condense. */
export interface CondenseOptions {
  /** The fields whose cell-interior unknowns are eliminated, by name or position. By default all. */
  readonly fields?: readonly (string | number)[];
}

/** A system without its cell-interior unknowns. */
export interface Condensation {
  /** The Schur complement on the unknowns that are kept. */
  readonly matrix: SparseMatrix;
  /** By row of `matrix`, the unknown of the space. */
  readonly kept: Int32Array;
  /** The right-hand side of the condensed system. */
  reduce(rightHandSide: Float64Array): Float64Array;
  /** The solution of the whole system, from the condensed one's and the whole right-hand side. */
  expand(solution: Float64Array, rightHandSide: Float64Array): Float64Array;
}

/** An interior block whose inverse is this large, free of units, is singular but for round-off. */
const SINGULAR = 1e11;

/** Eliminates the unknowns inside each cell from a matrix on a space: static condensation. */
export function condense(matrix: SparseMatrix, space: FunctionSpace, options: CondenseOptions = {}): Condensation {
  checkOptions("condense", options, ["fields"]);
  if (entriesOf("condense", matrix).rowCount !== space?.dofCount) {
    throw new InputError(`condense expects a matrix and then the space of its ${matrix.rowCount} unknowns.`);
  }
  checkMesh("condense", space.mesh);
  const cells = interiorCells(space, options);
  const all = range(0, cells.length);
  const kept = all.filter((dof) => cells[dof] < 0);
  const interior = all.filter((dof) => cells[dof] >= 0).sort((a, b) => cells[a] - cells[b] || a - b);
  const blocked = { blockSize: matrix.blockSize };
  const scales = gather(unknownScales(matrix), interior);
  const inverse = invertByCell(
    submatrix(matrix, interior),
    interior.map((dof) => cells[dof]),
    scales,
    space,
    blocked,
  );
  const influence = submatrix(matrix, kept, interior, blocked);
  const response = sparseProduct(inverse, submatrix(matrix, interior, kept, blocked));
  const ownSolution = (rightHandSide: Float64Array): Float64Array => {
    checkVector("the right-hand side", rightHandSide, cells.length);
    return inverse.multiply(gather(rightHandSide, interior));
  };
  return {
    matrix: sparseSum(submatrix(matrix, kept, kept, blocked), sparseProduct(influence, response), 1, -1),
    kept,
    reduce(rightHandSide) {
      const reduced = influence.multiply(ownSolution(rightHandSide));
      subtractFrom(gather(rightHandSide, kept), reduced);
      return reduced;
    },
    expand(solution, rightHandSide) {
      const [whole, inside] = [new Float64Array(cells.length), response.multiply(solution)];
      subtractFrom(ownSolution(rightHandSide), inside);
      scatter(solution, kept, whole);
      scatter(inside, interior, whole);
      return whole;
    },
  };
}

/** For each unknown to eliminate, its cell; for the others, -1. */
function interiorCells(space: FunctionSpace, { fields }: CondenseOptions): Int32Array {
  if (fields !== undefined && !Array.isArray(fields)) {
    throw new InputError(
      `Expected a list of the fields to condense, such as ["u"], but got ${JSON.stringify(fields)}.`,
    );
  }
  const parts = fields?.flatMap((name) => partsNamed(space, name, "static condensation")) ?? [{ space, offset: 0 }];
  const cells = new Int32Array(space.dofCount).fill(-1);
  for (const { space: leaf, offset } of parts.flatMap((part) => leavesOf(part.space, part.offset))) {
    const { dofMap, copies } = leaf.leaves[0];
    for (const [index, { entityDofs, dofCount, global }] of dofMap.elements.entries()) {
      const block = space.mesh.blocks[index];
      for (const dof of global ? [] : entityDofs[space.mesh.dimension][0]) {
        for (let cell = 0; cell < block.count; cell++) {
          const first = offset + dofMap.cellNodes[index][cell * dofCount + dof] * copies;
          cells.fill(block.offset + cell, first, first + copies);
        }
      }
    }
  }
  return cells;
}

/** The inverse of a matrix whose rows, sorted by `cells`, are coupled only within each cell. */
function invertByCell(
  matrix: SparseMatrix,
  cells: Int32Array,
  scales: Float64Array,
  { mesh }: FunctionSpace,
  storage: { blockSize: number },
): SparseMatrix {
  const placeOf = (cell: number): string => {
    const block = mesh.blocks[blockOfCell(mesh.blocks, cell)];
    return describeCell(mesh, block, cell - block.offset);
  };
  const given = matrix.toCsr();
  const inverse = { rowStarts: [0], columns: [] as number[], values: [] as number[] };
  for (let first = 0, end = 0; first < cells.length; first = end) {
    while (cells[end] === cells[first]) end++;
    const size = end - first;
    const block = new DenseMatrix(size, size);
    for (let row = first; row < end; row++) {
      for (let entry = given.rowStarts[row]; entry < given.rowStarts[row + 1]; entry++) {
        const column = given.columns[entry];
        const value = given.values[entry] / (scales[row] * scales[column]);
        if (cells[column] === cells[row]) block.values[(row - first) * size + column - first] = value;
        else if (Math.abs(value) > 1e-14) {
          throw new InputError(
            `Static condensation needs interiors that are independent, but cell ${placeOf(cells[row])} is coupled to ` +
              "a neighbour's, as by a term over dS. Name in fields only those that have no such terms, or do not condense.",
          );
        }
      }
    }
    const values = inverseOf(block);
    if (!values) {
      throw new SolveError(
        `The interior unknowns of cell ${placeOf(cells[first])} are not determined by those around them, so they cannot ` +
          'be condensed. Leave out a multiplier, such as a discontinuous pressure, by naming the others: fields: ["u"].',
      );
    }
    for (let row = first; row < end; row++) {
      for (let column = first; column < end; column++) {
        inverse.columns.push(column);
        inverse.values.push(values[(row - first) * size + column - first] / (scales[row] * scales[column]));
      }
      inverse.rowStarts.push(inverse.columns.length);
    }
  }
  return sparseMatrix(inverse, storage);
}

function inverseOf(block: DenseMatrix): Float64Array | undefined {
  try {
    const { values } = new DenseLU(block).inverse();
    return values.every((value) => Math.abs(value) < SINGULAR) ? values : undefined;
  } catch (error) {
    if (error instanceof SolveError) return undefined;
    throw error;
  }
}
