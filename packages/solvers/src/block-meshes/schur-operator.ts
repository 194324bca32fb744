import type { FunctionSpace } from "@weakform/assembly";
import type { Preconditioner, PreparedPreconditioner, SolverContext } from "@weakform/iterative";
import { Component, checkOperands } from "@weakform/iterative/internal";
import { type LinearOperator, SparseMatrix, submatrix } from "@weakform/linalg";
import { gather, scatter, subtractFrom } from "@weakform/linalg/internal";
import { type DiagonalOperator, diagonalOf, localSolverFor, partition, wholeSpaceOf } from "./subdomains.js";

/** An outer iteration takes the complement for exact, so this lies below any tolerance of its own. */
const INTERIOR_TOLERANCE = 1e-13;

/**
 * S = A_BB − A_BI A_II⁻¹ A_IB, for the unknowns B on the sides of the macro cells and I inside them. Each block is the
 * whole operator on a vector padded with zeros. A_II is block diagonal, so one solve serves all macro cells.
 */
export class SchurOperator implements DiagonalOperator {
  readonly rowCount: number;
  readonly columnCount: number;
  readonly space: FunctionSpace;
  readonly skeleton: Int32Array;
  private readonly interior: Int32Array;
  /** Missing if no unknown is interior. */
  private readonly inverse: Component | undefined;
  private readonly padded: Float64Array;
  private readonly image: Float64Array;

  constructor(
    readonly whole: LinearOperator,
    readonly context: SolverContext,
    interiorSolver: Preconditioner | undefined,
  ) {
    this.space = wholeSpaceOf("substructuring", whole, context);
    ({ interior: this.interior, skeleton: this.skeleton } = partition("substructuring", this.space));
    this.rowCount = this.skeleton.length;
    this.columnCount = this.skeleton.length;
    this.padded = new Float64Array(whole.rowCount);
    this.image = new Float64Array(whole.rowCount);
    if (this.interior.length === 0) return;
    const block =
      whole instanceof SparseMatrix
        ? submatrix(whole, this.interior, this.interior)
        : {
            ...restricted(whole, this.interior),
            diagonal: () => gather(diagonalOf("substructuring", whole), this.interior),
          };
    this.inverse = new Component(interiorSolver ?? localSolverFor(block, INTERIOR_TOLERANCE), block, {});
  }

  apply(x: Float64Array, y: Float64Array): void {
    checkOperands(x, y, this.rowCount);
    this.whole.apply(this.extend(x, undefined, this.padded), this.image);
    gather(this.image, this.skeleton, y);
  }

  /** The diagonal of A_BB, which stands in for that of S. */
  diagonal(): Float64Array {
    return gather(diagonalOf("substructuring", this.whole), this.skeleton);
  }

  /** The right-hand side that is left on the sides once the interiors are eliminated. */
  reduce(load: Float64Array): Float64Array {
    this.whole.apply(this.extend(new Float64Array(this.rowCount), load, this.padded), this.image);
    subtractFrom(load, this.image);
    return gather(this.image, this.skeleton);
  }

  /** Fills `out` with the vector that has these values on the sides, and meets the interior equations for a load. */
  extend(onSides: Float64Array, load: Float64Array | undefined, out: Float64Array): Float64Array {
    const { interior, image } = this;
    out.fill(0);
    scatter(onSides, this.skeleton, out);
    if (!this.inverse) return out;
    this.whole.apply(out, image);
    const [defect, inside] = [new Float64Array(interior.length), new Float64Array(interior.length)];
    for (let k = 0; k < interior.length; k++) defect[k] = (load ? load[interior[k]] : 0) - image[interior[k]];
    this.inverse.apply(defect, inside);
    scatter(inside, interior, out);
    return out;
  }

  /** The inverse of S is a block of the whole inverse, so that block of a preconditioner of the whole serves for S. */
  preconditionerFrom(ofWhole: PreparedPreconditioner): PreparedPreconditioner {
    return {
      ...restricted(ofWhole, this.skeleton),
      isVariable: ofWhole.isVariable,
      dispose: () => ofWhole.dispose?.(),
    };
  }

  dispose(): void {
    this.inverse?.dispose();
  }
}

/** The diagonal block of an operator for some of its unknowns. */
function restricted(operator: LinearOperator, indices: Int32Array): LinearOperator {
  const [padded, image] = [new Float64Array(operator.rowCount), new Float64Array(operator.rowCount)];
  const apply = (x: Float64Array, y: Float64Array): void => {
    checkOperands(x, y, indices.length);
    scatter(x, indices, padded);
    operator.apply(padded, image);
    gather(image, indices, y);
  };
  return { rowCount: indices.length, columnCount: indices.length, apply };
}
