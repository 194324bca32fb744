import type { Mesh, PointLocations } from "@weakform/mesh";
import { InputError } from "@weakform/runtime";

/**
 * Of points that every rank has located, those that fall to this one: each goes to the lowest of the nearest ranks.
 * The others get the cell -1. `isFound` says which points any rank has.
 */
export function claimed({ ranks }: Mesh, locations: PointLocations): { own: PointLocations; isFound: boolean[] } {
  const closeness = Array.from(locations.distances, (distance) => (Number.isNaN(distance) ? -Infinity : -distance));
  const best = ranks.max(closeness);
  const isFound = best.map(Number.isFinite);
  const lowest = ranks.max(closeness.map((own, k) => (isFound[k] && own === best[k] ? -ranks.rank : -Infinity)));
  const cells = locations.cells.map((cell, k) => (lowest[k] === -ranks.rank ? cell : -1));
  return { own: { ...locations, cells }, isFound };
}

/** Refuses points that no rank has found. */
export function checkFound(isFound: readonly boolean[]): void {
  const stray = isFound.indexOf(false);
  if (stray < 0) return;
  throw new InputError(
    `Point ${stray} lies outside the mesh. Check its coordinates and units, or ask for the nearest point of the mesh.`,
  );
}
