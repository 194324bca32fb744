import { range } from "@weakform/runtime/internal";
import { multiIndices } from "../cells/lattice.js";
import { jacobiRecurrence } from "../quadrature/jacobi.js";

/** Gives member `target` as (a (2x − s) + b s) × `previous` − c s² × `beforeThat`, where x is coordinate `axis`. */
interface Step {
  readonly target: number;
  readonly previous: number;
  readonly beforeThat: number;
  readonly axis: number;
  readonly a: number;
  readonly b: number;
  readonly c: number;
}

/** The sum of a list of numbers. */
export function total(numbers: readonly number[]): number {
  return numbers.reduce((sum, value) => sum + value, 0);
}

/**
 * The orthonormal polynomials of a unit simplex, in order of degree. Member α is the product over the axes of
 * sᵅ P(2x/s − 1), with P a Jacobi polynomial and s one minus the later coordinates. The recurrence never divides by
 * s, so it holds at the vertices too.
 */
export class DubinerBasis {
  readonly indices: number[][];
  readonly #dimension: number;
  readonly #steps: Step[];
  readonly #norms: number[];

  constructor(dimension: number, degree: number) {
    this.#dimension = dimension;
    this.indices = multiIndices(dimension, degree).sort((a, b) => total(a) - total(b));
    const positions = new Map(this.indices.map((index, position) => [index.join(), position]));
    const weightPower = (index: number[], axis: number): number => 2 * total(index.slice(0, axis)) + axis;
    this.#steps = this.indices.slice(1).map((index, position) => {
      const axis = index.findLastIndex((power) => power > 0);
      const lowered = (by: number): number => positions.get(index.with(axis, index[axis] - by).join()) ?? 0;
      const [a, b, c] = jacobiRecurrence(index[axis] - 1, weightPower(index, axis), 0);
      return { target: position + 1, previous: lowered(1), beforeThat: lowered(2), axis, a, b, c };
    });
    this.#norms = this.indices.map((index) =>
      Math.sqrt(index.reduce((product, power, axis) => product * (2 * power + weightPower(index, axis) + 1), 1)),
    );
  }

  /** One derivative of every member, as [point][member]. A point's coordinates start at `offset + point * stride`. */
  tabulate(points: Float64Array, count: number, stride: number, offset: number, derivative: number[]): Float64Array {
    const size = this.indices.length;
    const jets = new Jets(size, derivative);
    const table = new Float64Array(count * size);
    const rest = new Float64Array(this.#dimension);
    for (let point = 0; point < count; point++) {
      const start = offset + point * stride;
      for (let axis = this.#dimension - 1, remaining = 1; axis >= 0; axis--) {
        rest[axis] = remaining;
        remaining -= points[start + axis];
      }
      for (const step of this.#steps) jets.advance(step, points[start + step.axis], rest[step.axis]);
      for (let member = 0; member < size; member++)
        table[point * size + member] = this.#norms[member] * jets.last(member);
    }
    return table;
  }
}

/** Every derivative, up to a given one, of each member at one point. */
class Jets {
  readonly #length: number;
  readonly #values: Float64Array;
  /** For each derivative, its orders by axis. */
  readonly #orders: number[][];
  /** How far back the derivative of one order less along an axis lies. */
  readonly #strides: number[] = [];
  readonly #scratch: Float64Array;

  constructor(size: number, derivative: number[]) {
    let length = 1;
    for (const order of derivative) {
      this.#strides.push(length);
      length *= order + 1;
    }
    this.#length = length;
    this.#orders = range(length).map((k) =>
      derivative.map((order, axis) => Math.floor(k / this.#strides[axis]) % (order + 1)),
    );
    this.#values = new Float64Array(size * length);
    this.#values[0] = 1;
    this.#scratch = new Float64Array(length);
  }

  last(member: number): number {
    return this.#values[(member + 1) * this.#length - 1];
  }

  /** Takes the step by Leibniz's rule, as 2a x × previous + s × ((b − a) × previous − c s × beforeThat). */
  advance({ target, previous, beforeThat, axis, a, b, c }: Step, x: number, s: number): void {
    const length = this.#length;
    const values = this.#values;
    const strides = this.#strides;
    const bracket = this.#scratch;
    for (let k = 0; k < length; k++) {
      const orders = this.#orders[k];
      let older = s * values[beforeThat * length + k];
      let sum = 2 * a * x * values[previous * length + k];
      if (orders[axis] > 0) sum += 2 * a * orders[axis] * values[previous * length + k - strides[axis]];
      for (let later = axis + 1; later < orders.length; later++) {
        if (orders[later] === 0) continue;
        older -= orders[later] * values[beforeThat * length + k - strides[later]];
        sum -= orders[later] * bracket[k - strides[later]];
      }
      bracket[k] = (b - a) * values[previous * length + k] - c * older;
      values[target * length + k] = sum + s * bracket[k];
    }
  }
}
