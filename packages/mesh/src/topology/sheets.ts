import { cached } from "@weakform/runtime/internal";
import type { Geometry } from "../geometry/cell-map.js";
import { SHEET_RADIX } from "./cover.js";

/** Joined sides need only be meshed nearly alike, so translations that differ by this fraction count as equal. */
const ALIKE = 1e-3;

/**
 * Per node, its sheet of the `Cover`, given for each pair of joined nodes how much higher that of the second is.
 * There are none if two chains of pairs disagree.
 */
export function sheetsFromSteps(
  pairs: ArrayLike<number>,
  steps: readonly number[],
  nodeCount: number,
): Float64Array | undefined {
  const neighbours = new Map<number, [number, number][]>();
  for (const [pair, step] of steps.entries()) {
    cached(neighbours, pairs[2 * pair], () => []).push([pairs[2 * pair + 1], step]);
    cached(neighbours, pairs[2 * pair + 1], () => []).push([pairs[2 * pair], -step]);
  }
  const sheets = new Float64Array(nodeCount);
  const isReached = new Uint8Array(nodeCount);
  for (const seed of neighbours.keys()) {
    const queue = isReached[seed] ? [] : [seed];
    isReached[seed] = 1;
    for (const node of queue) {
      for (const [other, step] of neighbours.get(node) ?? []) {
        if (isReached[other] && sheets[other] !== sheets[node] + step) return undefined;
        if (!isReached[other]) queue.push(other);
        isReached[other] = 1;
        sheets[other] = sheets[node] + step;
      }
    }
  }
  return sheets;
}

/** The sheets of nodes that are joined by translations, or none if some are not. */
export function sheetsFromTranslations(geometry: Geometry, pairs: Int32Array): Float64Array | undefined {
  const { coordinates, geometricDimension: axes } = geometry;
  const shifts = Array.from({ length: pairs.length / 2 }, (_, pair) =>
    Array.from(
      { length: axes },
      (_, axis) => coordinates[pairs[2 * pair + 1] * axes + axis] - coordinates[pairs[2 * pair] * axes + axis],
    ),
  );
  const periods = new Periods();
  for (const shift of shifts.toSorted((a, b) => Math.hypot(...a) - Math.hypot(...b))) periods.offer(shift);
  const counts = shifts.map((shift) => periods.countsIn(shift));
  if (counts.flat().some((count) => Math.abs(count - Math.round(count)) > ALIKE)) return undefined;
  const steps = counts.map((own) =>
    own.reduce((sum, count, period) => sum + Math.round(count) * SHEET_RADIX ** period, 0),
  );
  return sheetsFromSteps(pairs, steps, coordinates.length / axes);
}

const dot = (a: readonly number[], b: readonly number[]): number => a.reduce((sum, x, axis) => sum + x * b[axis], 0);

/** Independent translations, each with its part that is orthogonal to the earlier ones. */
class Periods {
  private readonly periods: { shift: readonly number[]; across: readonly number[] }[] = [];

  /** Adds a translation if it is independent of those so far. */
  offer(shift: readonly number[]): void {
    const across = this.periods.reduce(
      (rest, period) =>
        rest.map((x, axis) => x - (dot(rest, period.across) / dot(period.across, period.across)) * period.across[axis]),
      shift,
    );
    if (Math.hypot(...across) > ALIKE * Math.hypot(...shift)) this.periods.push({ shift, across });
  }

  /** How many of each period make up a translation. */
  countsIn(shift: readonly number[]): number[] {
    const counts: number[] = [];
    let rest = shift;
    for (const period of this.periods.toReversed()) {
      const count = dot(rest, period.across) / dot(period.across, period.across);
      rest = rest.map((x, axis) => x - count * period.shift[axis]);
      counts.unshift(count);
    }
    return counts;
  }
}
