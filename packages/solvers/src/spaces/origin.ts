import type { Constraints } from "@weakform/assembly";
import type { OperatorWithDiagonal } from "@weakform/assembly/internal";
import type { Form } from "@weakform/forms";
import type { SolverContext, SystemOrigin } from "@weakform/iterative";
import type { SparseMatrix } from "@weakform/linalg";
import { range } from "./parts.js";

/** The equations of a system, without its conditions. Unknowns that are left out are zero. */
export interface Equations {
  /** A rank's share of the Jacobian. The system may overwrite its entries. */
  jacobian(unknowns?: Float64Array): OperatorWithDiagonal;
  /** The residual, as a new vector. In a linear solve it is asked for while a new Jacobian is still intact. */
  residual(unknowns?: Float64Array): Float64Array;
  /** Whether `jacobian` would give what it gave last. If that is not known, entries are compared. */
  hasSameJacobian?(unknowns?: Float64Array): boolean;
  /** The forms of the Jacobian that was last given, each with its weights between the copies of the space. */
  terms(): readonly { readonly form: Form; readonly weights: readonly (readonly number[])[] }[];
  /** The Jacobian's form, if it is one form and is applied without a matrix. */
  readonly matrixFreeForm?: Form;
}

/** What the present matrix of a system was made from. */
export interface Making {
  readonly equations: Equations;
  readonly constraints: Constraints;
  /** Marks the unknowns that were uncoupled besides, as those on a bound are. */
  readonly held: Uint8Array | undefined;
  readonly time: number | undefined;
  /** Whether a nearer state will be tried if the solve fails, so that an unstable one is not worth factorising. */
  readonly mayRetreat?: boolean;
}

/** How a preconditioner learns what its matrix was made from. It follows the system from one matrix to the next. */
export class Origin implements SystemOrigin {
  constructor(
    readonly making: () => Making,
    /** The system's unknowns that the matrix has, if it is a block. A coarse level has none of them. */
    readonly rows?: Int32Array,
  ) {}

  get time(): number | undefined {
    return this.making().time;
  }

  restrictedTo(rows: Int32Array): Origin {
    const own = this.rows;
    return new Origin(this.making, own ? rows.subarray(0, own.length).map((row) => own[row]) : rows);
  }

  /** Ties the unknowns of another matrix as the system's are tied. */
  tie(matrix: SparseMatrix): SparseMatrix {
    const { constraints } = this.making();
    const isSameUnknowns = (this.rows ?? constraints.values).length === matrix.rowCount;
    if (!isSameUnknowns || constraints.tiedDofs.length === 0) return matrix;
    return constraints.tieWithin(matrix, this.rows ?? range(0, matrix.rowCount));
  }
}

/** The origin in a context, if the system is one of `solve` or of a time stepper. */
export function originOf(context: SolverContext = {}): Origin | undefined {
  return context.origin instanceof Origin ? context.origin : undefined;
}
