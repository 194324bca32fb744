import { type FunctionSpace, field, functionSpace, MatrixAssembler } from "@weakform/assembly";
import { eliminateFixed } from "@weakform/assembly/internal";
import { form, testFunction, trialFunction } from "@weakform/forms";
import {
  type FieldBlock,
  type FieldIndices,
  type Preconditioner,
  type SolverContext,
  schurComplement,
} from "@weakform/iterative";
import { entriesOf, isolatedRows } from "@weakform/iterative/internal";
import { type SparseMatrix, sparseSum, submatrix } from "@weakform/linalg";
import { InputError } from "@weakform/runtime";
import { checkOptions, flagsAt } from "@weakform/runtime/internal";
import { singleField } from "../spaces/context.js";
import { type Origin, originOf } from "../spaces/origin.js";
import { leavesOf } from "../spaces/parts.js";
import { Coefficients } from "./coefficients.js";
import { type CoefficientReader, complementWeights } from "./description.js";

/** The mass matrix is an upper bound on the complement. Beside the commutator, a typical size serves better. */
const BESIDE_CONVECTION = 0.5;

/** The options of `pressureSchur`. */
export interface PressureSchurOptions {
  /** The velocity or the displacement. */
  readonly first: FieldBlock;
  /** The pressure. Its solver gets a mass matrix, plus the pressure's own block if it has one. */
  readonly second: FieldBlock;
  /** Given for steady flow with convection: the solver of two problems like Laplacians, as in `schurComplement`. */
  readonly convection?: Preconditioner;
}

/**
 * Block elimination for a viscous or elastic field with a pressure. The Schur complement is taken as the pressure's own
 * block plus a mass matrix over the viscosity, which is read from the form in each cell. So jumps in it cost little.
 */
export function pressureSchur(options: PressureSchurOptions): Preconditioner {
  checkOptions("pressureSchur", options, ["first", "second", "convection"]);
  const settings = { ...options, factorisation: "upper" } as const;
  const described = schurComplement(settings);
  return {
    description: `${described.description}, with a weighted mass matrix`,
    setUp(operator, context = {}) {
      const [velocity, pressure] = [options.first, options.second].map(({ field }) =>
        singleField("pressureSchur", context, field),
      );
      const viscosity = new Viscosity(context, velocity, pressure);
      const space = pressure.space as FunctionSpace;
      const cells = functionSpace(space.mesh, "DG", 0);
      const weight = field(cells);
      const mass = new MatrixAssembler(
        form("weight*p*q*dx", { weight, p: trialFunction(space), q: testFunction(space) }),
      );
      let matrix = entriesOf("schurComplement", operator);
      const complement = (): SparseMatrix => {
        const byCell = viscosity.weights();
        for (const [index, { offset }] of space.mesh.blocks.entries()) {
          for (const [cell, node] of cells.leaves[0].dofMap.cellNodes[index].entries())
            weight.values[node] = byCell[offset + cell];
        }
        const own = submatrix(matrix, pressure.indices);
        const isFixed = flagsAt(fixedAmong(matrix, pressure.indices), own.rowCount);
        const trace = own.diagonal().reduce((sum, entry, row) => (isFixed[row] ? sum : sum + entry), 0);
        const sum = sparseSum(mass.assemble(), own, options.convection ? BESIDE_CONVECTION : 1, Math.sign(trace));
        eliminateFixed(sum, isFixed);
        return sum;
      };
      const prepared = schurComplement({ ...settings, complement }).setUp(matrix, context);
      return {
        rowCount: matrix.rowCount,
        columnCount: matrix.rowCount,
        isVariable: prepared.isVariable,
        apply: (x, y) => prepared.apply(x, y),
        update(changed) {
          matrix = entriesOf("schurComplement", changed);
          prepared.update?.(matrix);
        },
        dispose() {
          prepared.dispose?.();
          mass.dispose();
          viscosity.dispose();
        },
      };
    },
  };
}

/** Reads the weights of the mass matrix from the forms that a system came from. */
class Viscosity {
  private readonly origin: Origin;
  private readonly coefficients: Coefficients;
  /** The two fields among the leaves of the forms' space, and the copy of that space in which they lie. */
  private readonly leaves: number[];
  private readonly stage: number;

  constructor(context: SolverContext, velocity: FieldIndices, pressure: FieldIndices) {
    const origin = originOf(context);
    const space = origin?.making().equations.terms()[0]?.form.arguments[0].space as FunctionSpace | undefined;
    if (!origin || !space || origin.rows?.length === 0) {
      throw new InputError(
        "pressureSchur reads the viscosity from a form, but this matrix came without one. Use it through solve or a time stepper, or use schurComplement.",
      );
    }
    const rows = [velocity, pressure].map(({ indices }) => origin.rows?.[indices[0]] ?? indices[0]);
    this.origin = origin;
    this.coefficients = new Coefficients(space);
    this.leaves = rows.map((row) => leavesOf(space).findLastIndex(({ offset }) => offset <= row % space.dofCount));
    this.stage = Math.floor(rows[0] / space.dofCount);
  }

  weights(): Float64Array {
    const { coefficients, stage, leaves } = this;
    const { equations, time } = this.origin.making();
    const forms = equations.terms().map(({ form, weights }) => ({ form, weight: weights[stage][stage] }));
    const read: CoefficientReader = (test, trial, probes) => coefficients.byCell(forms, test, trial, probes, time);
    const weights = complementWeights(coefficients.space, read, leaves[0], leaves[1]);
    if (weights.some(Boolean)) return weights;
    throw new InputError(
      "pressureSchur expects a first field with viscous or elastic terms, coupled to the second by p*div(v) and q*div(u), but found no such terms. Use schurComplement.",
    );
  }

  dispose(): void {
    this.coefficients.dispose();
  }
}

/** The places among some rows of those that only scale their own unknown. */
function fixedAmong(matrix: SparseMatrix, rows: ArrayLike<number>): number[] {
  const isFixed = flagsAt(isolatedRows(matrix), matrix.rowCount);
  return Array.from(rows, (row, place) => (isFixed[row] ? place : -1)).filter((place) => place >= 0);
}
