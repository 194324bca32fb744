import {
  type Constraints,
  type FunctionSpace,
  MatrixAssembler,
  MatrixFreeOperator,
  type TimeOptions,
} from "@weakform/assembly";
import { eliminateFixed } from "@weakform/assembly/internal";
import type { Form } from "@weakform/forms";
import { couplingSizes } from "@weakform/iterative/internal";
import type { LinearOperator, SparseMatrix } from "@weakform/linalg";
import { type OperatorWithDiagonal, probedCouplings, uncoupled } from "../spaces/operators.js";
import { fieldStartsOf } from "../spaces/parts.js";

/** A bilinear form as an operator. Its methods are called in this order. */
export interface Jacobian {
  /** The operator at the present state, without conditions. */
  evaluate(time: TimeOptions): LinearOperator;
  /** The size of the entries in each block. */
  couplings(): number[][];
  diagonal(): Float64Array;
  /** The operator with the constrained and the held unknowns uncoupled. */
  constrain(constraints: Constraints, held?: Uint8Array): LinearOperator;
  dispose(): void;
}

/** A Jacobian whose entries are assembled. */
export class AssembledJacobian implements Jacobian {
  private readonly assembler: MatrixAssembler;

  constructor(form: Form) {
    this.assembler = new MatrixAssembler(form);
  }

  get matrix(): SparseMatrix {
    return this.assembler.matrix;
  }

  evaluate(time: TimeOptions): SparseMatrix {
    return this.assembler.assemble(time);
  }

  couplings(): number[][] {
    return couplingSizes(this.matrix, fieldStartsOf(this.assembler.spaces[0]));
  }

  diagonal(): Float64Array {
    const diagonal = this.matrix.diagonal();
    this.assembler.spaces[0].sharing?.accumulate(diagonal);
    return diagonal;
  }

  constrain(constraints: Constraints, held?: Uint8Array): SparseMatrix {
    constraints.eliminate(this.matrix);
    if (held) eliminateFixed(this.matrix, held, this.assembler.spaces[0].sharing?.isOwned);
    return this.matrix;
  }

  dispose(): void {
    this.assembler.dispose();
  }
}

/** A Jacobian that is applied without being stored. */
export class MatrixFreeJacobian implements Jacobian {
  private readonly starts: number[];
  private made: MatrixFreeOperator | undefined;

  constructor(private readonly form: Form) {
    this.starts = fieldStartsOf(form.arguments[0].space as FunctionSpace);
  }

  private get operator(): MatrixFreeOperator {
    return this.made ?? this.evaluate({});
  }

  evaluate(time: TimeOptions): MatrixFreeOperator {
    this.made?.update(time);
    this.made ??= new MatrixFreeOperator(this.form, time);
    return this.made;
  }

  couplings(): number[][] {
    return probedCouplings(this.operator, this.starts);
  }

  diagonal(): Float64Array {
    return this.operator.diagonal();
  }

  constrain(constraints: Constraints, held?: Uint8Array): OperatorWithDiagonal {
    const { operator } = this;
    // Neumann-Neumann takes the form from the unconstrained operator.
    return Object.assign(uncoupled(operator, constraints, held), { unconstrained: operator });
  }

  dispose(): void {
    this.made?.dispose();
  }
}
