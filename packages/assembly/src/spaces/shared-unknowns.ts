import type { LinearOperator } from "@weakform/linalg";
import type { Distribution, Ranks, SharedItems } from "@weakform/mesh";
import { cached } from "@weakform/runtime/internal";
import type { DofMap, Leaf } from "./numbering.js";

const sharedNodes = new WeakMap<DofMap, SharedItems>();

function nodesOf(distribution: Distribution, dofMap: DofMap): SharedItems {
  return cached(sharedNodes, dofMap, () => {
    const { elements, cellNodes, nodeCount } = dofMap;
    if (!elements[0].global) return distribution.share(cellNodes, nodeCount);
    const owners = new Int32Array(nodeCount);
    const places = owners.map((_, node) => node);
    return { owners, ...distribution.ranks.link(owners, places) };
  });
}

/**
 * How the ranks share the unknowns of a space on a distributed mesh. A vector holds the whole value of each unknown that
 * the rank has, ghosts included. A matrix holds only the terms of the rank's own cells, so the whole is the sum of all.
 */
export class SharedUnknowns {
  /** The processes that share the unknowns. */
  readonly ranks: Ranks;
  /** Per unknown, the rank that owns it. */
  readonly owners: Int32Array;
  /** Per unknown, 1 if this rank owns it. */
  readonly isOwned: Uint8Array;
  /** The number of unknowns on all ranks together, without ghosts. */
  readonly totalCount: number;
  private readonly nodes: readonly SharedItems[];

  /** @internal */
  constructor(
    distribution: Distribution,
    private readonly leaves: readonly Leaf[],
    dofCount: number,
  ) {
    this.ranks = distribution.ranks;
    this.nodes = leaves.map(({ dofMap }) => nodesOf(distribution, dofMap));
    this.owners = new Int32Array(dofCount);
    this.isOwned = new Uint8Array(dofCount);
    let count = 0;
    for (const [index, { copies, offset }] of leaves.entries()) {
      const { owners } = this.nodes[index];
      for (let k = 0; k < owners.length * copies; k++) {
        this.owners[offset + k] = owners[Math.floor(k / copies)];
        this.isOwned[offset + k] = this.owners[offset + k] === this.ranks.rank ? 1 : 0;
        count += this.isOwned[offset + k];
      }
    }
    [this.totalCount] = this.ranks.sum([count]);
  }

  /** Gives each ghost its owner's value. */
  update(vector: Float64Array): void {
    this.exchange("update", vector);
  }

  /** Adds up the ranks' shares of a vector, and gives each rank the sums. */
  accumulate(vector: Float64Array): void {
    this.exchange("accumulate", vector);
  }

  /** The scalar product of two whole vectors. */
  dot(x: Float64Array, y: Float64Array): number {
    let sum = 0;
    for (let dof = 0; dof < x.length; dof++) if (this.isOwned[dof] === 1) sum += x[dof] * y[dof];
    return this.ranks.sum([sum])[0];
  }

  /** The operator of which each rank gives its share. */
  whole(share: LinearOperator): LinearOperator {
    const apply = (x: Float64Array, y: Float64Array): void => {
      share.apply(x, y);
      this.accumulate(y);
    };
    return { rowCount: share.rowCount, columnCount: share.columnCount, apply };
  }

  private exchange(kind: "update" | "accumulate", vector: Float64Array): void {
    for (const [index, { dofMap, copies, offset }] of this.leaves.entries()) {
      this.nodes[index][kind](vector.subarray(offset, offset + dofMap.nodeCount * copies), copies);
    }
  }
}
