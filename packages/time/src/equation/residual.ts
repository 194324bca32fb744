import { type AssemblerOptions, type Field, VectorAssembler } from "@weakform/assembly";
import {
  asVector,
  derivative,
  type Expression,
  type Form,
  indexed,
  replace,
  testFunction,
  trialFunction,
} from "@weakform/forms";
import { degreeIn } from "@weakform/solvers/internal";
import { PartialJacobian } from "./partial-jacobian.js";

interface ResidualOptions extends AssemblerOptions {
  /** The residual whose derivatives serve as the Jacobians, if it is another one. */
  readonly linearised?: Form;
  /** By component of the unknown, whether it is solved for. By default all are. */
  readonly isVaried?: readonly boolean[];
}

/** Equations in the levels of the solution, which are its value, its rate and its acceleration, with their Jacobians. */
export class Residual {
  /** By level, whether the equations or their Jacobians depend on it. */
  readonly isRead: readonly boolean[];
  /** By level, unless the equations do not depend on it. */
  readonly jacobians: readonly (PartialJacobian | undefined)[];
  private readonly assembler: VectorAssembler;

  constructor(
    readonly form: Form,
    readonly levels: readonly Field[],
    private readonly options: ResidualOptions,
  ) {
    const { linearised = form, isVaried, schedule } = options;
    const { space } = levels[0];
    const direction = isVaried ? masked(trialFunction(space), isVaried) : trialFunction(space);
    this.jacobians = levels.map((level, order) =>
      degreeIn(linearised, this.variedIn([order])) > 0
        ? new PartialJacobian(derivative(linearised, level, direction), space, schedule)
        : undefined,
    );
    this.isRead = levels.map((level) => [form, linearised].some((own) => degreeIn(own, level) > 0));
    this.assembler = new VectorAssembler(form, { schedule });
  }

  /** The equations of some components' test functions, to be solved for those components alone. */
  restrictedTo(isVaried: readonly boolean[]): Residual {
    const { linearised, schedule } = this.options;
    const test = testFunction(this.levels[0].space);
    const rowsOf = (form: Form): Form => replace(form, [[test, masked(test, isVaried)]]);
    return new Residual(rowsOf(this.form), this.levels, {
      linearised: linearised && rowsOf(linearised),
      isVaried,
      schedule,
    });
  }

  /** Whether one solve with the Jacobian is enough for unknowns that enter these levels. */
  isLinearIn(levels: readonly number[]): boolean {
    return !this.options.linearised && this.isAffineIn(levels);
  }

  isAffineIn(levels: readonly number[]): boolean {
    return degreeIn(this.form, this.variedIn(levels)) <= 1;
  }

  /** Whether the equations hold the value of a field. */
  reads(field: number): boolean {
    const { components, space } = this.levels[0];
    return degreeIn(this.form, { components: components.filter((_, k) => space.components[k].leaf === field) }) > 0;
  }

  /** The residual at the present levels. */
  assemble(time: number, out?: Float64Array): Float64Array {
    return this.assembler.assemble({ time }, out);
  }

  dispose(): void {
    for (const part of [this.assembler, ...this.jacobians]) part?.dispose();
  }

  private variedIn(levels: readonly number[]): Pick<Expression, "components"> {
    const { isVaried } = this.options;
    return {
      components: levels.flatMap((level) => this.levels[level].components.filter((_, k) => isVaried?.[k] ?? true)),
    };
  }
}

function masked(vector: Expression, isKept: readonly boolean[]): Expression {
  return asVector(isKept.map((keeps, k) => (keeps ? indexed(vector, k) : 0)));
}
