import type { Mesh } from "@weakform/mesh";
import { InputError } from "@weakform/runtime";
import type { Data } from "../data.js";

/** A value for each region of cells, by its name or tag. */
export type DataByRegion = Readonly<Record<string | number, Data>>;

/** Whether a value is a plain object, and so lists regions. */
export function isByRegion(value: Data | DataByRegion): value is DataByRegion {
  return typeof value === "object" && value !== null && Object.getPrototypeOf(value) === Object.prototype;
}

/** An object's keys are text, so digits that name no region stand for a tag. */
function selectorOf(mesh: Mesh, key: string): string | number {
  const isName = mesh.regions.some(({ name, dimension }) => name === key && dimension === mesh.dimension);
  return !isName && /^\d+$/.test(key) ? Number(key) : key;
}

/**
 * Each region with its value, if every cell is in exactly one. No order could settle an overlap, since JavaScript sorts
 * the keys that are tags.
 */
export function checkedRegions(mesh: Mesh, values: DataByRegion): [string | number, Data][] {
  const keys = Object.keys(values);
  const covered = new Uint8Array(mesh.cellCount);
  for (const key of keys) {
    const cells = mesh.select(selectorOf(mesh, key), mesh.dimension);
    if (mesh.ranks.some(cells.some((cell) => covered[cell] === 1))) {
      throw new InputError(
        `The region "${key}" overlaps another that has a value. Interpolate them in turn, with the option "region".`,
      );
    }
    for (const cell of cells) covered[cell] = 1;
  }
  if (mesh.ranks.some(covered.includes(0))) {
    throw new InputError(
      `Some cells are in none of the regions that have a value (${keys.join(", ")}). Give their regions too, ` +
        'or interpolate one value everywhere and then others with the option "region".',
    );
  }
  return keys.map((key) => [selectorOf(mesh, key), values[key]]);
}
