import { sizeOf } from "@weakform/runtime/internal";
import { FormError } from "../errors.js";
import { add, zero } from "../scalar/build.js";
import type { Scalar } from "../scalar/scalar.js";
import { unflatten } from "../scalar/sources.js";
import { argumentsIn } from "../scalar/terms.js";
import { Expression, type FreeIndex, Index, mergeOrigins, type Operand, type Origins } from "./expression.js";
import { checkedSize, describe, describeShape, toExpression } from "./operands.js";

/** Reads an operand at a position in its shape, with its free indices at their present values. */
export type Reader = (operand: Expression, ...position: number[]) => Scalar;

/** How a tensor is computed, entry by entry. */
export interface Recipe {
  readonly shape: readonly number[];
  readonly free: readonly FreeIndex[];
  readonly summed?: readonly FreeIndex[];
  readonly origins: Origins;
}

/** Builds a tensor from its entries. `values` holds the present value of each index, and takes more. */
export function tabulate(
  { shape, free, summed = [], origins }: Recipe,
  entry: (read: Reader, position: number[], values: Map<Index, number>) => Scalar,
): Expression {
  const bound = [...free, ...summed];
  const extents = [...shape, ...bound.map(({ extent }) => extent)];
  const size = checkedSize(extents);
  const termsPerEntry = sizeOf(summed.map(({ extent }) => extent));
  const values = new Map<Index, number>();
  const read: Reader = (operand, ...position) => {
    let flat = position.reduce((offset, value, axis) => offset * operand.shape[axis] + value, 0);
    for (const { index, extent } of operand.freeIndices) flat = flat * extent + (values.get(index) ?? 0);
    return operand.components[flat];
  };
  const components = new Array<Scalar>(size / termsPerEntry).fill(zero);
  for (let flat = 0; flat < size; flat++) {
    const position = unflatten(flat, extents);
    for (const [axis, { index }] of bound.entries()) values.set(index, position[shape.length + axis]);
    const target = Math.floor(flat / termsPerEntry);
    components[target] = add(components[target], entry(read, position.slice(0, shape.length), values));
  }
  return new Expression(shape, free, components, origins);
}

/** Sorts the occurrences of indices into those that stay free and those that repeat and are summed over. */
export function pairIndices(occurrences: readonly FreeIndex[]): { free: FreeIndex[]; summed: FreeIndex[] } {
  const free = new Map<Index, FreeIndex>();
  const summed: FreeIndex[] = [];
  for (const occurrence of occurrences) {
    const { index, extent } = occurrence;
    if (summed.some((other) => other.index === index))
      throw new FormError(`The index ${index} occurs more than twice.`);
    const earlier = free.get(index);
    if (earlier === undefined) {
      free.set(index, occurrence);
      continue;
    }
    if (earlier.extent !== extent) {
      throw new FormError(
        `The index ${index} runs over ${earlier.extent} values in one place and ${extent} in another.`,
      );
    }
    free.delete(index);
    summed.push(occurrence);
  }
  return { free: [...free.values()].sort((a, b) => a.index.id - b.index.id), summed };
}

/** Builds a tensor of `shape` from operands that keep their free indices, and must share none. */
export function tensorFrom(
  operands: readonly Expression[],
  shape: readonly number[],
  entry: (read: Reader, position: number[]) => Scalar,
): Expression {
  const { free, summed } = pairIndices(operands.flatMap(({ freeIndices }) => freeIndices));
  if (summed.length > 0) {
    throw new FormError(`Both operands have the free index ${summed[0].index}. Only * sums over a repeated index.`);
  }
  return tabulate({ shape, free, origins: mergeOrigins(operands) }, entry);
}

/** Makes `count` new indices. */
export function indices(count: number): Index[] {
  return Array.from({ length: checkedSize([count]) }, () => new Index());
}

/** A part of an axis, with Python's meaning. */
export interface Slice {
  /** The first position. As in Python, a negative one counts from the end. */
  readonly start?: number;
  /** The position before which the slice ends. */
  readonly stop?: number;
  /** The distance between positions, 1 by default. */
  readonly step?: number;
}

/** What to take along an axis: one position, an index, all of it (":"), a part, or all of several axes ("..."). */
export type Subscript = number | Index | ":" | "..." | Slice;

/** `tensor[subscripts]`. An index that repeats, or that is free in the tensor, is summed over. */
export function indexed(operand: Operand, ...subscripts: Subscript[]): Expression {
  const tensor = toExpression(operand);
  const choices = expandEllipsis(tensor, subscripts).map((subscript, axis) => choose(subscript, tensor.shape[axis]));
  const occurrences = choices.flatMap((index, axis) =>
    index instanceof Index ? [{ index, extent: tensor.shape[axis] }] : [],
  );
  const shape = choices.filter((choice) => Array.isArray(choice)).map((kept) => kept.length);
  const recipe = { shape, ...pairIndices([...tensor.freeIndices, ...occurrences]), origins: tensor };
  const part = tabulate(recipe, (read, position, values) => {
    let axis = 0;
    const source = choices.map((choice) => {
      if (choice instanceof Index) return values.get(choice) ?? 0;
      return typeof choice === "number" ? choice : choice[position[axis++]];
    });
    return read(tensor, ...source);
  });
  if (part.components.every(({ terms }) => terms === 0)) return part;
  // An argument that only the other entries hold is left behind.
  const left = argumentsIn(tensor.components) & ~argumentsIn(part.components);
  const kept = tensor.arguments.filter(({ number }) => !(left & (1 << number)));
  return new Expression(part.shape, part.freeIndices, part.components, { arguments: kept, domains: part.domains });
}

function expandEllipsis({ shape }: Expression, subscripts: readonly Subscript[]): readonly Subscript[] {
  const ellipsis = subscripts.indexOf("...");
  const count = subscripts.length - (ellipsis < 0 ? 0 : 1);
  if (ellipsis !== subscripts.lastIndexOf("...")) throw new FormError('A subscript can hold "..." only once.');
  if (count > shape.length) {
    throw new FormError(`Too many indices: ${describeShape(shape)} takes ${shape.length}, but got ${count}.`);
  }
  const whole = new Array<Subscript>(shape.length - count).fill(":");
  return ellipsis < 0 ? [...subscripts, ...whole] : subscripts.toSpliced(ellipsis, 1, ...whole);
}

function choose(subscript: Subscript, extent: number): number | Index | number[] {
  if (subscript instanceof Index) return subscript;
  if (typeof subscript === "number") return checkedPosition(subscript, extent);
  if (subscript === ":") return slicePositions({}, extent);
  if (typeof subscript === "object" && subscript?.constructor === Object) return slicePositions(subscript, extent);
  throw new FormError(`A subscript is a whole number, an index or a slice, but got ${describe(subscript)}.`);
}

/** A position along an axis, where negative numbers count from the end. */
export function checkedPosition(position: number, extent: number): number {
  if (!Number.isInteger(position) || position < -extent || position >= extent) {
    throw new FormError(`Expected an index from 0 to ${extent - 1}, but got ${describe(position)}.`);
  }
  return position < 0 ? position + extent : position;
}

/** The positions that a slice picks along an axis. */
export function slicePositions({ start, stop, step = 1 }: Slice, extent: number): number[] {
  if (![start ?? 0, stop ?? 0, step].every(Number.isInteger) || step === 0) {
    throw new FormError("A slice takes whole numbers, and a step other than 0.");
  }
  const [lowest, highest] = step > 0 ? [0, extent] : [-1, extent - 1];
  const clamp = (bound: number): number => Math.max(lowest, Math.min(highest, bound < 0 ? bound + extent : bound));
  const first = start === undefined ? (step > 0 ? lowest : highest) : clamp(start);
  const end = stop === undefined ? (step > 0 ? highest : lowest) : clamp(stop);
  const length = Math.ceil((end - first) / step);
  if (length <= 0) throw new FormError(`This slice takes nothing from an axis of length ${extent}.`);
  return Array.from({ length }, (_, count) => first + count * step);
}

/** A tensor from nested arrays of entries, or from an expression whose free indices `axes` become its axes. */
export function asTensor(operand: Operand, axes: Index | readonly Index[] = []): Expression {
  const entries = toExpression(operand);
  const order = [axes].flat();
  if (order.length === 0) return entries;
  if (entries.shape.length > 0) {
    throw new FormError(`Only a scalar with free indices can be given axes, but got ${describe(entries)}.`);
  }
  const shape = order.map((axis, position) => {
    const found = entries.freeIndices.find(({ index }) => index === axis);
    if (found === undefined || order.indexOf(axis) !== position) {
      throw new FormError(`Each axis must be another free index, but got ${describe(axis)} for ${describe(entries)}.`);
    }
    return found.extent;
  });
  const free = entries.freeIndices.filter(({ index }) => !order.includes(index));
  return tabulate({ shape, free, origins: entries }, (read, position, values) => {
    for (const [axis, index] of order.entries()) values.set(index, position[axis]);
    return read(entries);
  });
}

/** Like `asTensor`, for a vector. */
export function asVector(operand: Operand, axis?: Index | readonly Index[]): Expression {
  return ofRank(asTensor(operand, axis), 1);
}

/** Like `asTensor`, for a matrix. */
export function asMatrix(operand: Operand, axes?: readonly Index[]): Expression {
  return ofRank(asTensor(operand, axes), 2);
}

function ofRank(tensor: Expression, rank: number): Expression {
  if (tensor.shape.length < rank) {
    throw new FormError(`Expected the entries of a ${rank === 1 ? "vector" : "matrix"}, but got ${describe(tensor)}.`);
  }
  return tensor;
}
