import { type FunctionSpace, MatrixAssembler } from "@weakform/assembly";
import { eliminateFixed } from "@weakform/assembly/internal";
import { Form } from "@weakform/forms";
import type { Preconditioner } from "@weakform/iterative";
import { builtFrom, direct } from "@weakform/iterative";
import { checkRecipe, isolatedRows } from "@weakform/iterative/internal";
import { type LinearOperator, SparseMatrix, sparseMatrix, submatrix } from "@weakform/linalg";
import { randomVector } from "@weakform/linalg/internal";
import { InputError } from "@weakform/runtime";
import { flagsAt } from "@weakform/runtime/internal";
import { unknownsOf } from "../spaces/context.js";
import { originOf } from "../spaces/origin.js";

/**
 * A preconditioner that is set up on the matrix of another bilinear form, assembled anew whenever the system's is, with
 * the system's constraints. On several copies of the form's space, each copy gets that matrix.
 */
export function fromForm(form: Form, preconditioner: Preconditioner = direct()): Preconditioner {
  if (!(form instanceof Form) || form.rank !== 2 || form.arguments[0].space !== form.arguments[1].space) {
    throw new InputError("fromForm expects a bilinear form whose test and trial functions lie in one space.");
  }
  checkRecipe("the preconditioner of fromForm", preconditioner);
  return {
    description: `${preconditioner.description} of another form`,
    setUp(matrix, context) {
      const { space, kept } = unknownsOf("fromForm", matrix, context);
      const copies = copiesIn(space, form.arguments[0].space as FunctionSpace);
      const assembler = new MatrixAssembler(form);
      const assemble = (system: LinearOperator): SparseMatrix => {
        const whole = blockDiagonal(assembler.assemble({ time: context?.origin?.time }), copies);
        const part = kept ? submatrix(whole, kept, kept, { blockSize: whole.blockSize }) : whole;
        const own = originOf(context)?.tie(part) ?? part;
        eliminateFixed(own, fixedRows(system));
        return own;
      };
      return builtFrom(assemble, preconditioner).setUp(matrix, context);
    },
  };
}

function copiesIn(whole: FunctionSpace, part: FunctionSpace): number {
  const copies = whole.leaves.length / part.leaves.length;
  const matches = whole.leaves.every((leaf, index) => {
    const own = part.leaves[index % part.leaves.length];
    return leaf.dofMap === own.dofMap && leaf.copies === own.copies;
  });
  if (Number.isInteger(copies) && matches) return copies;
  throw new InputError(
    `The form of fromForm lies in ${part}, but its system lies in ${whole}. Write it with test and trial functions of that space.`,
  );
}

function blockDiagonal(block: SparseMatrix, copies: number): SparseMatrix {
  if (copies === 1) return block;
  const { rowCount, rowStarts, columns, values } = block.toCsr();
  const count = columns.length;
  return sparseMatrix({
    rowStarts: new Int32Array(copies * rowCount + 1).map(
      (_, row) => Math.floor(row / rowCount) * count + rowStarts[row % rowCount],
    ),
    columns: new Int32Array(copies * count).map(
      (_, entry) => Math.floor(entry / count) * rowCount + columns[entry % count],
    ),
    values: new Float64Array(copies * count).map((_, entry) => values[entry % count]),
  });
}

/** The rows that only scale their own unknown. A user's operator that does not tell shows them in two products. */
export function fixedRows(system: LinearOperator): Uint8Array {
  const size = system.rowCount;
  if (system instanceof SparseMatrix || system.fixedRows) return flagsAt(isolatedRows(system), size);
  const [first, second] = [1, 2].map((seed) => {
    const [operand, image] = [randomVector(size, seed), new Float64Array(size)];
    system.apply(operand, image);
    return image.map((value, row) => value / operand[row]);
  });
  return Uint8Array.from(first, (ratio, row) => (Math.abs(ratio - second[row]) < 1e-14 * Math.abs(ratio) ? 1 : 0));
}
