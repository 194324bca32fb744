import type { LinearOperator, SparseMatrix } from "@weakform/linalg";
import { InputError } from "@weakform/runtime";
import { suggestion } from "@weakform/runtime/internal";
import { builtFrom, direct, fieldSplit, type Preconditioner } from "@weakform/solvers";
import { type Making, originOf } from "@weakform/solvers/internal";
import type { Rows } from "../schemes/api.js";
import { COEFFICIENT_ROUND_OFF, identity, tabulated } from "../schemes/rows.js";
import { StageEquations } from "./stage-equations.js";
import { StageMatrix } from "./stage-matrix.js";
import { stageOperator } from "./stage-operator.js";

/** The triangular matrices that can take the place of a tableau, by name. */
const SIMPLIFICATIONS = {
  diagonal: (weights: Rows): Rows => tabulated(weights.length, (i, j) => (i === j ? weights[i][j] : 0)),
  triangular: (weights: Rows): Rows => tabulated(weights.length, (i, j) => (i >= j ? weights[i][j] : 0)),
  LD: lowerFactor,
};

/** What takes the place of a tableau: its diagonal, its lower triangle, or the product LD of its factors LDU. */
export type StageApproximation = keyof typeof SIMPLIFICATIONS;

/**
 * A preconditioner for coupled stages that solves for one stage after another, each by `solver`. "LD" is that of Rana,
 * Howle, Long, Meek and Milestone, and in Nyström's form that of Clines, Howle and Long.
 */
export function stagePreconditioner(
  kind: StageApproximation = "LD",
  solver: Preconditioner = direct(),
): Preconditioner {
  const kinds = Object.keys(SIMPLIFICATIONS);
  if (!kinds.includes(kind)) {
    throw new InputError(`Expected one of ${kinds.join(", ")}, but got ${kind}.${suggestion(String(kind), kinds)}`);
  }
  if (typeof solver?.setUp !== "function") {
    throw new InputError(`Expected a solver for each stage, such as amg(), but got ${solver}.`);
  }
  return {
    description: `the ${kind} stage preconditioner (${solver.description})`,
    setUp(matrix, context) {
      const origin = originOf(context);
      const equations = origin?.rows ? undefined : origin?.making().equations;
      if (!origin || !(equations instanceof StageEquations)) {
        throw new InputError(
          "stagePreconditioner needs the whole system of a time stepper. Use it as in solver: gmres({ preconditioner }).",
        );
      }
      const { count } = equations.task;
      const simplify = SIMPLIFICATIONS[kind];
      const blocks = Array.from({ length: count }, (_, stage) => ({
        field: String(stage),
        solver: builtFrom(diagonalBlock(equations, origin.making, simplify, stage), solver),
      }));
      if (count === 1) return (equations.isMatrixFree ? blocks[0].solver : solver).setUp(matrix, context);
      const split = fieldSplit({ blocks, composition: kind === "diagonal" ? "additive" : "multiplicative" });
      return builtFrom(() => simplified(equations, origin.making(), simplify), split).setUp(matrix, context);
    },
  };
}

/** The Jacobian with other weights between the stages. Only its parts are stored. */
function simplified(
  equations: StageEquations,
  { constraints, held }: Making,
  simplify: (weights: Rows) => Rows,
): LinearOperator {
  const unit = identity(equations.task.count);
  const terms = equations
    .kroneckerTerms()
    .flatMap(({ matrix, weights }) =>
      simplify(weights).map((slopes, stage) => ({ operator: matrix, mixing: unit[stage], slopes })),
    );
  return constraints.constrainOperator(stageOperator(terms, unit.length, equations.stages.origin.length), held);
}

/** Gives the matrix of one stage in that operator, as it is at each call. */
function diagonalBlock(
  equations: StageEquations,
  making: () => Making,
  simplify: (weights: Rows) => Rows,
  stage: number,
): () => SparseMatrix {
  let block: StageMatrix | undefined;
  return () => {
    const terms = equations.kroneckerTerms();
    block ??= new StageMatrix(
      terms.map(({ matrix }) => matrix),
      1,
    );
    block.clear();
    for (const [index, { weights }] of terms.entries()) block.add(index, [[simplify(weights)[stage][stage]]]);
    const { matrix } = block;
    const held = making().held?.subarray(stage * matrix.rowCount, (stage + 1) * matrix.rowCount);
    return equations.setting.boundary.constraints.constrain(matrix, { held });
  };
}

/** The product LD of the factors LDU, found without pivoting. */
function lowerFactor(weights: Rows): Rows {
  const rows = weights.map((row) => [...row]);
  const size = Math.max(...rows.flat().map(Math.abs));
  for (const [k, pivotRow] of rows.entries()) {
    for (let j = k + 1; j < rows.length; j++) {
      const factor = Math.abs(pivotRow[k]) > COEFFICIENT_ROUND_OFF * size ? pivotRow[j] / pivotRow[k] : 0;
      for (const row of rows.slice(k + 1)) row[j] -= factor * row[k];
      pivotRow[j] = 0;
    }
  }
  return rows;
}
