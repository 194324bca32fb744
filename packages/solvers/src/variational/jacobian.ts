import {
  type Constraints,
  eliminateFixed,
  type Field,
  field,
  MatrixAssembler,
  type TimeOptions,
  VectorAssembler,
} from "@weakform/assembly";
import { action, type Form, replace } from "@weakform/forms";
import type { LinearOperator, SparseMatrix } from "@weakform/linalg";
import { randomVector } from "../algebraic/support/vectors.js";
import { couplingSizes, fieldSizes } from "../nonlinear/scales.js";
import { fieldStartsOf } from "../spaces/parts.js";

/** A bilinear form as an operator. Its methods are called in this order. */
export interface Jacobian {
  /** The operator at the present state, without conditions. */
  evaluate(time: TimeOptions): LinearOperator;
  /** The size of the entries in each block. */
  couplings(): number[][];
  /** The diagonal, or else numbers whose signs are those of each field's diagonal as a whole. */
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
    return this.matrix.diagonal();
  }

  constrain(constraints: Constraints, held?: Uint8Array): SparseMatrix {
    constraints.eliminate(this.matrix);
    if (held) eliminateFixed(this.matrix, held);
    return this.matrix;
  }

  dispose(): void {
    this.assembler.dispose();
  }
}

/** A Jacobian that is known by its action. It keeps the state at which it was taken, since a line search moves on. */
export class MatrixFreeJacobian implements Jacobian {
  private readonly frozen: Field;
  private readonly operand: Field;
  private readonly assembler: VectorAssembler;
  private readonly starts: number[];
  private time: TimeOptions = {};
  private sizes: number[][] | undefined;

  constructor(
    form: Form,
    private readonly unknown: Field,
  ) {
    this.frozen = field(unknown.space);
    this.operand = field(unknown.space);
    this.assembler = new VectorAssembler(action(replace(form, [[unknown, this.frozen]]), this.operand));
    this.starts = fieldStartsOf(unknown.space);
  }

  evaluate(time: TimeOptions): LinearOperator {
    this.frozen.values.set(this.unknown.values);
    this.time = time;
    this.sizes = undefined;
    return this.operator((x, y) => y.set(this.imageOf(x)));
  }

  couplings(): number[][] {
    if (!this.sizes) {
      const columns = this.noise().map((vector) => fieldSizes(this.imageOf(vector), this.starts));
      this.sizes = columns.map((_, equation) => columns.map((column) => column[equation]));
    }
    return this.sizes;
  }

  diagonal(): Float64Array {
    const diagonal = new Float64Array(this.frozen.values.length);
    for (const [index, vector] of this.noise().entries()) {
      const energy = this.imageOf(vector).reduce((sum, value, k) => sum + value * vector[k], 0);
      diagonal.fill(energy, this.starts[index], this.starts[index + 1]);
    }
    return diagonal;
  }

  constrain(constraints: Constraints, held?: Uint8Array): LinearOperator {
    const { starts } = this;
    const scales = this.couplings().map((row, index) => row[index] || 1);
    const free = new Float64Array(this.frozen.values.length);
    const clear = (vector: Float64Array): void => {
      constraints.clear(vector);
      for (let k = 0; held && k < held.length; k++) if (held[k]) vector[k] = 0;
    };
    return this.operator((x, y) => {
      free.set(x);
      clear(free);
      this.imageOf(free, y);
      clear(y);
      for (const [index, scale] of scales.entries()) {
        for (let k = starts[index]; k < starts[index + 1]; k++) y[k] += scale * (x[k] - free[k]);
      }
    });
  }

  dispose(): void {
    this.assembler.dispose();
  }

  private imageOf(vector: Float64Array, out?: Float64Array): Float64Array {
    this.operand.values.set(vector);
    return this.assembler.assemble(this.time, out);
  }

  private operator(apply: LinearOperator["apply"]): LinearOperator {
    const { dofCount } = this.unknown.space;
    return { rowCount: dofCount, columnCount: dofCount, apply };
  }

  /** For each field, a vector that is random there and zero elsewhere. */
  private noise(): Float64Array[] {
    const { starts } = this;
    return starts
      .slice(1)
      .map((end, index) => randomVector(this.frozen.values.length, 11).fill(0, 0, starts[index]).fill(0, end));
  }
}
