import { type FunctionSpace, MatrixFreeOperator } from "@weakform/assembly";
import type { SolverContext } from "@weakform/iterative";
import type { LinearOperator } from "@weakform/linalg";
import { InputError } from "@weakform/runtime";
import { flagsAt } from "@weakform/runtime/internal";
import { unknownsOf } from "../spaces/context.js";
import { originOf } from "../spaces/origin.js";
import type { FormBlock } from "./level-form.js";

/** The forms of which an operator without entries is the matrix. */
export interface OperatorForms extends FormBlock {
  /** The space of the operator's own unknowns. */
  readonly space: FunctionSpace;
  readonly weights: readonly number[];
  readonly time: number | undefined;
  /** The unknowns that conditions fix, and those that they tie to others. */
  readonly fixedDofs: Int32Array;
  readonly tiedDofs: Int32Array;
}

/** The forms behind an operator, with the unknowns that a cycle leaves out. */
export interface OperatorSource extends OperatorForms {
  /** Marks the unknowns that are fixed, tied or on a bound. */
  readonly isConstrained: Uint8Array;
}

/** What multigrid needs to know of an operator without entries. */
export function sourceOf(owner: string, operator: LinearOperator, context: SolverContext): OperatorSource {
  const forms = formsBehind(owner, operator, context);
  const isConstrained = flagsAt(operator.fixedRows ?? forms.fixedDofs, operator.rowCount);
  for (const dof of forms.tiedDofs) isConstrained[dof] = 1;
  return { ...forms, isConstrained };
}

/** An operator's own form, or the forms of the system of which it is the whole or a diagonal block. */
export function formsBehind(owner: string, operator: LinearOperator, context: SolverContext): OperatorForms {
  if (operator instanceof MatrixFreeOperator) {
    const { form, time, spaces, fixedRows: fixedDofs, tiedRows: tiedDofs } = operator;
    return { forms: [form], firstComponent: 0, space: spaces[0], weights: [1], time, fixedDofs, tiedDofs };
  }
  const origin = originOf(context);
  if (!origin) {
    throw new InputError(
      `${owner} needs the entries of a SparseMatrix or the form behind the operator, but got neither. Give it a ` +
        "MatrixFreeOperator, use it through solve, or give it an assembled approximation with builtFrom.",
    );
  }
  const { equations, constraints, time } = origin.making();
  const terms = equations.terms();
  const whole = terms[0].form.arguments[0].space as FunctionSpace;
  const { space, kept } = unknownsOf(owner, operator, context);
  const first = origin.rows?.[0] ?? 0;
  const stage = Math.floor(first / whole.dofCount);
  const leaf = whole.leaves.findIndex(({ offset }) => offset === first % whole.dofCount);
  const isBlock =
    !kept &&
    leaf >= 0 &&
    space.leaves.every(({ dofMap }, index) => whole.leaves[leaf + index]?.dofMap === dofMap) &&
    (!origin.rows || (origin.rows.length === space.dofCount && origin.rows.every((row, k) => row === first + k)));
  if (!isBlock) {
    throw new InputError(
      `Without a matrix, ${owner} serves whole fields of one stage that lie side by side in the space. ` +
        "Give each field or stage a block of fieldSplit, or leave out matrixFree.",
    );
  }
  const own = (dofs: Int32Array): Int32Array =>
    dofs.filter((dof) => dof >= first && dof < first + space.dofCount).map((dof) => dof - first);
  return {
    forms: terms.map(({ form }) => form),
    firstComponent: whole.components.findIndex((component) => component.leaf === leaf),
    space,
    weights: terms.map(({ weights }) => weights[stage][stage]),
    time,
    fixedDofs: own(constraints.dofs),
    tiedDofs: own(constraints.tiedDofs),
  };
}
