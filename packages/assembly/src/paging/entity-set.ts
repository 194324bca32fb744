import type { Placement, Setting } from "@weakform/compiler";
import { type CellType, lagrange } from "@weakform/elements";
import type { BlockMesh, Mesh, RegionSelector } from "@weakform/mesh";
import { blockOfCell, boundaryFacetBits } from "@weakform/mesh/internal";
import { cached, flagsAt } from "@weakform/runtime/internal";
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

/** One side of an entity: a cell of a block, and the entity's place in it. */
interface Side {
  readonly block: number;
  readonly cell: number;
  readonly local: number;
}

/** Sorts entities into sets by their kinds of cell, and into runs by how they lie in them. */
class SetBuilder {
  private readonly sets = new Map<number, { blocks: number[]; entityType: CellType; rows: number[][] }>();

  constructor(
    private readonly mesh: Mesh,
    private readonly dimension: number,
  ) {}

  add(sides: readonly Side[]): void {
    const { mesh, dimension } = this;
    const { cell: reference } = mesh.blocks[sides[0].block];
    let kind = reference.entities[dimension][sides[0].local].length;
    let lie = 0;
    for (const { block, cell, local } of sides) {
      // Points on a boundary facet need agree with no neighbour's.
      const orientation = sides.length > 1 ? orientationOf(mesh.blocks[block], cell, dimension, local) : 0;
      kind = kind * mesh.blocks.length + block;
      lie = (lie * 256 + local) * 8 + orientation;
    }
    const { rows } = cached(this.sets, kind, () => ({
      blocks: sides.map(({ block }) => block),
      entityType: reference.entityType(dimension, sides[0].local),
      rows: [[], ...sides.map(() => [])],
    }));
    rows[0].push(lie);
    for (let side = 0; side < sides.length; side++) rows[1 + side].push(sides[side].cell);
  }

  finish(): EntitySet[] {
    return [...this.sets.values()].map(({ blocks, entityType, rows: [lies, ...cells] }) => {
      const order = new Int32Array(lies.length);
      const runs: Run[] = [];
      const placementLists = new Map<number, { facet: number; orientation: number }[]>();
      for (let start = 0; start < lies.length; start += WINDOW) {
        const alike = new Map<number, number[]>();
        for (let k = start; k < Math.min(lies.length, start + WINDOW); k++) cached(alike, lies[k], () => []).push(k);
        for (const [lie, members] of alike) {
          const first = runs.at(-1)?.end ?? 0;
          const placements = cached(placementLists, lie, () =>
            blocks.map((_, side) => {
              const code = (lie >> (11 * (blocks.length - 1 - side))) & 2047;
              return { facet: code >> 3, orientation: code & 7 };
            }),
          );
          order.set(members, first);
          runs.push({ first, end: first + members.length, local: placements[0].facet, placements });
        }
      }
      const ordered = (values: number[]): Int32Array => order.map((k) => values[k]);
      return {
        mesh: this.mesh,
        dimension: this.dimension,
        blocks,
        entityType,
        runs,
        cells: cells.map(ordered),
      };
    });
  }
}

/** Calls `visit` once for each of the entities, with the first cell of the traversal that has it. */
function visitEntities(
  mesh: Mesh,
  dimension: number,
  entities: Int32Array,
  visit: (entity: number, side: Side) => void,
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
        visit(entity, { block, cell: order[step], local });
      }
    }
  }
}

/** Sets of entities of any dimension, each seen from one of its cells. */
export function oneSidedSets(mesh: Mesh, dimension: number, entities: Int32Array): EntitySet[] {
  if (dimension === mesh.dimension) return cellSets(mesh, entities);
  const builder = new SetBuilder(mesh, dimension);
  visitEntities(mesh, dimension, entities, (_, side) => builder.add([side]));
  return builder.finish();
}

/** The `oneSidedSets` of named facets, or of the whole boundary, if they all lie on the boundary and can be found without numbering all facets. */
export function boundarySets(mesh: Mesh, selector: RegionSelector | undefined): EntitySet[] | undefined {
  const bitsOfCell = boundaryFacetBits(mesh, selector);
  if (!bitsOfCell) return undefined;
  const builder = new SetBuilder(mesh, mesh.dimension - 1);
  for (const [block, { offset }] of mesh.blocks.entries()) {
    const bits = bitsOfCell.subarray(offset);
    for (const cell of flaggedAmong(mesh.traversal(block), bits)) {
      for (let local = 0; bits[cell] >> local !== 0; local++) {
        if ((bits[cell] >> local) & 1) builder.add([{ block, cell, local }]);
      }
    }
  }
  return builder.finish();
}

/** Sets of interior facets. The "+" side is the cell with the lower number, unless `isSwapped` holds for the facet. */
export function twoSidedSets(mesh: Mesh, facets: Int32Array, isSwapped: (facet: number) => boolean): EntitySet[] {
  const builder = new SetBuilder(mesh, mesh.dimension - 1);
  const facetSides = mesh.facetSides();
  const sideAt = (position: number): Side => {
    const block = blockOfCell(mesh.blocks, facetSides[position]);
    return { block, cell: facetSides[position] - mesh.blocks[block].offset, local: facetSides[position + 1] };
  };
  visitEntities(mesh, mesh.dimension - 1, facets, (facet) => {
    const sides = [sideAt(4 * facet), sideAt(4 * facet + 2)];
    builder.add(isSwapped(facet) ? sides.reverse() : sides);
  });
  return builder.finish();
}
