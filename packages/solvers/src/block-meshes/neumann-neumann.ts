import { type FunctionSpace, MatrixFreeOperator } from "@weakform/assembly";
import { tornSpace } from "@weakform/assembly/internal";
import { argument, replace } from "@weakform/forms";
import type { Preconditioner, PreparedPreconditioner, SolverContext } from "@weakform/iterative";
import { additive } from "@weakform/iterative";
import { Component, checkBetween, checkRecipe } from "@weakform/iterative/internal";
import type { LinearOperator } from "@weakform/linalg";
import { largestEntry } from "@weakform/linalg/internal";
import type { BlockMesh } from "@weakform/mesh";
import { InputError } from "@weakform/runtime";
import { checkOptions } from "@weakform/runtime/internal";
import { fixedRows } from "../preconditioners/from-form.js";
import { originOf } from "../spaces/origin.js";
import { macroCorrection } from "./macro-correction.js";
import { SchurOperator } from "./schur-operator.js";
import { blockLeaves, type DiagonalOperator, localSolverFor } from "./subdomains.js";

/** The options of `neumannNeumann`. */
export interface NeumannNeumannOptions {
  /** The solver of the `macroCorrection` that is added, by default `direct()`; or false for the one-level method. */
  readonly coarseSolver?: Preconditioner | false;
  /** Solves the macro cells' Neumann problems, all in one system. By default a Krylov method. */
  readonly localSolver?: Preconditioner;
  /**
   * What is added to the diagonal of each Neumann problem to make it regular, as a share of its norm. By default one
   * over the squared number of nodes along a macro cell, which is near the lowest eigenvalue that is not zero.
   */
  readonly shift?: number;
}

const LOCAL_TOLERANCE = 1e-10;

/**
 * The preconditioner Σ Rᵢᵀ Dᵢ Sᵢ⁻¹ Dᵢ Rᵢ for the solver within `substructuring`, plus a correction on the macro mesh.
 * Sᵢ⁻¹ is a Neumann solve in macro cell i, and Dᵢ shares each unknown equally among its macro cells.
 */
export function neumannNeumann(options: NeumannNeumannOptions = {}): Preconditioner {
  checkOptions("neumannNeumann", options, ["coarseSolver", "localSolver", "shift"]);
  const { coarseSolver, localSolver, shift } = options;
  if (shift !== undefined) checkBetween("shift", shift, 0, Number.POSITIVE_INFINITY);
  if (localSolver !== undefined) checkRecipe("localSolver", localSolver);
  const oneLevel: Preconditioner = {
    description: "one-level Neumann-Neumann",
    setUp(matrix) {
      if (matrix instanceof SchurOperator) return matrix.preconditionerFrom(prepare(matrix, shift, localSolver));
      throw new InputError(
        "neumannNeumann preconditions a Schur complement. Use it as substructuring({ solver: cg({ preconditioner: neumannNeumann() }) }).",
      );
    },
  };
  if (coarseSolver === false) return oneLevel;
  const { setUp } = additive([oneLevel, macroCorrection({ solver: coarseSolver })]);
  return { description: "Neumann-Neumann", setUp };
}

function prepare(
  { whole, space, context }: SchurOperator,
  shift?: number,
  solver?: Preconditioner,
): PreparedPreconditioner {
  const torn = tornSpace(space);
  const local = tornOperator(whole, context, torn);
  const origins = originsOf(space, torn);
  const isFixed = fixedRows(whole);
  const shares = new Float64Array(space.dofCount);
  for (const dof of origins) shares[dof]++;
  for (let dof = 0; dof < shares.length; dof++) shares[dof] = 1 / shares[dof];

  const tornFixed = origins.map((_, k) => k).filter((k) => isFixed[origins[k]] === 1);
  const regular = regularised(local, shiftsOf(torn, local.diagonal(), shift), tornFixed);
  const inverse = new Component(solver ?? localSolverFor(regular, LOCAL_TOLERANCE), regular, {});
  const [load, solution] = [new Float64Array(origins.length), new Float64Array(origins.length)];
  function apply(x: Float64Array, y: Float64Array): void {
    for (let k = 0; k < origins.length; k++) load[k] = shares[origins[k]] * x[origins[k]];
    inverse.apply(load, solution);
    y.fill(0);
    for (let k = 0; k < origins.length; k++) y[origins[k]] += shares[origins[k]] * solution[k];
  }
  function dispose(): void {
    inverse.dispose();
    local.dispose();
  }
  // The default local solves are accurate enough to pass for a linear map.
  const isVariable = solver !== undefined && inverse.isVariable;
  return { rowCount: whole.rowCount, columnCount: whole.rowCount, isVariable, apply, dispose };
}

/** The macro cells' own operators cannot be had from their sum, so they come from the system's form. */
function tornOperator(system: LinearOperator, context: SolverContext, torn: FunctionSpace): MatrixFreeOperator {
  const origin = originOf(context);
  const ofSolve = { form: origin?.rows ? undefined : origin?.making().equations.matrixFreeForm, time: origin?.time };
  const { form, time } = system instanceof MatrixFreeOperator ? system : ofSolve;
  if (!form) {
    throw new InputError(
      "neumannNeumann needs the form behind the system. Solve with { matrixFree: true }, or give it a MatrixFreeOperator.",
    );
  }
  if (form.integrals.some(({ measure }) => measure.type === "interiorFacet")) {
    throw new InputError("neumannNeumann cannot divide integrals over dS among the macro cells. Use twoLevelJacobi().");
  }
  const pairs = form.arguments.map(({ space, number }) => [argument(space, number), argument(torn, number)] as const);
  return new MatrixFreeOperator(replace(form, pairs), { time });
}

/** For each unknown of the torn space, the one that it is a copy of. */
function originsOf(space: FunctionSpace, torn: FunctionSpace): Int32Array {
  const origins = new Int32Array(torn.dofCount);
  let next = 0;
  for (const { lattice, copies, offset } of blockLeaves("neumannNeumann", space)) {
    const nodes = new Int32Array(lattice.numbering.size);
    for (let cell = 0; cell < (space.mesh as BlockMesh).macro.cellCount; cell++) {
      lattice.numbering.nodesOf(cell, nodes);
      for (const node of nodes)
        for (let copy = 0; copy < copies; copy++) origins[next++] = offset + node * copies + copy;
    }
  }
  return origins;
}

/** The norm of a macro cell's operator is taken as twice its largest diagonal entry, field by field. */
function shiftsOf(torn: FunctionSpace, diagonal: Float64Array, share?: number): Float64Array {
  const shifts = new Float64Array(diagonal.length);
  for (const { lattice, copies, offset } of blockLeaves("neumannNeumann", torn)) {
    const length = lattice.numbering.size * copies;
    for (let first = offset; first < offset + lattice.numbering.nodeCount * copies; first += length) {
      const size = 2 * (share ?? lattice.numbering.side ** -2) * largestEntry(diagonal.subarray(first, first + length));
      for (let k = first; k < first + length; k++) shifts[k] = size * Math.sign(diagonal[k]);
    }
  }
  return shifts;
}

/** The operator plus a diagonal, with some unknowns uncoupled. */
function regularised(operator: MatrixFreeOperator, shifts: Float64Array, fixed: Int32Array): DiagonalOperator {
  const { rowCount, columnCount } = operator;
  const diagonal = operator.diagonal().map((entry, k) => entry + shifts[k]);
  for (const k of fixed) diagonal[k] ||= 1;
  const free = new Float64Array(rowCount);
  function apply(x: Float64Array, y: Float64Array): void {
    free.set(x);
    for (const k of fixed) free[k] = 0;
    operator.apply(free, y);
    for (let k = 0; k < rowCount; k++) y[k] += shifts[k] * x[k];
    for (const k of fixed) y[k] = diagonal[k] * x[k];
  }
  return { rowCount, columnCount, apply, diagonal: () => diagonal.slice() };
}
