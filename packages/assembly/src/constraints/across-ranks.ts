import type { LinearOperator } from "@weakform/linalg";
import type { Ownership } from "@weakform/linalg/internal";
import type { Ranks } from "@weakform/mesh";
import { cached, range } from "@weakform/runtime/internal";
import type { FunctionSpace } from "../spaces/function-space.js";
import type { Tie } from "./substitution.js";
import { renumbered } from "./ties.js";

const numbers = new WeakMap<FunctionSpace, Float64Array>();

/** For each unknown, a number that is the same on all ranks: its place on its owner times the ranks, plus the owner. */
export function globalNumbers(space: FunctionSpace): Float64Array {
  return cached(numbers, space, () => {
    const { rank, size } = space.mesh.ranks;
    const own = new Float64Array(space.dofCount).map((_, dof) => dof * size + rank);
    space.ownership.update(own);
    return own;
  });
}

/** The items of all ranks, in the order of the ranks. They must survive JSON. */
export function gathered<Item>(ranks: Ranks, own: readonly Item[]): Item[] {
  if (ranks.size === 1) return [...own];
  const textOf = (rank: number): string | undefined =>
    ranks.first(rank === ranks.rank ? JSON.stringify(own) : undefined);
  return range(ranks.size).flatMap((rank): Item[] => JSON.parse(textOf(rank) as string));
}

/** An unknown that some rank needs for a tie, though none of its cells has it. Either place is -1 where it does not apply. */
export interface Remote {
  /** Its number on this rank, if this rank owns it. */
  readonly owned: number;
  /** Its number after all of this rank's unknowns, if this rank is one that needs it. */
  readonly appended: number;
  readonly owner: number;
}

/** The ties of this rank's unknowns, in its own numbers. Unknowns from elsewhere are numbered after those of the space. */
export function localTies(space: FunctionSpace, all: readonly Tie[]): { ties: Tie[]; remotes: Remote[] } {
  const { ranks } = space.mesh;
  const wanted = new Set(all.flatMap(({ dof, columns }) => [dof, ...columns]));
  const places = new Map<number, number>();
  for (const [dof, number] of globalNumbers(space).entries()) if (wanted.has(number)) places.set(number, dof);
  const own = all.filter(({ dof }) => places.has(dof));
  const missing = [...new Set(own.flatMap(({ columns }) => columns.filter((number) => !places.has(number))))];
  for (const [k, number] of missing.entries()) places.set(number, space.dofCount + k);
  const remotes = [...new Set(gathered(ranks, missing))].map((number) => {
    const [owner, place] = [number % ranks.size, places.get(number) ?? -1];
    return { owner, owned: owner === ranks.rank ? place : -1, appended: place >= space.dofCount ? place : -1 };
  });
  return { ties: renumbered(own, (number) => places.get(number) ?? -1), remotes };
}

/** The ownership of a space's unknowns and, after them, of remote ones. It takes vectors with or without those. */
export class WithRemotes implements Ownership {
  readonly ranks: Ownership["ranks"];
  readonly owners: Int32Array;
  readonly isOwned: Uint8Array;
  readonly totalCount: number;
  private readonly size: number;

  constructor(
    private readonly base: Ownership,
    private readonly remotes: readonly Remote[],
  ) {
    const appended = remotes.filter((remote) => remote.appended >= 0);
    this.ranks = base.ranks;
    this.totalCount = base.totalCount;
    this.size = base.owners.length;
    this.owners = new Int32Array(this.size + appended.length);
    this.isOwned = new Uint8Array(this.owners.length);
    this.owners.set(base.owners);
    this.isOwned.set(base.isOwned);
    for (const remote of appended) this.owners[remote.appended] = remote.owner;
  }

  update(vector: Float64Array): void {
    this.base.update(vector.subarray(0, this.size));
    this.copyToAppended(vector);
  }

  accumulate(vector: Float64Array): void {
    const sums = this.ranks.sum(this.remotes.map(({ appended }) => vector[appended] ?? 0));
    for (const [k, { owned }] of this.remotes.entries()) if (owned >= 0) vector[owned] += sums[k];
    this.base.accumulate(vector.subarray(0, this.size));
    this.copyToAppended(vector);
  }

  dot(x: Float64Array, y: Float64Array): number {
    return this.base.dot(x.subarray(0, this.size), y);
  }

  whole(share: LinearOperator): LinearOperator {
    const [operand, image] = [new Float64Array(share.rowCount), new Float64Array(share.rowCount)];
    const apply = (x: Float64Array, y: Float64Array): void => {
      operand.set(x);
      this.copyToAppended(operand);
      share.apply(operand, image);
      this.accumulate(image);
      y.set(image.subarray(0, y.length));
    };
    return { rowCount: this.size, columnCount: this.size, apply };
  }

  private copyToAppended(vector: Float64Array): void {
    const values = this.ranks.sum(this.remotes.map(({ owned }) => vector[owned] ?? 0));
    for (const [k, { appended }] of this.remotes.entries()) {
      if (appended >= 0 && appended < vector.length) vector[appended] = values[k];
    }
  }
}
