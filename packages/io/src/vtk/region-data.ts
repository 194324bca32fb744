import { MASK_PREFIX } from "./cell-labels.js";
import type { DataArray } from "./data-array.js";
import type { CellGroup, Grid } from "./grid.js";

const ENTITY_NAMES = ["vertices", "edges", "faces", "cells"];

/**
 * A mesh's regions as cell data: the tag of each cell, and a mask for each region, as regions may overlap.
 * Field data named like a mask hold the tag of its region.
 * With `withEntities`, regions of lower dimension come too, as further cells.
 */
export function regionData(
  grid: Grid,
  withEntities: boolean,
): { groups: CellGroup[]; arrays: DataArray[]; fieldData: DataArray[] } {
  const { mesh } = grid;
  const regions = mesh.regions.filter(({ dimension }) => withEntities || dimension === mesh.dimension);
  const groups: CellGroup[] = [];
  const cellOfEntity: Int32Array[] = [];
  const ends = [mesh.cellCount];
  cellOfEntity[mesh.dimension] = new Int32Array(mesh.cellCount).map((_, cell) => cell);
  let cellCount = mesh.cellCount;
  for (let dimension = mesh.dimension - 1; dimension >= 0; dimension--) {
    const own = regions.filter((region) => region.dimension === dimension);
    if (own.length > 0) {
      const isWanted = new Uint8Array(mesh.entityCount(dimension));
      for (const { entities } of own) for (const entity of entities) isWanted[entity] = 1;
      const added = grid.entities(dimension, isWanted);
      groups.push(...added.groups);
      cellOfEntity[dimension] = new Int32Array(isWanted.length);
      for (const entity of added.order) cellOfEntity[dimension][entity] = cellCount++;
    }
    ends.push(cellCount);
  }

  const tags = new Int32Array(cellCount);
  const arrays: DataArray[] = regions.map((region) => {
    const { name, tag, dimension, entities } = region;
    const values = new Uint8Array(cellCount);
    for (const entity of entities) {
      values[cellOfEntity[dimension][entity]] = 1;
      if (tag !== undefined) tags[cellOfEntity[dimension][entity]] = tag;
    }
    const isAmbiguous = regions.some((other) => other !== region && other.name === name);
    return { name: `${MASK_PREFIX}${name}${isAmbiguous ? ` (${ENTITY_NAMES[dimension]})` : ""}`, values };
  });
  const fieldData = regions.flatMap(({ tag }, k) =>
    tag === undefined ? [] : { name: arrays[k].name, values: Int32Array.of(tag) },
  );
  if (regions.some(({ tag }) => tag !== undefined)) arrays.unshift({ name: "tag", values: tags });
  if (cellCount > mesh.cellCount) {
    const values = new Uint8Array(cellCount);
    for (let drop = mesh.dimension; drop >= 0; drop--) values.fill(mesh.dimension - drop, 0, ends[drop]);
    arrays.push({ name: "dimension", values });
  }
  return { groups, arrays, fieldData };
}
