import type { Form } from "@weakform/forms";
import type { LinearOperator } from "@weakform/linalg";
import { checkVector } from "@weakform/linalg/internal";
import { checkMesh } from "@weakform/mesh/internal";
import { InputError } from "@weakform/runtime";
import { type ArenaArray, checkOptions, copyArrays } from "@weakform/runtime/internal";
import { Constraints, type OperatorWithDiagonal } from "../constraints/constraints.js";
import type { DirichletCondition } from "../constraints/dirichlet.js";
import type { TimeOptions } from "../time-options.js";
import { Assembler } from "./assembler.js";
import { bindDiagonal } from "./diagonal.js";
import { type AssemblerOptions, checkRank } from "./integrals.js";
import { vectorKernel } from "./vector.js";

/** How to make a matrix-free operator. */
export interface MatrixFreeOptions extends AssemblerOptions, TimeOptions {
  /** Constrained unknowns are uncoupled, as in an assembled matrix. */
  readonly dirichlet?: readonly DirichletCondition[];
  /** Whether geometry and coefficients at the quadrature points are kept in memory. By default, if that is faster. */
  readonly storeFactors?: boolean;
}

/**
 * The matrix of a bilinear form, applied without being stored. Like a matrix it holds the values that fields, constants
 * and coordinates had when it was made or last updated.
 */
export class MatrixFreeOperator extends Assembler implements LinearOperator {
  /** The number of unknowns of the test space. */
  readonly rowCount: number;
  /** The number of unknowns of the trial space. */
  readonly columnCount: number;
  private readonly operand: ArenaArray<Float64Array>;
  private readonly result: ArenaArray<Float64Array>;
  private constraints: Constraints | undefined;
  private constrained: OperatorWithDiagonal | undefined;
  private fillDiagonal: (() => void) | undefined;
  private knownDiagonal: Float64Array | undefined;
  private latestTime: number | undefined;

  constructor(
    /** The bilinear form that it applies. */
    readonly form: Form,
    private readonly options: MatrixFreeOptions = {},
  ) {
    checkRank(form, 2);
    checkMesh("A matrix-free operator", form.domain);
    checkOptions("MatrixFreeOperator", options, ["schedule", "time", "dirichlet", "storeFactors"]);
    const { schedule, storeFactors, dirichlet = [], time } = options;
    super(form, ["action"], { schedule, storeFactors, inBlocks: true }, "the matrix-free operator");
    const { memory } = this;
    const [test, trial] = this.spaces;
    if (dirichlet.length > 0) this.checkSquare("Dirichlet conditions need");
    this.rowCount = test.dofCount;
    this.columnCount = trial.dofCount;
    this.result = memory.arena.allocate(Float64Array, this.rowCount);
    this.operand = memory.arena.allocate(Float64Array, this.columnCount);
    memory.operand = this.operand;
    this.kernels = this.integrals.map((integral) => vectorKernel(memory, integral, test, this.result));
    this.update({ time });
  }

  /** The time at which it was made or last updated, if one was given. */
  get time(): number | undefined {
    return this.latestTime;
  }

  /** Takes in the present values of fields, constants and coordinates. */
  update(options: TimeOptions = {}): void {
    const { dirichlet = [] } = this.options;
    this.refresh(options);
    this.latestTime = options.time;
    this.constraints = dirichlet.length > 0 ? new Constraints(this.spaces[1], dirichlet, options) : undefined;
    this.knownDiagonal = undefined;
    this.constrained = undefined;
    for (const kernel of this.kernels) kernel.storeFactors();
  }

  /** Overwrites `y` with the product of the operator and `x`. */
  apply(x: Float64Array, y: Float64Array): void {
    checkVector("the vector to multiply", x, this.columnCount);
    checkVector("the product", y, this.rowCount);
    if (this.constraints) this.underConstraints(this.constraints).apply(x, y);
    else this.applyForm(x, y);
  }

  /** The unknowns that its Dirichlet conditions fix. */
  get fixedRows(): Int32Array {
    return this.constraints?.dofs ?? new Int32Array(0);
  }

  /** @internal The unknowns that its conditions tie to others. */
  get tiedRows(): Int32Array {
    return this.constraints?.tiedDofs ?? new Int32Array(0);
  }

  /** The product with `x`, as a new vector. */
  multiply(x: Float64Array): Float64Array {
    const y = new Float64Array(this.rowCount);
    this.apply(x, y);
    return y;
  }

  /** The diagonal. Unknowns that an inclined boundary ties together keep their unconstrained entries. */
  diagonal(): Float64Array {
    return this.constraints ? this.underConstraints(this.constraints).diagonal() : this.unconstrainedDiagonal().slice();
  }

  private underConstraints(constraints: Constraints): OperatorWithDiagonal {
    this.constrained ??= constraints.constrainOperator({
      rowCount: this.rowCount,
      columnCount: this.columnCount,
      apply: (x, y) => this.applyForm(x, y),
      diagonal: () => this.unconstrainedDiagonal().slice(),
    });
    return this.constrained;
  }

  private applyForm(x: Float64Array, y: Float64Array): void {
    copyArrays([[this.operand.view, x]]);
    this.memory.arena.clear(this.result);
    for (const kernel of this.kernels) kernel.run(undefined, false);
    copyArrays([[y, this.result.view]]);
  }

  private unconstrainedDiagonal(): Float64Array {
    if (this.knownDiagonal) return this.knownDiagonal;
    this.checkSquare("The diagonal needs");
    const inBlocks = this.integrals.some(({ set }) => set.split);
    this.fillDiagonal ??= bindDiagonal(this.form, this.memory, this.result, {
      schedule: this.options.schedule,
      inBlocks,
    });
    this.memory.fillNewCopies();
    this.fillDiagonal();
    this.knownDiagonal = this.result.view.slice();
    return this.knownDiagonal;
  }

  private checkSquare(subject: string): void {
    if (this.spaces[0] !== this.spaces[1])
      throw new InputError(`${subject} a form whose test and trial functions lie in one space.`);
  }
}
