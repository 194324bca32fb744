import type { KernelBuilder, Value } from "@weakform/runtime";
import { BATCH, SINGLE_BATCH } from "../api.js";

/** An address or a count in a kernel. */
export type Integer = Value<"i32">;

/** One number for each of two entities. */
export type Vector = Value<"f64x2">;

/** Two doubles or four floats. */
export type Lanes = Value<Precision["vector"]>;

/** What a kernel computes with. Rows and tables lie at the same addresses in both precisions. */
export interface Precision {
  readonly vector: "f64x2" | "f32x4";
  /** The load that fills a vector with one entry of a table. */
  readonly splat: "splat" | "splatFloat";
  /** The size of one number. */
  readonly bytes: number;
  /** How many entities a row holds. */
  readonly batch: number;
}

/** The precision of all assembly. */
export const DOUBLE: Precision = { vector: "f64x2", splat: "splat", bytes: 8, batch: BATCH };

/** The precision of a preconditioner's action, whose operand, result and stored factors are floats too. */
export const SINGLE: Precision = { vector: "f32x4", splat: "splatFloat", bytes: 4, batch: SINGLE_BATCH };

/** The size of a vector. */
export const VECTOR_BYTES = 16;

/** A row of the workspace holds one number for each entity of a batch. */
export const ROW_BYTES = 8 * BATCH;

/** Where each vector starts within a row. */
export const VECTOR_OFFSETS = [0, VECTOR_BYTES];

/** The row that is never written. It stands for every entry that is known to vanish. */
export const ZERO_ROW = 0;

/** The row that sums all coefficients of an entity, so that a NaN or an infinity in any shows at once. */
export const CHECK_ROW = 1;

/** What the stages of a kernel write with. */
export interface Frame {
  readonly k: KernelBuilder;
  readonly precision: Precision;
  /** The address of the workspace. */
  readonly work: Integer;
  /** The address of the constant tables. */
  readonly tables: Integer;
  /** The address of the factors that are kept for the batch between runs, laid out in rows. */
  readonly stored: Integer;
}

/** Writes one stage of a kernel. */
export type Stage = (frame: Frame) => void;

/** Hands out the rows of a kernel's scratch memory. */
export class Workspace {
  private rowCount = CHECK_ROW + 1;

  /** The first of `count` new rows. */
  allocate(count: number): number {
    this.rowCount += count;
    return this.rowCount - count;
  }

  get bytes(): number {
    return this.rowCount * ROW_BYTES;
  }
}

/** A position in an array: known while the kernel is built, or only when it runs. */
export type Position = number | Integer;

/** Calls `body` for each position below `count`: now, to write it out in full, or as a loop. */
export function repeat(
  k: KernelBuilder,
  name: string,
  count: number,
  isUnrolled: boolean,
  body: (at: Position) => void,
): void {
  if (isUnrolled) for (let position = 0; position < count; position++) body(position);
  else k.for(name, 0, count, body);
}

/** An address whose fixed part is kept apart, since instructions add that for free. */
export interface Pointer {
  readonly base: Integer;
  readonly offset: number;
}

/** The pointer moved on by `position` steps of `stride` bytes. */
export function advanced(k: KernelBuilder, { base, offset }: Pointer, position: Position, stride: number): Pointer {
  if (typeof position === "number") return { base, offset: offset + position * stride };
  return { base: k.let("at", base.add(position.mul(stride))), offset };
}
