import type { Node } from "../graph/graph.js";
import { type Frame, type Integer, ROW_BYTES, VECTOR_BYTES, VECTOR_OFFSETS } from "./frame.js";

/** The operations that give a mask of bits in place of a number. */
const MASKS: readonly Node["operation"][] = ["and", "or", "not", "lt", "le", "gt", "ge", "eq", "ne"];

/** Copies so many bytes of rows from the workspace to the batch's stored factors. */
export function emitStoring({ k, work, stored }: Frame, firstRow: number, bytes: number): void {
  const copy = (offset: Integer): void =>
    k.store("f64x2", stored.add(offset), k.load("f64x2", work.add(offset), firstRow * ROW_BYTES));
  k.for("offset", 0, bytes, copy, VECTOR_BYTES);
}

/**
 * Where factors lie for a reader in single precision: first those that are the same throughout a cell, and then the others
 * point by point. They are thus read in the order of their addresses, which the processor can fetch ahead.
 */
export function interleavedRows(factors: readonly Node[]): { rows: Map<Node, number>; stride: number } {
  const varying = factors.filter(({ varies }) => varies);
  const ordered = [...factors.filter(({ varies }) => !varies), ...varying];
  return { rows: new Map(ordered.map((node, row) => [node, row])), stride: varying.length };
}

/** Stores factors in that order. Each row of doubles becomes one of the two vectors of a stored row. */
export function emitNarrowing(frame: Frame, firstRow: number, factors: readonly Node[], pointCount: number): void {
  const { k, work, stored } = frame;
  const { rows, stride } = interleavedRows(factors);
  let start = firstRow;
  for (const node of factors) {
    const count = node.varies ? pointCount : 1;
    const narrow = (offset: Integer): void => {
      const row = k.let("row", work.add(offset));
      const [low, high] = VECTOR_OFFSETS.map((half) => start * ROW_BYTES + half);
      const floats = MASKS.includes(node.operation)
        ? k.shuffleFloats(k.load("f32x4", row, low), k.load("f32x4", row, high), [0, 2, 4, 6])
        : k.shuffleFloats(k.load("f64x2", row, low).toFloats(), k.load("f64x2", row, high).toFloats(), [0, 1, 4, 5]);
      k.store("f32x4", stored.add(offset.mul(stride)), floats, (rows.get(node) as number) * ROW_BYTES);
    };
    k.for("offset", 0, count * ROW_BYTES, narrow, ROW_BYTES);
    start += count;
  }
}
