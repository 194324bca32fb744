import { checkOptions, sizeOf } from "@weakform/runtime/internal";
import { checkSpace, type Space } from "../domain.js";
import { FormError } from "../errors.js";
import { terminal } from "../scalar/build.js";
import { sourceName } from "../scalar/print.js";
import type { ConstantValue, Scalar, Source, TimeSource } from "../scalar/scalar.js";
import { maximumArguments } from "../scalar/terms.js";
import { Expression, mergeOrigins } from "./expression.js";
import { describeShape, isSameShape, toExpression } from "./operands.js";

/** An expression whose components are terminals with the expression itself as their source. */
abstract class NamedExpression extends Expression {
  constructor(shape: readonly number[], space?: Space) {
    const components: Scalar[] = [];
    super(shape, [], components, { arguments: [], domains: space === undefined ? [] : [space.mesh] });
    for (let flat = 0; flat < sizeOf(shape); flat++) components.push(terminal(this as unknown as Source, flat));
  }

  /** The name that it was given. */
  override toString(): string {
    return sourceName(this as unknown as Source);
  }
}

/** A known function in a space. Forms see no values: a field extends this class with them. */
export class Coefficient extends NamedExpression {
  /** Tells it from the other sources of values in a form. */
  readonly role = "coefficient";
  /** The space that it lies in. */
  readonly space: Space;
  /** Shown in print and in messages. */
  readonly name: string | undefined;

  constructor(space: Space, name?: string) {
    super(checkSpace(space).shape, space);
    this.space = space;
    this.name = name;
  }
}

/** A value that is the same everywhere and can change between assemblies, with no new compilation. */
export class Constant extends NamedExpression {
  /** Tells it from the other sources of values in a form. */
  readonly role = "constant";
  /** The components, row-major. */
  readonly values: Float64Array;
  /** Shown in print and in messages. */
  readonly name: string | undefined;

  constructor(value: ConstantValue, name?: string) {
    const tensor = toExpression(value);
    super(tensor.shape);
    this.values = Float64Array.from(numbersOf(tensor));
    this.name = name;
  }

  /** A copy of the value. A new one must be finite and of the same shape. */
  get value(): ConstantValue {
    const nest = (axis: number, flat: number): ConstantValue => {
      if (axis === this.shape.length) return this.values[flat];
      return Array.from({ length: this.shape[axis] }, (_, row) => nest(axis + 1, flat * this.shape[axis] + row));
    };
    return nest(0, 0);
  }

  set value(value: ConstantValue) {
    const tensor = toExpression(value);
    if (!isSameShape(tensor.shape, this.shape)) {
      throw new FormError(`This constant is ${describeShape(this.shape)}, but got ${describeShape(tensor.shape)}.`);
    }
    this.values.set(numbersOf(tensor));
  }

  /** Its text in printed forms. */
  override toString(): string {
    return this.name ?? `constant(${JSON.stringify(this.value)})`;
  }
}

function numbersOf(tensor: Expression): number[] {
  return tensor.components.map((node) => {
    if (node.kind !== "number") throw new FormError(`A constant holds plain numbers, but got ${tensor}.`);
    return node.value;
  });
}

/**
 * Makes a constant: an input of kernels, whereas a plain number is compiled into them.
 *
 * @example
 * ```ts
 * import { assembleScalar, constant, form, unitSquare } from "weakform";
 *
 * const load = constant(1);
 * const total = form("load*dx", { load, mesh: unitSquare(2) });
 * load.value = 5; // nothing is compiled again
 * console.log(assembleScalar(total).toFixed(1)); // → 5.0
 * ```
 */
export function constant(value: ConstantValue, options: { readonly name?: string } = {}): Constant {
  checkOptions("constant", options, ["name"]);
  return new Constant(value, options.name);
}

class Time extends NamedExpression {
  readonly role = "time";
}

/** The time, which text calls `t`. */
export const time: Expression & TimeSource = new Time([]);

/** A test function, a trial function or a later argument of a form. */
export class Argument extends Expression {
  /** Tells it from the other sources of values in a form. */
  readonly role = "argument";
  /** The space that it ranges over. */
  readonly space: Space;
  /** 0 for a test function, 1 for a trial function, and so on. */
  readonly number: number;

  constructor(space: Space, number: number) {
    if (!Number.isInteger(number) || number < 0 || number >= maximumArguments) {
      throw new FormError(`Arguments are numbered from 0 to ${maximumArguments - 1}, but got ${number}.`);
    }
    const source = { role: "argument", number, space: checkSpace(space) } as const;
    const components = Array.from({ length: sizeOf(space.shape) }, (_, flat) => terminal(source, flat));
    super(space.shape, [], components, { arguments: [source], domains: [space.mesh] });
    this.space = space;
    this.number = number;
  }
}

/** The argument of a given number: 0 is the test function and 1 the trial function. */
export function argument(space: Space, number: number): Argument {
  return new Argument(space, number);
}

/**
 * The test function of a space.
 *
 * @example
 * ```ts
 * import { assembleVector, form, functionSpace, testFunction, unitSquare } from "weakform";
 *
 * const V = functionSpace(unitSquare(4), "Lagrange", 1);
 * const load = form("v*dx", { v: testFunction(V) });
 * console.log(assembleVector(load).length); // → 25
 * ```
 */
export function testFunction(space: Space): Argument {
  return new Argument(space, 0);
}

/**
 * The trial function of a space.
 *
 * @example
 * ```ts
 * import { form, functionSpace, testFunction, trialFunction, unitSquare } from "weakform";
 *
 * const V = functionSpace(unitSquare(4), "Lagrange", 1);
 * const mass = form("u*v*dx", { u: trialFunction(V), v: testFunction(V) });
 * console.log(mass.rank); // → 2
 * ```
 */
export function trialFunction(space: Space): Argument {
  return new Argument(space, 1);
}

/** The parts of a mixed space's test function. */
export function testFunctions(space: Space): Expression[] {
  return split(testFunction(space));
}

/** The parts of a mixed space's trial function. */
export function trialFunctions(space: Space): Expression[] {
  return split(trialFunction(space));
}

/** A part of a function in a mixed space, which can be split again if its subspace is mixed. */
class Part extends Expression {
  constructor(
    whole: Expression,
    readonly space: Space,
    offset: number,
  ) {
    super(space.shape, [], whole.components.slice(offset, offset + sizeOf(space.shape)), mergeOrigins([whole]));
  }
}

/** The parts of a function in a mixed space, each in its own shape. Any other function is its only part. */
export function split(whole: Expression): Expression[] {
  if (!(whole instanceof Coefficient || whole instanceof Argument || whole instanceof Part)) {
    throw new FormError("split expects a field, a test function or a trial function. Split first, then operate.");
  }
  if (whole.space.subspaces.length === 0) return [whole];
  let offset = 0;
  return whole.space.subspaces.map((subspace) => {
    const part = new Part(whole, subspace, offset);
    offset += part.components.length;
    return part;
  });
}
