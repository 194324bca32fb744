import { lazy } from "../arrays.js";
import type { LoneFacets } from "../topology/neighbourhood.js";

/** A named set of entities of one dimension. */
export interface Region {
  /** The name, or the number of a group that has none. */
  readonly name: string;
  /** A number by which it can be selected too. */
  readonly tag?: number;
  /** The dimension of its entities: the mesh's own for cells, and one less for facets. */
  readonly dimension: number;
  /** Ascending, without repeats. */
  readonly entities: Int32Array;
}

/** A region's name or tag, a test of points, or a list of these for their union. */
export type RegionSelector = string | number | ((x: Float64Array) => boolean) | readonly RegionSelector[];

/** The options of `mesh.defineRegion`. */
export interface RegionOptions {
  /** A number by which the region can be selected too. */
  readonly tag?: number;
  /** Where a predicate must hold: at all of an entity's "vertices" (the default) or at its "midpoint". */
  readonly test?: "vertices" | "midpoint";
  /** Keeps only what lies on the boundary, or for cells, those with a facet on it. */
  readonly boundaryOnly?: boolean;
  /** Leaves out what this picks, as for the rest of the boundary. */
  readonly except?: RegionSelector;
}

/** Whether a region has a name, in whichever way Unicode composes its accents. */
export function isNamed({ name }: Pick<Region, "name">, key: string | number): boolean {
  return name.normalize() === String(key).normalize();
}

const placings = new WeakMap<Region, () => LoneFacets | undefined>();

/**
 * A region that finds its entities at their first use, so that unused regions never cost a mesh its facets.
 * @param place Finds the region's facets in their cells without numbering them, if they all lie on the boundary.
 */
export function lazyRegion(
  { name, tag, dimension }: Omit<Region, "entities">,
  find: () => Int32Array,
  place?: () => LoneFacets | undefined,
): Region {
  const entities = lazy(find);
  const region = {
    name,
    ...(tag === undefined ? {} : { tag }),
    dimension,
    get entities(): Int32Array {
      return entities();
    },
  };
  if (place) placings.set(region, lazy(place));
  return region;
}

/** Where a region's facets lie, if they are all on the boundary and the region can tell that cheaply. */
export function loneFacetsOf(region: Region): LoneFacets | undefined {
  return placings.get(region)?.();
}
