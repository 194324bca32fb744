import { lazy } from "../arrays.js";
import type { CellComplex } from "../cell-complex.js";
import type { GhostLink, Ranks } from "./ranks.js";

/** Who owns the cells of a rank's part of a mesh. */
export interface CellOwnership {
  /** The processes that share the mesh. */
  readonly ranks: Ranks;
  /** The number of cells on all ranks together, without ghosts. */
  readonly totalCells: number;
  /** Per cell, its number in the whole mesh. They ascend. */
  readonly cellNumbers: Float64Array;
  /** Per cell, the rank that owns it. */
  readonly cellOwners: Int32Array;
  /** @internal Per cell, its number in its owner's part. */
  readonly cellPlaces: Int32Array;
}

/** Items that lie in cells, such as vertices or unknowns, each with the rank that owns it. */
export interface SharedItems extends GhostLink {
  /** For each item, the rank that owns it. */
  readonly owners: Int32Array;
}

/** A rank and a place there travel as one number: rank × PLACES + place. */
const PLACES = 2 ** 31;

/**
 * How a mesh is one rank's part of a larger one. It holds the cells that the rank owns and, as ghosts, all others that
 * touch them. Its cells and vertices keep the order that they have in the whole, so all ranks agree on orientations.
 */
export class Distribution implements CellOwnership {
  /** The processes that share the mesh. */
  readonly ranks: Ranks;
  /** The number of cells of the whole mesh. */
  readonly totalCells: number;
  /** For each cell of this part, its number in the whole mesh. */
  readonly cellNumbers: Float64Array;
  /** For each cell of this part, the rank that owns it. */
  readonly cellOwners: Int32Array;
  /** @internal */
  readonly cellPlaces: Int32Array;
  /** @internal The link of the ghost cells. */
  readonly cells: () => GhostLink;

  /** @internal */
  constructor(
    private readonly mesh: CellComplex,
    ownership: CellOwnership,
  ) {
    this.ranks = ownership.ranks;
    this.totalCells = ownership.totalCells;
    this.cellNumbers = ownership.cellNumbers;
    this.cellOwners = ownership.cellOwners;
    this.cellPlaces = ownership.cellPlaces;
    this.cells = lazy(() => this.ranks.link(this.cellOwners, this.cellPlaces));
  }

  /** @internal Those of some entities that this rank integrates over: the ones whose first cell it owns. */
  owned(dimension: number, entities: Int32Array): Int32Array {
    const { mesh, cellOwners, ranks } = this;
    if (dimension === mesh.dimension) return entities.filter((cell) => cellOwners[cell] === ranks.rank);
    const isOwned = new Uint8Array(mesh.entityCount(dimension));
    for (const block of mesh.blocks.toReversed()) {
      const ofCells = mesh.cellEntities(block, dimension);
      const width = ofCells.length / block.count;
      for (let cell = block.count - 1; cell >= 0; cell--) {
        const flag = cellOwners[block.offset + cell] === ranks.rank ? 1 : 0;
        for (let k = 0; k < width; k++) isOwned[ofCells[cell * width + k]] = flag;
      }
    }
    return entities.filter((entity) => isOwned[entity] === 1);
  }

  /**
   * @internal Matches items across ranks by their places in cells. Each goes to the lowest rank that owns one of its cells.
   * @param ofCells For each block, by [cell][place], the item.
   */
  share(ofCells: readonly Int32Array[], count: number): SharedItems {
    const { mesh, ranks, cellOwners } = this;
    const [width] = ranks.max([Math.max(...mesh.blocks.map((block, index) => ofCells[index].length / block.count))]);
    const forEachPlace = (inGhosts: boolean, visit: (item: number, slot: number, owner: number) => void): void => {
      for (const [index, { count: cells, offset }] of mesh.blocks.entries()) {
        const items = ofCells[index];
        const perCell = items.length / cells;
        for (let cell = 0; cell < cells; cell++) {
          const owner = cellOwners[offset + cell];
          if ((owner !== ranks.rank) !== inGhosts) continue;
          for (let k = 0; k < perCell; k++) visit(items[cell * perCell + k], (offset + cell) * width + k, owner);
        }
      }
    };
    const addresses = new Float64Array(count).fill(-1);
    forEachPlace(false, (item) => {
      addresses[item] = ranks.rank * PLACES + item;
    });
    forEachPlace(true, (item, _, owner) => {
      if (owner < ranks.rank) addresses[item] = -1;
    });
    // The first round settles the items of owned cells, and the second those that only ghost cells have.
    const table = new Float64Array(mesh.cellCount * width);
    for (let round = 0; round < 2; round++) {
      forEachPlace(false, (item, slot) => {
        table[slot] = addresses[item];
      });
      this.cells().update(table, width);
      forEachPlace(true, (item, slot) => {
        if (table[slot] >= 0) addresses[item] = table[slot];
      });
    }
    const [owners, places] = [new Int32Array(count), new Int32Array(count)];
    for (let item = 0; item < count; item++) {
      owners[item] = Math.floor(addresses[item] / PLACES);
      places[item] = addresses[item] - owners[item] * PLACES;
    }
    return { owners, ...ranks.link(owners, places) };
  }
}
