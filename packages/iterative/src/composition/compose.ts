import type { LinearOperator } from "@weakform/linalg";
import { addScaled, subtractFrom } from "@weakform/linalg/internal";
import { InputError } from "@weakform/runtime";
import { checkOptions } from "@weakform/runtime/internal";
import type { Preconditioner, PreparedPreconditioner, SolverContext } from "../api.js";
import { checkOperands, checkRecipe, checkSystem, checkUpdate } from "../support/checks.js";
import { Component } from "../support/component.js";
import { DECLARED, isNullVector } from "../support/inspection.js";

/** The sum of preconditioners, each applied to the same residual. */
export function additive(parts: readonly Preconditioner[]): Preconditioner {
  const names = describeParts("additive", parts);
  return {
    description: `the sum of ${names.join(" and ")}`,
    setUp: (matrix, context = {}) => new Composition(parts, [...parts.keys()], false, matrix, context),
  };
}

/**
 * Preconditioners in turn, each applied to the residual that the earlier ones leave.
 * `symmetric` goes back through the list afterwards, as CG and MINRES need.
 */
export function multiplicative(
  parts: readonly Preconditioner[],
  options: { readonly symmetric?: boolean } = {},
): Preconditioner {
  checkOptions("multiplicative", options, ["symmetric"]);
  const names = describeParts("multiplicative", parts);
  const forward = [...parts.keys()];
  const order = options.symmetric ? [...forward, ...forward.slice(0, -1).reverse()] : forward;
  return {
    description: names.join(", then ") + (options.symmetric ? ", and back" : ""),
    setUp: (matrix, context = {}) => new Composition(parts, order, true, matrix, context),
  };
}

/** A stand-in for a matrix, or a function that makes one at each set-up and update. */
export type Approximation = LinearOperator | ((matrix: LinearOperator, context: SolverContext) => LinearOperator);

/**
 * A preconditioner that is set up on another matrix than the system's: one from a simpler form, say, or an
 * assembled stand-in for a matrix-free operator. Of the null space, it is told what that matrix shares.
 */
export function builtFrom(approximation: Approximation, preconditioner: Preconditioner): Preconditioner {
  checkRecipe("the preconditioner of builtFrom", preconditioner);
  return {
    description: `${preconditioner.description} of another matrix`,
    setUp(matrix, context = {}) {
      checkSystem("builtFrom", matrix, context);
      const { rowCount, columnCount } = matrix;
      const standIn = (actual: LinearOperator): LinearOperator => {
        const other = typeof approximation === "function" ? approximation(actual, context) : approximation;
        if (other?.rowCount === rowCount) return other;
        throw new InputError(`Expected ${rowCount} rows in the approximating matrix, but it has ${other?.rowCount}.`);
      };
      const other = standIn(matrix);
      const nullSpace = context.nullSpace?.filter((vector) => isNullVector(other, vector, DECLARED));
      const known = { ...context, nullSpace, leftNullSpace: undefined, symmetric: undefined };
      const inner = new Component(preconditioner, other, known);
      return {
        rowCount,
        columnCount,
        isVariable: inner.isVariable,
        apply: (x, y) => inner.apply(x, y),
        update: (actual) => inner.update(standIn(actual)),
        dispose: () => inner.dispose(),
      };
    },
  };
}

function describeParts(owner: string, parts: readonly Preconditioner[]): string[] {
  if (!Array.isArray(parts) || parts.length === 0) {
    throw new InputError(`${owner} expects a list of one or more preconditioners, such as [jacobi(), amg()].`);
  }
  for (const part of parts) checkRecipe(`a part of ${owner}`, part);
  return parts.map(({ description }) => description);
}

class Composition implements PreparedPreconditioner {
  readonly rowCount: number;
  readonly columnCount: number;
  private readonly parts: Component[];
  private readonly residual: Float64Array;
  private readonly correction: Float64Array;

  constructor(
    recipes: readonly Preconditioner[],
    private readonly order: readonly number[],
    private readonly renewsResidual: boolean,
    private matrix: LinearOperator,
    context: SolverContext,
  ) {
    checkSystem("A composition of preconditioners", matrix, context);
    this.rowCount = matrix.rowCount;
    this.columnCount = matrix.rowCount;
    this.parts = recipes.map((recipe) => new Component(recipe, matrix, context));
    this.residual = new Float64Array(renewsResidual ? matrix.rowCount : 0);
    this.correction = new Float64Array(matrix.rowCount);
  }

  get isVariable(): boolean {
    return this.parts.some((part) => part.isVariable);
  }

  apply(x: Float64Array, y: Float64Array): void {
    checkOperands(x, y, this.rowCount);
    const { parts, residual, correction, renewsResidual } = this;
    parts[0].apply(x, y);
    for (const index of this.order.slice(1)) {
      if (renewsResidual) {
        this.matrix.apply(y, residual);
        subtractFrom(x, residual);
      }
      parts[index].apply(renewsResidual ? residual : x, correction);
      addScaled(y, 1, correction);
    }
  }

  update(matrix: LinearOperator): void {
    checkUpdate(matrix, this.rowCount);
    this.matrix = matrix;
    for (const part of this.parts) part.update(matrix);
  }

  dispose(): void {
    for (const part of this.parts) part.dispose();
  }
}
