import type { FiniteElement } from "@weakform/elements";
import type { CellBlock, Mesh, RegionSelector } from "@weakform/mesh";
import { boundaryFlags, shownPoint } from "@weakform/mesh/internal";
import { InputError, warn } from "@weakform/runtime";
import { flagsAt, memoize } from "@weakform/runtime/internal";
import { boundarySets, type EntitySet, entitiesOf, oneSidedSets } from "../paging/entity-set.js";
import type { Subspace } from "../spaces/function-space.js";
import { strayNode } from "./dropped.js";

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

/** The entities on which a condition holds. A name means its facets if it has any. A wall takes its normals from them. */
export function placesOf(part: Subspace, selector: RegionSelector, isWall = false): EntitySet[] {
  const { mesh } = part.whole;
  if (typeof selector === "function") return pickedBy(part, selector, isWall);
  const facetDimension = mesh.dimension - 1;
  const named = mesh.regions.filter(
    ({ name, tag }) => name.normalize() === String(selector).normalize() || String(tag) === String(selector),
  );
  const dimensions = named.map(({ dimension }) => dimension);
  const isFacets = dimensions.length === 0 || dimensions.includes(facetDimension) || selector === "boundary";
  const dimension = isFacets ? facetDimension : Math.max(...dimensions);
  return (isFacets && boundarySets(mesh, selector)) || oneSidedSets(mesh, dimension, mesh.select(selector, dimension));
}

/**
 * A predicate that holds on no whole cell describes surfaces, lines and points, and all of those are meant. One that
 * describes a volume, as `x < 0.1` or `true` does, means its part of the boundary.
 */
function pickedBy(part: Subspace, predicate: Predicate, isWall: boolean): EntitySet[] {
  const { mesh } = part.whole;
  const picked = new Picked(mesh, predicate);
  const sets = picked.onBoundary(mesh.dimension - 1);
  const { isVolume } = picked;
  const elements = part.components.flatMap(({ leaf }) => part.whole.leaves[leaf].dofMap.elements);
  // With values at the vertices alone, holding a facet adds nothing.
  const isLinear = elements.every(
    ({ cell, entityDofs, dofCount }) => dofCount === cell.vertices.length && entityDofs[0][0].length === 1,
  );
  if (isWall || !isLinear) picked.warnOfBoundaryChords();
  for (let dimension = mesh.dimension - 1; dimension >= 0 && !isVolume; dimension--) {
    const matters = elements.some(({ entityDofs }) => entityDofs[dimension].some((dofs) => dofs.length > 0));
    if (matters || dimension === mesh.dimension - 1) sets.push(...picked.others(dimension));
  }
  for (let dimension = mesh.dimension - 2; dimension >= 0 && !mesh.ranks.some(sets.length > 0); dimension--) {
    sets.push(...picked.onBoundary(dimension));
  }
  if (mesh.ranks.some(sets.length > 0)) {
    if (isVolume) picked.warnOfDropped();
    return sets;
  }
  throw new InputError(
    "This Dirichlet condition constrains nothing: its predicate holds at no vertex of the boundary. " +
      "Compare coordinates with a tolerance; for a volume inside the mesh, name it with mesh.defineRegion.",
  );
}

/** The entities all of whose vertices satisfy a predicate, handed out from the largest down, each place once. */
class Picked {
  /** Whether the predicate holds on a whole cell. */
  readonly isVolume: boolean;
  private readonly taken: EntitySet[] = [];

  constructor(
    private readonly mesh: Mesh,
    private readonly predicate: Predicate,
  ) {
    this.isVolume = this.hasWholeCell();
  }

  onBoundary(dimension: number): EntitySet[] {
    const isOnBoundary = boundaryFlags(this.mesh, dimension);
    return this.take(
      dimension,
      this.mesh.select(this.predicate, dimension).filter((entity) => isOnBoundary[entity] === 1),
    );
  }

  private hasWholeCell(): boolean {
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
    const candidates = oneSidedSets(mesh, dimension, all);
    this.forEachChord(candidates, isHeld, (entity) => {
      isMeant[entity] = 0;
    });
    const meant = all.filter(
      (entity) => isMeant[entity] && (dimension === mesh.dimension - 1 || this.isComplete(dimension)[entity]),
    );
    return this.take(dimension, meant);
  }

  /** A boundary facet is held if its vertices are picked, since it may stand for a curve. It may also be a free side. */
  warnOfBoundaryChords(): void {
    let place: Float64Array | undefined;
    this.forEachChord(this.taken, new Uint8Array(this.mesh.entityCount(0)), (_, middle) => {
      place ??= middle;
    });
    if (!place) return;
    warn(
      `A Dirichlet condition holds the boundary facet around ${shownPoint(place)}, since its predicate is true at all ` +
        "vertices of that facet, though false in its middle. If the facet is meant to be free, give a list of predicates, " +
        "one for each side, in place of one that joins them by ||. If it is meant to be held, name the facets with mesh.defineRegion.",
    );
  }

  /** Of a volume only the boundary is held, so whatever the predicate picks apart from that is lost. */
  warnOfDropped(): void {
    const { mesh, predicate } = this;
    const node = strayNode(mesh, mesh.select(predicate, 0), mesh.select(predicate, mesh.dimension), this.closure(0));
    if (node === undefined) return;
    const axes = mesh.geometricDimension;
    warn(
      `A Dirichlet condition does not hold ${shownPoint(mesh.coordinates.subarray(node * axes, (node + 1) * axes))}, ` +
        "though its predicate is true there: a predicate that picks whole cells means only their part of the boundary. " +
        "Give each line or point a predicate of its own, in a list, and name an inner volume with mesh.defineRegion.",
    );
  }

  /**
   * Visits the entities that only cut across from one picked place to another. The predicate fails in their middle, and
   * their vertices are held or belong to entities in whose middle it holds. The pieces of a curve fail in the middle
   * too, but nothing else accounts for their vertices.
   */
  private forEachChord(
    sets: readonly EntitySet[],
    isHeld: Uint8Array,
    visit: (entity: number, middle: Float64Array) => void,
  ): void {
    const isCovered = isHeld.slice();
    const failing: { block: CellBlock; cell: number; corners: readonly number[]; entity: number }[] = [];
    forEachEntity(sets, (block, cell, corners, entity) => {
      if (!this.holdsInMiddle(block, cell, corners)) failing.push({ block, cell, corners, entity });
      else for (const corner of corners) isCovered[vertexOf(block, cell, corner)] = 1;
    });
    for (const { block, cell, corners, entity } of failing) {
      // On a cylinder every face has a straight edge, which must not account for the face's own vertices.
      const lines = corners.length === 3 ? this.straightEdges(block, cell, corners) : undefined;
      const isAccounted = (corner: number): boolean => {
        const vertex = vertexOf(block, cell, corner);
        if (isCovered[vertex]) return true;
        return lines !== undefined && this.isOnLine()[vertex] === 1 && !lines.some((ends) => ends.includes(corner));
      };
      // A triangle with two straight edges lies between two lines that meet.
      if (lines?.length === 2 || corners.every(isAccounted)) visit(entity, this.middleOf(block, cell, corners));
    }
  }

  /** The edges of a triangle in whose middle the predicate holds. */
  private straightEdges(block: CellBlock, cell: number, corners: readonly number[]): number[][] {
    const edges = corners.map((corner, k) => [corner, corners[(k + 1) % corners.length]]);
    return edges.filter((ends) => this.holdsInMiddle(block, cell, ends));
  }

  /** Marks the ends of the picked edges in whose middle the predicate holds. Within a volume there are no lines. */
  private readonly isOnLine = memoize((): Uint8Array => {
    const { mesh } = this;
    const flags = new Uint8Array(mesh.entityCount(0));
    if (this.isVolume) return flags;
    forEachEntity(oneSidedSets(mesh, 1, mesh.select(this.predicate, 1)), (block, cell, ends) => {
      if (this.holdsInMiddle(block, cell, ends)) for (const end of ends) flags[vertexOf(block, cell, end)] = 1;
    });
    return flags;
  });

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

  private holdsInMiddle(block: CellBlock, cell: number, corners: readonly number[]): boolean {
    return this.predicate(this.middleOf(block, cell, corners));
  }

  private middleOf({ nodes, count }: CellBlock, cell: number, corners: readonly number[]): Float64Array {
    const { coordinates, geometricDimension: axes } = this.mesh;
    const [first, ...rest] = corners.map((corner) => nodes[(cell * nodes.length) / count + corner] * axes);
    // Measured from a corner, a coordinate that all corners share stays exact, as a test by === needs.
    return new Float64Array(axes).map((_, axis) => {
      const spread = rest.reduce((sum, start) => sum + (coordinates[start + axis] - coordinates[first + axis]), 0);
      return coordinates[first + axis] + spread / corners.length;
    });
  }
}

function vertexOf(block: CellBlock, cell: number, corner: number): number {
  return block.vertices[cell * block.cell.vertices.length + corner];
}

function forEachEntity(
  sets: readonly EntitySet[],
  visit: (block: CellBlock, cell: number, corners: readonly number[], entity: number) => void,
): void {
  for (const set of sets) {
    const { mesh, blocks, cells, dimension, runs } = set;
    const entities = entitiesOf(set);
    const block = mesh.blocks[blocks[0]];
    for (const { first, end, local } of runs) {
      for (let k = first; k < end; k++) visit(block, cells[0][k], block.cell.entities[dimension][local], entities[k]);
    }
  }
}
