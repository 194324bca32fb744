import { referenceCell } from "@weakform/elements";
import type { CellsInput, MeshInput, RegionInput } from "@weakform/mesh";
import { InputError } from "@weakform/runtime";
import { decodeText } from "../bytes/text.js";
import { mergeRepeatedCells } from "../repeated-cells.js";
import { SerendipityCompleter } from "../serendipity.js";
import { type Contents, type ElementList, keyOf } from "./contents.js";
import { latticePositions } from "./node-order.js";
import { readSections } from "./sections.js";

/** A node is on a periodic map's axis if the map moves it by less than this share of the mesh's size. */
const FIXED_SHARE = 1e-10;

/** Whether a file starts like one of Gmsh's. */
export function isGmsh(bytes: Uint8Array): boolean {
  return /^\s*\$(MeshFormat|Comments|NOD)\b/m.test(decodeText(bytes.subarray(0, 4096)));
}

/** Rows `start` to `end` of a table, with the entries at `positions`. A position of -1 leaves a gap. */
function pickColumns(nodes: Int32Array, width: number, positions: number[], start: number, end: number): Int32Array {
  const picked = new Int32Array((end - start) * positions.length);
  let next = 0;
  for (let row = start; row < end; row++) {
    for (let k = 0; k < positions.length; k++, next++) {
      if (positions[k] >= 0) picked[next] = nodes[row * width + positions[k]];
    }
  }
  return picked;
}

/** One entry for each physical group of each run of a list, whose members `describe` lists. */
function groupRegions(
  { contents, version }: { contents: Contents; version: number },
  { runs, nodes, width, dimension }: ElementList,
  describe: (start: number, end: number) => Pick<RegionInput, "cells" | "nodes" | "type">,
): RegionInput[] {
  const rowsOfGroup = new Map<number, [number, number][]>();
  for (const [index, { start, owner }] of runs.entries()) {
    const tags = version < 3 ? [Math.abs(owner)] : (contents.groupsOfEntity.get(keyOf(dimension, owner)) ?? []);
    for (const tag of tags.filter((candidate) => candidate !== 0)) {
      const rows = rowsOfGroup.get(tag) ?? [];
      rows.push([start, runs[index + 1]?.start ?? nodes.length / width]);
      rowsOfGroup.set(tag, rows);
    }
  }
  return [...rowsOfGroup].flatMap(([tag, rows]) =>
    rows.map(([start, end]) => ({
      name: contents.groupNames.get(keyOf(dimension, tag)),
      tag,
      dimension,
      ...describe(start, end),
    })),
  );
}

/** Pairs with itself each node that a periodic map leaves in place, which Gmsh need not list. */
function pairFixedNodes({ coordinates, periodicMaps, periodicNodes }: Contents): void {
  const points = coordinates.view();
  const size = points.reduce((most, x, k) => Math.max(most, Math.abs(x - points[k % 3])), 0);
  for (const map of new Map(periodicMaps.map((matrix) => [matrix.join(), matrix])).values()) {
    for (let start = 0; start < points.length; start += 3) {
      let moved = 0;
      for (let row = 0; row < 3; row++) {
        let image = map[4 * row + 3];
        for (let axis = 0; axis < 3; axis++) image += map[4 * row + axis] * points[start + axis];
        moved += Math.abs(image - points[start + row]);
      }
      for (let k = 0; k < 2 && moved <= FIXED_SHARE * size; k++) periodicNodes.push(start / 3);
    }
  }
}

/** Reads a Gmsh file of version 2 or 4. Its elements of the highest dimension are the cells, in space of three. */
export function readGmsh(bytes: Uint8Array, { periodic }: { periodic: boolean }): MeshInput {
  const file = readSections(bytes, periodic);
  const { contents } = file;
  if (periodic && contents.periodicNodes.length === 0) {
    throw new InputError(
      "A periodic mesh was asked for, but the file has no $Periodic section that pairs nodes. " +
        "Declare Periodic Curve or Periodic Surface in Gmsh, or use makePeriodic.",
    );
  }
  if (periodic) pairFixedNodes(contents);

  const lists = [...contents.elements.values()].filter((list) => list.nodes.length > 0);
  const dimension = Math.max(...lists.map((list) => list.dimension));
  const completer = new SerendipityCompleter(contents.coordinates);
  const cells: CellsInput[] = [];
  const regions: RegionInput[][] = [];
  let offset = 0;
  for (const list of lists) {
    const { shape: type, degree, width } = list;
    const rows = list.nodes.view();
    const positions = latticePositions(list);
    if (list.dimension < dimension) {
      const corners = positions.slice(0, referenceCell(type).vertices.length);
      regions.push(
        groupRegions(file, list, (start, end) => ({ type, nodes: pickColumns(rows, width, corners, start, end) })),
      );
      continue;
    }
    const { count, cellOfRow } = mergeRepeatedCells(rows, width);
    const nodes = pickColumns(rows, width, positions, 0, count);
    if (!list.isComplete) completer.complete(type, degree, nodes);
    cells.push({ type, degree, nodes });
    for (let row = 0; row < cellOfRow.length; row++) cellOfRow[row] += offset;
    regions.push(groupRegions(file, list, (start, end) => ({ cells: cellOfRow.subarray(start, end) })));
    offset += count;
  }
  return {
    coordinates: contents.coordinates.view(),
    geometricDimension: 3,
    cells,
    regions: regions.flat().sort((a, b) => a.dimension - b.dimension || Number(a.tag) - Number(b.tag)),
    periodicNodes: contents.periodicNodes.view(),
  };
}
