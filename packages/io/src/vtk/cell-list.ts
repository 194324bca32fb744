import { ElementSet, type Failure } from "../listing/element-set.js";
import { type ElementKind, likeliestKind, PYRAMID_REFUSAL } from "../listing/kind.js";
import { fixedKind, vtkKinds } from "./kinds.js";

/** Cells as VTK lists them. */
export interface CellList {
  readonly types: ArrayLike<number>;
  /** Where each cell's nodes end in `connectivity`. */
  readonly ends: ArrayLike<number>;
  readonly connectivity: ArrayLike<number>;
}

/** Poly-vertices, polylines and triangle strips, with the cell that each is a chain of. */
const CHAINS = new Map([
  [2, 1],
  [4, 3],
  [6, 5],
]);
const POLYGON = 7;
/** By their numbers of corners, the cells that polygons are. */
const POLYGON_CELLS = new Map([
  [3, 5],
  [4, 9],
]);
const PYRAMIDS = [14, 27, 37, 66, 74, 81];

function refusal(code: number, width: number): string {
  if (PYRAMIDS.includes(code)) return PYRAMID_REFUSAL;
  let kind = `VTK type ${code} with ${width} nodes`;
  if (code === POLYGON) kind = `a polygon of ${width} corners`;
  if (code === 41 || code === 42) kind = "a polyhedron";
  if (code >= 75 && code <= 80) kind = "a Bézier cell";
  return (
    `${kind} is not supported. Expected lines, triangles, quadrilaterals, tetrahedra, wedges or hexahedra: ` +
    "linear, quadratic or Lagrange, of one degree in all directions."
  );
}

/** The elements of a list of VTK cells. `coordinates` has three numbers per point. */
export function vtkElements(cells: CellList, coordinates: Float64Array, failure: Failure): ElementSet {
  const { types, ends, connectivity } = cells;
  const elements = new ElementSet(coordinates.length / 3);
  const known = new Map<number, ElementKind>();
  let cell = 0;
  const fail: Failure = (cause) => failure(`in cell ${cell}, ${cause}`);
  for (let start = 0; cell < types.length; start = ends[cell++]) {
    const width = ends[cell] - start;
    if (!(width >= 0 && ends[cell] <= connectivity.length)) {
      throw fail(`the nodes end at offset ${ends[cell]}, but expected one from ${start} to ${connectivity.length}.`);
    }
    const code = types[cell] === POLYGON ? (POLYGON_CELLS.get(width) ?? POLYGON) : types[cell];
    const link = CHAINS.get(code);
    if (link) {
      const kind = fixedKind(link);
      for (let at = start; at + kind.width <= start + width; at++) elements.add(kind, connectivity, at, cell, fail);
    } else if (code !== 0) {
      let kind = known.get(code);
      if (kind?.width !== width) {
        const orders = vtkKinds(code, width);
        if (orders.length === 0) throw fail(refusal(code, width));
        kind = orders.length > 1 ? likeliestKind(orders, connectivity, start, coordinates) : orders[0];
        known.set(code, kind);
      }
      elements.add(kind, connectivity, start, cell, fail);
    }
  }
  return elements;
}
