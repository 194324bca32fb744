import { InputError } from "@weakform/runtime";
import { isBrowserBundle, shown } from "@weakform/runtime/internal";

/** Ties the items of which a rank holds copies, its ghosts, to their owners. Each item has `width` values. */
export interface GhostLink {
  /** Gives each ghost its owner's values. */
  update(values: Float64Array, width: number): void;
  /** Gives each item, and each of its ghosts, the sum of the values of them all. */
  accumulate(values: Float64Array, width: number): void;
}

/** The processes that work on one problem. All of them must make the same calls, in the same order. */
export interface Ranks {
  /** This one's number, from 0. */
  readonly rank: number;
  /** The number of processes. */
  readonly size: number;
  /** Each entry's sum over the ranks. */
  sum(values: readonly number[]): number[];
  /** Each entry's largest value on any rank, which is NaN if any is. */
  max(values: readonly number[]): number[];
  /** Whether any rank gives true. */
  some(flag: boolean): boolean;
  /** The text of the lowest rank that gives one. */
  first(text: string | undefined): string | undefined;
  /** Links items, given the rank that owns each and its place there. */
  link(owners: Int32Array, places: Int32Array): GhostLink;
}

/** A process that works alone. */
export const ONE_RANK: Ranks = {
  rank: 0,
  size: 1,
  sum: (values) => [...values],
  max: (values) => [...values],
  some: (flag) => flag,
  first: (text) => text,
  link: () => ({ update(): void {}, accumulate(): void {} }),
};

/** Refuses anything but ranks. */
export function checkRanks(owner: string, ranks: Ranks): void {
  // MPI does not run in a browser, and bundles for it leave out the code for several ranks.
  if (typeof ranks?.link === "function" && (!isBrowserBundle || ranks.size === 1)) return;
  throw new InputError(`${owner} expects the ranks that world() of @weakform/petsc gives, but got ${shown(ranks)}.`);
}
