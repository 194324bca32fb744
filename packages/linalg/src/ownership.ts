import { memoize } from "@weakform/runtime/internal";
import type { LinearOperator } from "./sparse/operator.js";
import { dot } from "./vectors.js";

/**
 * Which process owns each unknown of a system. A vector holds the whole value of each unknown that the process has, and
 * a matrix only that process's share of the terms. Code that is written for this serves one process too.
 */
export interface Ownership {
  readonly ranks: {
    readonly rank: number;
    readonly size: number;
    sum(values: readonly number[]): number[];
    max(values: readonly number[]): number[];
    some(flag: boolean): boolean;
  };
  /** Per unknown, the rank that owns it, and 1 if that is this rank. */
  readonly owners: Int32Array;
  readonly isOwned: Uint8Array;
  /** The number of unknowns on all ranks together. */
  readonly totalCount: number;
  /** Gives each ghost its owner's value. */
  update(vector: Float64Array): void;
  /** Adds up the ranks' shares of a vector, and gives each rank the sums. */
  accumulate(vector: Float64Array): void;
  dot(x: Float64Array, y: Float64Array): number;
  /** The operator of which each rank gives its share. */
  whole(share: LinearOperator): LinearOperator;
}

const ALONE: Ownership["ranks"] = {
  rank: 0,
  size: 1,
  sum: (values) => [...values],
  max: (values) => [...values],
  some: (flag) => flag,
};

/** The ownership of a process that has all the unknowns. */
export function soleOwnership(totalCount: number): Ownership {
  const [owners, isOwned] = [
    memoize(() => new Int32Array(totalCount)),
    memoize(() => new Uint8Array(totalCount).fill(1)),
  ];
  return {
    ranks: ALONE,
    totalCount,
    get owners() {
      return owners();
    },
    get isOwned() {
      return isOwned();
    },
    update(): void {},
    accumulate(): void {},
    dot,
    whole: (share) => share,
  };
}
