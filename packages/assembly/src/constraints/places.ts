import type { FiniteElement } from "@weakform/elements";
import type { CellBlock, Mesh, RegionSelector } from "@weakform/mesh";
import { boundaryFlags } from "@weakform/mesh/internal";
import { InputError } from "@weakform/runtime";
import { flagsAt, memoize } from "@weakform/runtime/internal";
import { type EntitySet, oneSidedSets } from "../paging/entity-set.js";
import type { Subspace } from "../spaces/function-space.js";

type Predicate = (x: Float64Array) => boolean;

/** The places of an element's unknowns that lie on an entity or on its rim. */
export function dofsOnClosure({ cell, entityDofs }: FiniteElement, dimension: number, local: number): number[] {
  const corners = cell.entities[dimension][local];
  return cell.entities.flatMap((entities, lower) =>
    entities.flatMap((vertices, index) =>
      vertices.every((vertex) => corners.includes(vertex)) ? entityDofs[lower][index] : [],
    ),
  );
}

/** The entities on which a condition holds. A name means its facets if it has any. */
export function placesOf(part: Subspace, selector: RegionSelector): EntitySet[] {
  const { mesh } = part.whole;
  if (typeof selector === "function") return pickedBy(part, selector);
  const facetDimension = mesh.dimension - 1;
  const named = mesh.regions.filter(
    ({ name, tag }) => name.normalize() === String(selector).normalize() || String(tag) === String(selector),
  );
  const dimensions = named.map(({ dimension }) => dimension);
  const isFacets = dimensions.length === 0 || dimensions.includes(facetDimension) || selector === "boundary";
  const dimension = isFacets ? facetDimension : Math.max(...dimensions);
  return oneSidedSets(mesh, dimension, mesh.select(selector, dimension));
}

/**
 * A predicate that holds on no whole cell describes surfaces, lines and points, and all of those are meant. One that
 * describes a volume, as `x < 0.1` or `true` does, means its part of the boundary.
 */
function pickedBy(part: Subspace, predicate: Predicate): EntitySet[] {
  const { mesh } = part.whole;
  const picked = new Picked(mesh, predicate);
  const sets = picked.onBoundary(mesh.dimension - 1);
  const isVolume = picked.hasWholeCell();
  const elements = part.components.flatMap(({ leaf }) => part.whole.leaves[leaf].dofMap.elements);
  for (let dimension = mesh.dimension - 1; dimension >= 0 && !isVolume; dimension--) {
    const matters = elements.some(({ entityDofs }) => entityDofs[dimension].some((dofs) => dofs.length > 0));
    if (matters || dimension === mesh.dimension - 1) sets.push(...picked.others(dimension));
  }
  for (let dimension = mesh.dimension - 2; dimension >= 0 && !mesh.ranks.some(sets.length > 0); dimension--) {
    sets.push(...picked.onBoundary(dimension));
  }
  if (mesh.ranks.some(sets.length > 0)) return sets;
  throw new InputError(
    "This Dirichlet condition constrains nothing: its predicate holds at no vertex of the boundary. " +
      "Compare coordinates with a tolerance; for a volume inside the mesh, name it with mesh.defineRegion.",
  );
}

/** The entities all of whose vertices satisfy a predicate, handed out from the largest down, each place once. */
class Picked {
  private readonly taken: EntitySet[] = [];

  constructor(
    private readonly mesh: Mesh,
    private readonly predicate: Predicate,
  ) {}

  onBoundary(dimension: number): EntitySet[] {
    const isOnBoundary = boundaryFlags(this.mesh, dimension);
    return this.take(
      dimension,
      this.mesh.select(this.predicate, dimension).filter((entity) => isOnBoundary[entity] === 1),
    );
  }

  hasWholeCell(): boolean {
    const { mesh } = this;
    const cells = oneSidedSets(mesh, mesh.dimension, mesh.select(this.predicate, mesh.dimension));
    const isWhole = ({ blocks, cells }: EntitySet): boolean => {
      const block = mesh.blocks[blocks[0]];
      return cells[0].some((cell) => this.holdsInMiddle(block, cell, [...block.cell.vertices.keys()]));
    };
    return mesh.ranks.some(cells.some(isWhole));
  }

  /** The entities of a dimension that lie in none of those taken so far. */
  others(dimension: number): EntitySet[] {
    const { mesh } = this;
    const [isCovered, isHeld] = [this.closure(dimension), this.closure(0)];
    const all = mesh.select(this.predicate, dimension).filter((entity) => !isCovered[entity]);
    const isMeant = flagsAt(all, isCovered.length);
    forEachEntity(oneSidedSets(mesh, dimension, all), (block, cell, corners, entity) => {
      // An edge that cuts across from one side to another has picked ends, though the predicate fails between them.
      const spansSides = corners.every((corner) => isHeld[block.vertices[cell * block.cell.vertices.length + corner]]);
      if (spansSides && !this.holdsInMiddle(block, cell, corners)) isMeant[entity] = 0;
    });
    const meant = all.filter(
      (entity) => isMeant[entity] && (dimension === mesh.dimension - 1 || this.isComplete(dimension)[entity]),
    );
    return this.take(dimension, meant);
  }

  /** Marks the entities around which this rank has all the cells: those of the cells that it owns. */
  private readonly isComplete = memoize((dimension: number): Uint8Array => {
    const { mesh } = this;
    const flags = new Uint8Array(mesh.entityCount(dimension));
    if (!mesh.distribution) return flags.fill(1);
    for (const block of mesh.blocks) {
      const width = block.cell.entities[dimension].length;
      for (const [flat, entity] of mesh.cellEntities(block, dimension).entries()) {
        if (mesh.distribution.cellOwners[block.offset + Math.floor(flat / width)] === mesh.ranks.rank)
          flags[entity] = 1;
      }
    }
    return flags;
  });

  private take(dimension: number, entities: Int32Array): EntitySet[] {
    const sets = oneSidedSets(this.mesh, dimension, entities);
    this.taken.push(...sets);
    return sets;
  }

  /** Marks the entities of a dimension that lie in those taken so far. */
  private closure(dimension: number): Uint8Array {
    const flags = new Uint8Array(this.mesh.entityCount(dimension));
    forEachEntity(this.taken, (block, cell, corners) => {
      const locals = block.cell.entities[dimension];
      const entities = this.mesh.cellEntities(block, dimension);
      for (const [local, vertices] of locals.entries()) {
        if (vertices.every((vertex) => corners.includes(vertex))) flags[entities[cell * locals.length + local]] = 1;
      }
    });
    return flags;
  }

  private holdsInMiddle({ nodes, count }: CellBlock, cell: number, corners: readonly number[]): boolean {
    const { coordinates, geometricDimension: axes } = this.mesh;
    const [first, ...rest] = corners.map((corner) => nodes[(cell * nodes.length) / count + corner] * axes);
    // Measured from a corner, a coordinate that all corners share stays exact, as a test by === needs.
    const middle = new Float64Array(axes).map((_, axis) => {
      const spread = rest.reduce((sum, start) => sum + (coordinates[start + axis] - coordinates[first + axis]), 0);
      return coordinates[first + axis] + spread / corners.length;
    });
    return this.predicate(middle);
  }
}

function forEachEntity(
  sets: readonly EntitySet[],
  visit: (block: CellBlock, cell: number, corners: readonly number[], entity: number) => void,
): void {
  for (const { mesh, blocks, cells, dimension, runs, entities } of sets) {
    const block = mesh.blocks[blocks[0]];
    for (const { first, end, local } of runs) {
      for (let k = first; k < end; k++)
        visit(block, cells[0][k], block.cell.entities[dimension][local], entities?.[k] ?? -1);
    }
  }
}
