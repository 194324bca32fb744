import type { Placement, Setting } from "@weakform/compiler";
import { type CellType, lagrange } from "@weakform/elements";
import type { BlockMesh, Mesh, RegionSelector } from "@weakform/mesh";
import { blockOfCell, boundaryFacetBits } from "@weakform/mesh/internal";
import { cached, flagsAt, rowsOf } from "@weakform/runtime/internal";
import { checkSpace } from "../spaces/function-space.js";
import { orientationOf } from "../spaces/reorientation.js";

/** Consecutive entities that lie alike in their cells, and so share their tables. */
export interface Run {
  readonly first: number;
  readonly end: number;
  /** The entity's local number in the cell of the first side. */
  readonly local: number;
  /** One for each side; runs that lie alike share the list. */
  readonly placements: readonly Placement[];
}

/** Entities that one kernel serves, in the order of assembly. */
export interface EntitySet {
  readonly mesh: Mesh;
  /** The dimension of the entities. */
  readonly dimension: number;
  /** For each side, the block of its cells. */
  readonly blocks: readonly number[];
  /** For each side, each entity's cell, numbered within the block. */
  readonly cells: readonly Int32Array[];
  readonly runs: readonly Run[];
  /** The shape of the entities, if they are not cells. */
  readonly entityType?: CellType;
  /** For macro cells: the mesh into which they are split, and whether they are all affine. */
  readonly split?: { readonly mesh: BlockMesh; readonly isAffine: boolean };
}

/** Entities are sorted into runs only within stretches of this length, so that neighbours stay close. */
const WINDOW = 4096;

/** What the compiler needs to know of a set. */
export function settingOf({ mesh, blocks, split }: EntitySet): Setting {
  return {
    geometricDimension: mesh.geometricDimension,
    cells: blocks.map((index) => {
      const { cell, degree } = mesh.blocks[index];
      return {
        cell,
        geometry: lagrange(cell.type, degree, { variant: "equispaced" }),
        isAffine: cell.isSimplex && degree === 1,
      };
    }),
    layoutOf: (space, side) => {
      checkSpace(space);
      const layout = space.layout(blocks[side]);
      if (!split) return layout;
      const leaves = layout.leaves.map((leaf, k) => ({ ...leaf, lattice: space.leaves[k].dofMap.lattice?.layout }));
      return { ...layout, leaves };
    },
  };
}

/** The set of some cells of one block, in the order given. */
export function cellSet(
  mesh: Mesh,
  block: number,
  cells: Int32Array,
  placements: readonly Placement[] = [],
): EntitySet {
  const runs = [{ first: 0, end: cells.length, local: 0, placements }];
  return { mesh, dimension: mesh.dimension, blocks: [block], cells: [cells], runs };
}

/** Those of some cells whose flags are not zero, in the same order. */
function flaggedAmong(cells: Int32Array, flags: Uint8Array): Int32Array {
  const flagged = new Int32Array(cells.length);
  let count = 0;
  for (let k = 0; k < cells.length; k++) if (flags[cells[k]] !== 0) flagged[count++] = cells[k];
  return count === cells.length ? cells : flagged.slice(0, count);
}

const entityNumbers = new WeakMap<Int32Array, Int32Array>();

/** The mesh's number for each entity of a set. Asking makes the mesh number all its entities of that dimension. */
export function entitiesOf({ mesh, dimension, blocks, cells: [cells], runs }: EntitySet): Int32Array {
  return cached(entityNumbers, cells, () => {
    const ofCells = mesh.cellEntities(blocks[0], dimension);
    const width = ofCells.length / mesh.blocks[blocks[0]].count;
    const entities = new Int32Array(cells.length);
    for (const { first, end, local } of runs) {
      for (let k = first; k < end; k++) entities[k] = ofCells[cells[k] * width + local];
    }
    return entities;
  });
}

/** A set for each block that has some of the cells. By default all are taken. */
export function cellSets(mesh: Mesh, cells?: Int32Array): EntitySet[] {
  const isChosen = cells && flagsAt(cells, mesh.cellCount);
  return mesh.blocks
    .map(({ offset }, block) => {
      const order = mesh.traversal(block);
      return cellSet(mesh, block, isChosen ? flaggedAmong(order, isChosen.subarray(offset)) : order);
    })
    .filter((set) => set.cells[0].length > 0);
}

/** The set with other points in place of each run's own. */
export function replaced(set: EntitySet, placementAt: (local: number) => Placement): EntitySet {
  const byLocal = new Map<number, Placement[]>();
  const runs = set.runs.map((run) => ({
    ...run,
    placements: cached(byLocal, run.local, () => [placementAt(run.local)]),
  }));
  return { ...set, runs };
}

/** A side's way of lying in its cell takes so many bits: three for the orientation, and the rest for the local number. */
const LIE_BITS = 11;

/** The entities of one kind so far: how each lies, and its cell on each side. */
interface Collected {
  readonly blocks: number[];
  readonly entityType: CellType;
  readonly lies: Int32Array;
  readonly cells: Int32Array[];
  count: number;
}

/** Sorts entities into sets by their kinds of cell, and into runs by how they lie in them. */
class SetBuilder {
  private readonly sets = new Map<number, Collected>();

  /** @param room The most entities that will be added. */
  constructor(
    private readonly mesh: Mesh,
    private readonly dimension: number,
    private readonly room: number,
  ) {}

  /** Adds an entity as one cell sees it. Points on a boundary facet need agree with no neighbour's. */
  add(block: number, cell: number, local: number): void {
    const set = this.setFor(block, local, -1);
    set.lies[set.count] = local << 3;
    set.cells[0][set.count++] = cell;
  }

  /** Adds a facet between two cells, from the positions of its "+" and "-" sides in the mesh's `facetSides`. */
  addBetween(sides: Int32Array, plus: number, minus: number): void {
    const { blocks } = this.mesh;
    const set = this.setFor(blockOfCell(blocks, sides[plus]), sides[plus + 1], blockOfCell(blocks, sides[minus]));
    let lie = 0;
    for (let side = 0; side < 2; side++) {
      const position = side === 0 ? plus : minus;
      const block = blocks[set.blocks[side]];
      const cell = sides[position] - block.offset;
      const local = sides[position + 1];
      lie = (lie << LIE_BITS) | (local << 3) | orientationOf(block, cell, this.dimension, local);
      set.cells[side][set.count] = cell;
    }
    set.lies[set.count++] = lie;
  }

  finish(): EntitySet[] {
    const { mesh, dimension } = this;
    return [...this.sets.values()].map(({ blocks, entityType, lies, cells, count }) => {
      const order = new Int32Array(count);
      const runs: Run[] = [];
      const placementLists = new Map<number, { facet: number; orientation: number }[]>();
      for (let start = 0; start < count; start += WINDOW) {
        for (const [lie, members] of groupAlike(lies, start, Math.min(count, start + WINDOW))) {
          const first = runs.at(-1)?.end ?? 0;
          const placements = cached(placementLists, lie, () =>
            blocks.map((_, side) => {
              const code = (lie >> (LIE_BITS * (blocks.length - 1 - side))) & (2 ** LIE_BITS - 1);
              return { facet: code >> 3, orientation: code & 7 };
            }),
          );
          order.set(members, first);
          runs.push({ first, end: first + members.length, local: placements[0].facet, placements });
        }
      }
      return { mesh, dimension, blocks, entityType, runs, cells: cells.map((own) => rowsOf(own, 1, order)) };
    });
  }

  /** @param otherBlock That of the second side, or -1. */
  private setFor(block: number, local: number, otherBlock: number): Collected {
    const { mesh, dimension, room } = this;
    const { cell } = mesh.blocks[block];
    const kinds = mesh.blocks.length + 1;
    const kind = (cell.entities[dimension][local].length * kinds + block) * kinds + otherBlock + 1;
    let set = this.sets.get(kind);
    if (set) return set;
    const blocks = otherBlock < 0 ? [block] : [block, otherBlock];
    const cells = blocks.map(() => new Int32Array(room));
    set = { blocks, entityType: cell.entityType(dimension, local), lies: new Int32Array(room), cells, count: 0 };
    this.sets.set(kind, set);
    return set;
  }
}

/** The positions from `start` up to `end`, by their values. */
function groupAlike(values: Int32Array, start: number, end: number): Map<number, number[]> {
  const groups = new Map<number, number[]>();
  for (let k = start; k < end; k++) {
    const group = groups.get(values[k]);
    if (group) group.push(k);
    else groups.set(values[k], [k]);
  }
  return groups;
}

/** Calls `visit` once for each of the entities, with the first cell of the traversal that has it. */
function visitEntities(
  mesh: Mesh,
  dimension: number,
  entities: Int32Array,
  visit: (entity: number, block: number, cell: number, local: number) => void,
): void {
  const isWaiting = flagsAt(entities, mesh.entityCount(dimension));
  for (const [block, { cell: reference }] of mesh.blocks.entries()) {
    const width = reference.entities[dimension].length;
    const ofCells = mesh.cellEntities(block, dimension);
    const order = mesh.traversal(block);
    for (let step = 0; step < order.length; step++) {
      for (let local = 0; local < width; local++) {
        const entity = ofCells[order[step] * width + local];
        if (isWaiting[entity] === 0) continue;
        isWaiting[entity] = 0;
        visit(entity, block, order[step], local);
      }
    }
  }
}

/** Sets of entities of any dimension, each seen from one of its cells. */
export function oneSidedSets(mesh: Mesh, dimension: number, entities: Int32Array): EntitySet[] {
  if (dimension === mesh.dimension) return cellSets(mesh, entities);
  const builder = new SetBuilder(mesh, dimension, entities.length);
  visitEntities(mesh, dimension, entities, (_, block, cell, local) => builder.add(block, cell, local));
  return builder.finish();
}

/** The `oneSidedSets` of named facets, or of the whole boundary, if they all lie on the boundary and can be found without numbering all facets. */
export function boundarySets(mesh: Mesh, selector: RegionSelector | undefined): EntitySet[] | undefined {
  const bitsOfCell = boundaryFacetBits(mesh, selector);
  if (!bitsOfCell) return undefined;
  const outer = mesh.blocks.map(({ offset }, block) =>
    flaggedAmong(mesh.traversal(block), bitsOfCell.subarray(offset)),
  );
  const room = mesh.blocks.reduce(
    (sum, { cell }, block) => sum + outer[block].length * cell.entities[mesh.dimension - 1].length,
    0,
  );
  const builder = new SetBuilder(mesh, mesh.dimension - 1, room);
  for (const [block, cells] of outer.entries()) {
    const { offset } = mesh.blocks[block];
    for (let k = 0; k < cells.length; k++) {
      const bits = bitsOfCell[offset + cells[k]];
      for (let local = 0; bits >> local !== 0; local++) if ((bits >> local) & 1) builder.add(block, cells[k], local);
    }
  }
  return builder.finish();
}

/** Sets of interior facets. The "+" side is the cell with the lower number, unless `isSwapped` holds for the facet. */
export function twoSidedSets(mesh: Mesh, facets: Int32Array, isSwapped: (facet: number) => boolean): EntitySet[] {
  const builder = new SetBuilder(mesh, mesh.dimension - 1, facets.length);
  const sides = mesh.facetSides();
  visitEntities(mesh, mesh.dimension - 1, facets, (facet) => {
    const plus = isSwapped(facet) ? 4 * facet + 2 : 4 * facet;
    builder.addBetween(sides, plus, plus ^ 2);
  });
  return builder.finish();
}
