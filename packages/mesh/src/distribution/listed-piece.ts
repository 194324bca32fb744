import type { CellType } from "@weakform/elements";
import { createConforming } from "../create.js";
import { Mesh } from "../mesh.js";
import { facetsAmong } from "../regions/select.js";
import type { CellOwnership } from "./distribution.js";
import { type Piece, partsOf } from "./pieces.js";
import type { Ranks } from "./ranks.js";

/** A mesh given by formulas. Its vertices are known by keys, which order them and may have gaps. */
export interface CellList {
  readonly type: CellType;
  readonly count: number;
  keysOf(cell: number): number[];
  pointOf(key: number): number[];
  /** Whether a vertex lies on the boundary, which is named "outer". A closed surface has none. */
  isOuter?(key: number): boolean;
}

/** Each rank owns a run of cells. This is the first of them. */
const startOf = ({ count }: CellList, rank: number, size: number): number => Math.ceil((count * rank) / size);

/** The cells that a rank owns or that touch those, ascending. It looks at all cells, but keeps only these. */
function cellsAround(list: CellList, { rank, size }: Ranks): Float64Array {
  const [start, end] = [rank, rank + 1].map((which) => startOf(list, which, size));
  const owned = new Float64Array(end - start).map((_, k) => start + k);
  if (size === 1) return owned;
  const touched = keysIn(list, owned);
  const isTouched = (key: number): boolean => touched[placeIn(touched, key)] === key;
  const cells: number[] = [];
  for (let cell = 0; cell < list.count; cell++) {
    if ((cell >= start && cell < end) || list.keysOf(cell).some(isTouched)) cells.push(cell);
  }
  return Float64Array.from(cells);
}

/** The keys of some cells' vertices, ascending and each once. */
function keysIn(list: CellList, cells: Float64Array): Float64Array {
  const width = list.keysOf(0).length;
  const keys = new Float64Array(cells.length * width);
  for (let k = 0; k < cells.length; k++) keys.set(list.keysOf(cells[k]), k * width);
  return keys.sort().filter((key, k) => k === 0 || key !== keys[k - 1]);
}

/** The number of entries below a value, in an ascending list. */
function placeIn(sorted: Float64Array, value: number): number {
  let [low, high] = [0, sorted.length];
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (sorted[middle] < value) low = middle + 1;
    else high = middle;
  }
  return low;
}

function ownershipOf(list: CellList, cellNumbers: Float64Array, ranks: Ranks): CellOwnership {
  const { rank, size } = ranks;
  const starts = new Float64Array(size).map((_, other) => startOf(list, other, size));
  const cellOwners = Int32Array.from(cellNumbers, (cell) => placeIn(starts, cell + 1) - 1);
  // In a part, the owned cells follow the ghosts of lower ranks.
  const firsts = ranks.sum(Array.from(starts, (start, other) => (other === rank ? placeIn(cellNumbers, start) : 0)));
  const cellPlaces = cellOwners.map((owner, k) => firsts[owner] + cellNumbers[k] - starts[owner]);
  return { ranks, totalCells: list.count, cellNumbers, cellOwners, cellPlaces };
}

/** A rank's piece of a listed mesh, made without the rest. */
export function listedPiece(list: CellList, ranks: Ranks): Piece {
  const cells = cellsAround(list, ranks);
  const keys = keysIn(list, cells);
  const [axes, width] = [list.pointOf(keys[0]).length, list.keysOf(0).length];
  const [coordinates, nodes] = [new Float64Array(keys.length * axes), new Int32Array(cells.length * width)];
  for (let node = 0; node < keys.length; node++) coordinates.set(list.pointOf(keys[node]), node * axes);
  for (let k = 0; k < cells.length; k++) {
    const corners = list.keysOf(cells[k]).map((key) => placeIn(keys, key));
    nodes.set(corners, k * width);
  }
  const bare = createConforming({ coordinates, geometricDimension: axes, cells: [{ type: list.type, nodes }] });
  const { isOuter } = list;
  const mesh = new Mesh({
    ...partsOf(bare),
    regions: (made) => (isOuter ? [facetsAmong(made, { name: "outer" }, (node) => isOuter(keys[node]))] : []),
  });
  return { mesh, ownership: ranks.size > 1 ? ownershipOf(list, cells, ranks) : undefined };
}
