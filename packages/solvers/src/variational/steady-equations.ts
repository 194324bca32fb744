import { type Field, MatrixAssembler, MatrixFreeOperator, type TimeOptions, VectorAssembler } from "@weakform/assembly";
import type { OperatorWithDiagonal } from "@weakform/assembly/internal";
import type { Form } from "@weakform/forms";
import { addScaled } from "@weakform/linalg/internal";
import type { Equations } from "../spaces/origin.js";
import type { Equation } from "./equation.js";

/** A residual and its Jacobian, as forms in a field or in a trial function. */
export class SteadyEquations implements Equations {
  readonly matrixFreeForm: Form | undefined;
  private readonly vector: VectorAssembler;
  private readonly matrix: MatrixAssembler | undefined;
  private action: MatrixFreeOperator | undefined;
  private time: TimeOptions = {};
  /** For a problem in a trial function, whose coefficients stay as they are in a solve: the residual at zero. */
  private load: Float64Array | undefined;

  constructor(
    private readonly equation: Equation,
    private readonly unknown: Field,
    matrixFree = false,
    /** Whether an operator without entries keeps its factors. That does not pay if few products are taken. */
    private readonly storeFactors?: boolean,
  ) {
    this.matrixFreeForm = matrixFree ? equation.jacobian : undefined;
    this.vector = new VectorAssembler(equation.residual);
    this.matrix = matrixFree ? undefined : new MatrixAssembler(equation.jacobian, {}, equation.isLean);
  }

  /** Takes in the data of a solve. */
  moveTo(time: TimeOptions): void {
    const { holdsUnknown, isLinear } = this.equation;
    this.time = time;
    this.load = holdsUnknown ? undefined : this.vector.assemble(time);
    if (!holdsUnknown && !isLinear) this.updatedAction();
  }

  jacobian(unknowns?: Float64Array): OperatorWithDiagonal {
    this.set(unknowns);
    return this.matrix?.assemble(this.time) ?? this.updatedAction();
  }

  residual(unknowns?: Float64Array): Float64Array {
    this.set(unknowns);
    if (!this.load) return this.vector.assemble(this.time);
    const residual = new Float64Array(this.load.length);
    const linearPart = this.action ?? this.matrix?.matrix;
    if (unknowns && linearPart) this.unknown.space.ownership.whole(linearPart).apply(unknowns, residual);
    addScaled(residual, 1, this.load);
    return residual;
  }

  terms(): ReturnType<Equations["terms"]> {
    return [{ form: this.equation.jacobian, weights: [[1]] }];
  }

  dispose(): void {
    for (const part of [this.vector, this.matrix, this.action]) part?.dispose();
  }

  private set(unknowns: Float64Array | undefined): void {
    const { values } = this.unknown;
    if (!this.equation.holdsUnknown || unknowns === values) return;
    if (unknowns) values.set(unknowns);
    else values.fill(0);
  }

  private updatedAction(): MatrixFreeOperator {
    this.action?.update(this.time);
    this.action ??= new MatrixFreeOperator(this.equation.jacobian, { ...this.time, storeFactors: this.storeFactors });
    return this.action;
  }
}
