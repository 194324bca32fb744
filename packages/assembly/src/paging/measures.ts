import type { Measure } from "@weakform/forms";
import { type Mesh, type PointLocations, pointLocator, type RegionSelector } from "@weakform/mesh";
import { flaggedIndices } from "@weakform/mesh/internal";
import { InputError } from "@weakform/runtime";
import { flagsAt } from "@weakform/runtime/internal";
import { checkFound, claimed } from "./claims.js";
import { boundarySets, cellSet, cellSets, type EntitySet, oneSidedSets, replaced, twoSidedSets } from "./entity-set.js";

/**
 * The entities that a measure integrates over.
 * @param sample Given if an integral over cells is to visit only these.
 */
export function entitySetsOf(mesh: Mesh, measure: Measure, sample?: Int32Array): EntitySet[] {
  const region = measure.region as RegionSelector | undefined;
  if (sample && measure.type === "cell") return sampledSets(mesh, region, sample);
  const sets = setsOf(mesh, measure, region);
  if (region !== undefined && !mesh.ranks.some(sets.length > 0)) {
    throw new InputError(
      `The measure ${measure} covers nothing. A predicate must hold at all vertices of a cell or facet: compare coordinates with a tolerance.`,
    );
  }
  return sets;
}

function sampledSets(mesh: Mesh, region: RegionSelector | undefined, sample: Int32Array): EntitySet[] {
  const isInside = region === undefined ? undefined : flagsAt(mesh.select(region, mesh.dimension), mesh.cellCount);
  return mesh.blocks.flatMap(({ offset, count }, block) => {
    const cells = sample.filter((cell) => cell >= offset && cell < offset + count && isInside?.[cell] !== 0);
    return cells.length > 0
      ? [
          cellSet(
            mesh,
            block,
            cells.map((cell) => cell - offset),
          ),
        ]
      : [];
  });
}

function setsOf(mesh: Mesh, measure: Measure, region: RegionSelector | undefined): EntitySet[] {
  const owned = (dimension: number, entities: Int32Array): Int32Array =>
    mesh.distribution?.owned(dimension, entities) ?? entities;
  switch (measure.type) {
    case "cell":
      if (region !== undefined) return cellSets(mesh, owned(mesh.dimension, mesh.select(region, mesh.dimension)));
      return cellSets(
        mesh,
        mesh.distribution &&
          owned(
            mesh.dimension,
            mesh.distribution.cellOwners.map((_, cell) => cell),
          ),
      );
    case "exteriorFacet":
      return (
        boundarySets(mesh, region) ??
        oneSidedSets(
          mesh,
          mesh.dimension - 1,
          owned(mesh.dimension - 1, region === undefined ? mesh.boundaryFacets() : facetsOf(mesh, measure, region)),
        )
      );
    case "interiorFacet":
      return twoSidedSets(
        mesh,
        owned(mesh.dimension - 1, region === undefined ? interiorFacets(mesh) : facetsOf(mesh, measure, region)),
        sideChooser(mesh, measure),
      );
    case "point":
      if (measure.at) return locatedSets(mesh, ownLocations(mesh, measure.at)).map(withOwnTables);
      return oneSidedSets(mesh, 0, owned(0, mesh.select(region ?? (() => true), 0))).map((set) => {
        const { vertices } = mesh.blocks[set.blocks[0]].cell;
        return replaced(set, (vertex) => ({ points: Float64Array.from(vertices[vertex]) }));
      });
  }
}

function ownLocations(mesh: Mesh, points: NonNullable<Measure["at"]>): PointLocations {
  if (!mesh.distribution) return pointLocator(mesh).locate(points);
  const { own, isFound } = claimed(mesh, pointLocator(mesh).locate(points, { outside: "mark" }));
  checkFound(isFound);
  return own;
}

/** The names, tags and predicates in a selector. */
export function selectorParts(region: RegionSelector): Exclude<RegionSelector, readonly RegionSelector[]>[] {
  return typeof region === "object" && Array.isArray(region) ? region.flatMap(selectorParts) : [region as string];
}

function interiorFacets(mesh: Mesh): Int32Array {
  const isInterior = new Uint8Array(mesh.entityCount(mesh.dimension - 1)).fill(1);
  for (const facet of mesh.boundaryFacets()) isInterior[facet] = 0;
  return flaggedIndices(isInterior);
}

/** A predicate picks among the facets that the measure can take; a named region must consist of them. */
function facetsOf(mesh: Mesh, measure: Measure, region: RegionSelector): Int32Array {
  const dimension = mesh.dimension - 1;
  const isBoundary = flagsAt(mesh.boundaryFacets(), mesh.entityCount(dimension));
  const isExterior = measure.type === "exteriorFacet";
  const fits = (facet: number): boolean => (isBoundary[facet] === 1) === isExterior;
  for (const part of selectorParts(region)) {
    if (typeof part === "function") continue;
    const facets = mesh.select(part, dimension);
    const misfits = facets.length - facets.filter(fits).length;
    if (misfits === 0) continue;
    const name = JSON.stringify(part);
    const [kind, place, other] = isExterior
      ? ["boundary", "inside the mesh", "dS"]
      : ["interior", "on the boundary", "ds"];
    const remedy = misfits === facets.length ? `Use ${other}(${name}).` : "Make a region for each kind of facet.";
    throw new InputError(
      `${measure} integrates over ${kind} facets, but ${misfits} of the ${facets.length} facets of ${name} lie ${place}. ${remedy}`,
    );
  }
  return mesh.select(region, dimension).filter(fits);
}

/** Whether a facet's second cell is to be its "+" side. */
function sideChooser(mesh: Mesh, measure: Measure): (facet: number) => boolean {
  if (measure.plus === undefined) return () => false;
  const isPlus = flagsAt(mesh.select(measure.plus as RegionSelector, mesh.dimension), mesh.cellCount);
  const sides = mesh.facetSides();
  return (facet) => {
    const [first, second] = [sides[4 * facet], sides[4 * facet + 2]];
    if (measure.region !== undefined && isPlus[first] === isPlus[second]) {
      throw new InputError(
        `${measure} needs the "plus" region on exactly one side of each facet, but ` +
          `${isPlus[first] ? "both" : "neither"} of the cells ${first} and ${second} lie in it.`,
      );
    }
    return isPlus[second] > isPlus[first];
  };
}

/** The cells of some points. `entities` numbers the points. */
export interface LocatedSet extends EntitySet {
  readonly entities: Int32Array;
  /** By [entity][reference axis]. */
  readonly points: Float64Array;
}

/** A set for each block that holds some of the points. */
export function locatedSets(mesh: Mesh, { cells, referenceCoordinates }: PointLocations): LocatedSet[] {
  const { dimension } = mesh;
  const all = cells.map((_, point) => point);
  return mesh.blocks.flatMap(({ offset, count }, block) => {
    const entities = all.filter((point) => cells[point] >= offset && cells[point] < offset + count);
    if (entities.length === 0) return [];
    const points = new Float64Array(entities.length * dimension).map(
      (_, flat) => referenceCoordinates[entities[Math.floor(flat / dimension)] * dimension + (flat % dimension)],
    );
    const local = entities.map((point) => cells[point] - offset);
    return { ...cellSet(mesh, block, local), entities, points };
  });
}

function withOwnTables(set: LocatedSet): EntitySet {
  const { dimension } = set.mesh;
  const runs = Array.from(set.entities, (_, first) => {
    const placements = [{ points: set.points.slice(first * dimension, (first + 1) * dimension) }];
    return { first, end: first + 1, local: 0, placements };
  });
  return { ...set, runs };
}
