import type { ReferenceCell } from "@weakform/elements";
import { checkWhole, permutations, range } from "@weakform/runtime/internal";
import type { CellBlock } from "../block.js";
import { checkSize } from "../checks.js";
import { refinedPart } from "../distribution/refined-part.js";
import type { Placement } from "../embedding.js";
import { mapThroughCorners, simplexFactors } from "../geometry/shape-functions.js";
import { checkMeshOrPart, type Mesh } from "../mesh.js";
import { type RefineOptions, type Subdivision, subdivide, wantsSnapping } from "./subdivide.js";

/** Orders of a tetrahedron's vertices. The inner edge of Freudenthal's split joins the midpoints of 02 and 13. */
const TETRAHEDRON_ORDERS = [
  [0, 1, 2, 3],
  [0, 2, 1, 3],
  [0, 1, 3, 2],
];
/** Choices this close are a tie, which the order settles, so that rounding and units do not. */
const TIE = 1 + 1e-9;

/** Freudenthal's split: the Kuhn simplices of the unit cubes that lie in 2 ≥ y₀ ≥ y₁ ≥ … ≥ 0, sheared onto our cell. */
function simplexChildren(dimension: number): Placement[] {
  const axes = range(dimension);
  const descends = (y: number[]): boolean => y.every((value, axis) => axis === 0 || value <= y[axis - 1]);
  const orders = permutations(axes);
  return range(dimension + 1)
    .map((ones) => axes.map((axis) => (axis < ones ? 1 : 0)))
    .flatMap((corner) =>
      orders.map((order) =>
        range(dimension + 1).map((steps) => corner.map((y, axis) => y + (order.indexOf(axis) < steps ? 1 : 0))),
      ),
    )
    .filter((path) => path.every(descends))
    .map((path) => path.map((y) => axes.map((axis) => (y[axis] - (y[axis + 1] ?? 0)) / 2)));
}

/** The products of the children of a cell's simplex factors. */
function cellChildren(cell: ReferenceCell): Placement[] {
  let children: Placement[] = [[[]]];
  for (const dimension of simplexFactors(cell)) {
    children = simplexChildren(dimension).flatMap((factor) =>
      children.map((child) => factor.flatMap((tail) => child.map((head) => [...head, ...tail]))),
    );
  }
  return children;
}

/**
 * Per tetrahedron, the inner edge that gives its worst child the least sum of squared edges, which is the best mean
 * ratio. A child can always be cut into the shapes of its siblings (Bey, "Tetrahedral grid refinement"), so the
 * worst shape of the first refinement is never passed.
 */
function chooseInnerEdges({ coordinates, geometricDimension: axes }: Mesh, { count, nodes }: CellBlock): Uint16Array {
  const width = nodes.length / count;
  const squaredLength = (from: number, to: number): number => {
    let sum = 0;
    for (let axis = 0; axis < axes; axis++)
      sum += (coordinates[nodes[from] * axes + axis] - coordinates[nodes[to] * axes + axis]) ** 2;
    return sum;
  };
  const choices = new Uint16Array(count);
  for (let cell = 0; cell < count; cell++) {
    let best = 0;
    for (let choice = 0; choice < 3; choice++) {
      const order = TETRAHEDRON_ORDERS[choice];
      const first = squaredLength(cell * width + order[0], cell * width + order[2]);
      const second = squaredLength(cell * width + order[1], cell * width + order[3]);
      // The worst inner child's sum is half the parent's, less a quarter of this.
      const saving = 2 * (first + second) + Math.min(first, second);
      if (saving <= best * TIE) continue;
      best = saving;
      choices[cell] = choice;
    }
  }
  return choices;
}

function uniformSubdivision(mesh: Mesh, block: CellBlock): Subdivision {
  const { cell } = block;
  const children = cellChildren(cell);
  if (cell.type !== "tetrahedron") {
    return { patterns: children, splits: [range(children.length)], splitOfCell: new Uint16Array(block.count) };
  }
  const patterns = TETRAHEDRON_ORDERS.flatMap((order) => {
    const corners = order.map((vertex) => cell.vertices[vertex]);
    return children.map((child) => mapThroughCorners(cell, corners, child));
  });
  const splits = TETRAHEDRON_ORDERS.map((_, choice) => range(8).map((child) => 8 * choice + child));
  return { patterns, splits, splitOfCell: chooseInnerEdges(mesh, block) };
}

/**
 * Halves every edge, `times` over. Children follow their parent's curved map, or the mesh's shapes, and keep its regions.
 * The result's `parent` is the level before it, so the levels form a chain back to `mesh`, unless that is distributed.
 *
 * @example
 * ```ts
 * import { refine, unitSquare } from "weakform";
 *
 * console.log(refine(unitSquare(2), 2).cellCount); // → 128
 * ```
 */
export function refine(mesh: Mesh, times = 1, options: RefineOptions = {}): Mesh {
  checkMeshOrPart("refine", mesh);
  const snaps = wantsSnapping("refine", options);
  checkWhole("The number of refinements", times, 0);
  if (mesh.dimension === 0) return mesh;
  const width = Math.max(...mesh.blocks.map(({ nodes, count }) => nodes.length / count));
  if (times > 0)
    checkSize(
      `Refining ${times === 1 ? "once" : `${times} times`}`,
      mesh.cellCount * 2 ** (mesh.dimension * times),
      width,
    );
  let level = mesh;
  for (let done = 0; done < times; done++) {
    const subdivisions = level.blocks.map((block) => uniformSubdivision(level, block));
    const fine = subdivide(level, subdivisions, snaps);
    level = level.distribution ? refinedPart(fine, level.distribution) : fine;
  }
  return level;
}
