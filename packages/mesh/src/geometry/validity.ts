import type { CellType } from "@weakform/elements";
import { InputError } from "@weakform/runtime";
import { blockOfCell, type CellBlock } from "../block.js";
import { shownPoint } from "../checks.js";
import { CellMap, determinant, type Geometry } from "./cell-map.js";
import { latticePoints, meanPoint, type ShapeValues } from "./shape-functions.js";
import { StraightPart } from "./straight-part.js";

/** A cell thinner than this share of its size is flat to within what a solve could resolve. */
const LEAST_ASPECT = 1e-12;
/** The cosine between two frames is ±1 in a flat mesh. A curve or surface that turns by 120° may have a fold. */
const SUSPECT_COSINE = -0.5;
/** It has one if it turns by 60° in one of so many steps from the cell's centre. */
const FOLD_COSINE = 0.5;
const STEPS = 32;
/** A Jacobian A (I + E) has the sign of det A, and a tenth of its thickness, while the norm of E stays below this. */
const SAFE_BEND = 0.9;

/**
 * Whether a straight tetrahedron in space, whose nodes begin at `start`, is thick by a wide margin.
 * Nearly all are, and this spares the largest meshes most of the cost of the general test.
 */
function isPlainlyThick(x: Float64Array, nodes: Int32Array, start: number): boolean {
  const origin = 3 * nodes[start];
  const a = 3 * nodes[start + 1];
  const b = 3 * nodes[start + 2];
  const c = 3 * nodes[start + 3];
  const ax = x[a] - x[origin];
  const ay = x[a + 1] - x[origin + 1];
  const az = x[a + 2] - x[origin + 2];
  const bx = x[b] - x[origin];
  const by = x[b + 1] - x[origin + 1];
  const bz = x[b + 2] - x[origin + 2];
  const cx = x[c] - x[origin];
  const cy = x[c + 1] - x[origin + 1];
  const cz = x[c + 2] - x[origin + 2];
  const volume = ax * (by * cz - bz * cy) + ay * (bz * cx - bx * cz) + az * (bx * cy - by * cx);
  const squared = ax * ax + ay * ay + az * az + bx * bx + by * by + bz * bz + cx * cx + cy * cy + cz * cz;
  const distance = Math.abs(x[origin]) + Math.abs(x[origin + 1]) + Math.abs(x[origin + 2]);
  return Math.abs(volume) > 100 * LEAST_ASPECT * squared * (Math.sqrt(squared) + distance);
}

/** By [reference axis][axis], the Jacobian of a hexahedron at a corner, and the sum of those at all corners. */
const [atCorner, summed] = [/* @__PURE__ */ new Float64Array(9), /* @__PURE__ */ new Float64Array(9)];

function determinantOfThree(m: Float64Array): number {
  return m[0] * (m[4] * m[8] - m[5] * m[7]) + m[1] * (m[5] * m[6] - m[3] * m[8]) + m[2] * (m[3] * m[7] - m[4] * m[6]);
}

/** The same for a straight hexahedron: it is thick at its centre, and its Jacobian has that sign at every corner. */
function isPlainlyUnfolded(x: Float64Array, nodes: Int32Array, start: number): boolean {
  let least = Infinity;
  let most = -Infinity;
  let squared = 0;
  for (let corner = 0; corner < 8; corner++) {
    for (let along = 0; along < 3; along++) {
      const from = 3 * nodes[start + (corner & ~(1 << along))];
      const to = 3 * nodes[start + (corner | (1 << along))];
      for (let axis = 0; axis < 3; axis++) {
        const step = x[to + axis] - x[from + axis];
        atCorner[3 * along + axis] = step;
        summed[3 * along + axis] = corner === 0 ? step : summed[3 * along + axis] + step;
        squared += step * step;
      }
    }
    const volume = determinantOfThree(atCorner);
    if (volume < least) least = volume;
    if (volume > most) most = volume;
  }
  const volume = determinantOfThree(summed) / 8 ** 3;
  const origin = 3 * nodes[start];
  const distance = Math.abs(x[origin]) + Math.abs(x[origin + 1]) + Math.abs(x[origin + 2]);
  const thinnest = volume > 0 ? Math.min(volume, least) : -Math.max(volume, most);
  return thinnest > 100 * LEAST_ASPECT * squared * (Math.sqrt(squared) + distance);
}

const SHORTCUTS: Partial<Record<CellType, typeof isPlainlyThick>> = {
  tetrahedron: isPlainlyThick,
  hexahedron: isPlainlyUnfolded,
};

/** Tests the cells of a block, one at a time. */
export class CellInspector {
  private readonly map: CellMap;
  private readonly points: readonly (readonly number[])[];
  private readonly samples: ShapeValues[];
  private readonly centreFrame: Float64Array;
  private readonly cosines: Float64Array;

  constructor(geometry: Geometry, block: CellBlock) {
    const { cell, degree } = block;
    this.map = new CellMap(geometry, block);
    const isAffine = cell.isSimplex && degree === 1;
    this.points = isAffine ? [] : latticePoints(cell.type, degree === 1 ? 1 : degree + 2);
    this.samples = this.points.map((point) => this.map.shape.at(point));
    this.centreFrame = new Float64Array(this.map.frame.length);
    this.cosines = new Float64Array(cell.dimension ** 2);
  }

  /** By node, the largest length of its shape function's gradient at the points that `fault` looks at. */
  steepestSlopes(): Float64Array {
    const { dimension } = this.map.shape.cell;
    const slopeAt = ({ gradients }: ShapeValues, node: number): number =>
      Math.hypot(...gradients.subarray(node * dimension, (node + 1) * dimension));
    const points = [this.map.centre, ...this.samples];
    return new Float64Array(this.map.nodeCount).map((_, node) => Math.max(...points.map((at) => slopeAt(at, node))));
  }

  /** What is wrong with a cell. A Jacobian that only touches zero, as in a quarter-point cell, is no fault. */
  fault(cell: number): "degenerate" | "folded" | undefined {
    const map = this.map.load(cell);
    const least = LEAST_ASPECT * map.size + map.rounding;
    if (!(map.factorise(map.centre) > least)) return "degenerate";
    if (this.samples.length === 0) return undefined;
    this.centreFrame.set(map.frame);
    // Differentiating many nodes amplifies their rounding, and files often hold fewer digits than a double.
    const vanishing = 1e3 * map.nodeCount * least;
    for (let index = 0; index < this.samples.length; index++) {
      const isSuspect =
        map.factorise(this.samples[index]) > vanishing && this.cosineTo(this.centreFrame) < SUSPECT_COSINE;
      if (isSuspect && this.flipsOnWayTo(this.points[index], vanishing)) return "folded";
    }
    return undefined;
  }

  /** A bend turns the frame little by little, and a fold all at once. */
  private flipsOnWayTo(point: readonly number[], vanishing: number): boolean {
    const { map } = this;
    const centre = meanPoint(map.shape.cell.vertices);
    const former = this.centreFrame.slice();
    for (let step = 1; step <= STEPS; step++) {
      const place = centre.map((start, axis) => start + ((point[axis] - start) * step) / STEPS);
      if (!(map.factorise(map.shape.at(place)) > vanishing)) continue;
      if (this.cosineTo(former) < FOLD_COSINE) return true;
      former.set(map.frame);
    }
    return false;
  }

  private cosineTo(other: Float64Array): number {
    const { frame, origin, shape } = this.map;
    const { dimension } = shape.cell;
    const axes = origin.length;
    for (let row = 0; row < dimension; row++) {
      for (let column = 0; column < dimension; column++) {
        let sum = 0;
        for (let axis = 0; axis < axes; axis++) sum += other[row * axes + axis] * frame[column * axes + axis];
        this.cosines[row * dimension + column] = sum;
      }
    }
    return determinant(this.cosines, dimension);
  }
}

/** A cell's number, type and place, for a message. */
export function describeCell(geometry: Geometry, block: CellBlock, cell: number): string {
  const map = new CellMap(geometry, block).load(cell);
  return `${block.offset + cell} (the ${block.cell.type} around ${shownPoint(map.position(map.centre))})`;
}

function foldRemedy({ cell, degree }: CellBlock): string {
  if (degree > 1) return "Check the order of its nodes, or untangle the curved mesh (in Gmsh: Mesh.HighOrderOptimize).";
  const order = cell.vertices.map(shownPoint).join(", ");
  return `It must be convex, with its vertices in the order of the reference cell's: ${order}.`;
}

/** A function that passes over the cells that are plainly sound, and gives the first other one from a cell on. */
function shortcutFor(geometry: Geometry, block: CellBlock, inspector: CellInspector): (first: number) => number {
  const { coordinates, geometricDimension } = geometry;
  const { nodes, count, degree } = block;
  const width = nodes.length / count;
  const straight = StraightPart.of(geometry, block);
  const isPlain = geometricDimension === 3 && (degree === 1 || straight) && SHORTCUTS[block.cell.type];
  if (!isPlain) return (first) => first;
  const slopes = inspector.steepestSlopes();
  return (first) => {
    for (let cell = first; cell < count; cell++) {
      if (!isPlain(coordinates, nodes, cell * width)) return cell;
      if (straight && !(straight.load(cell).bend(slopes) < SAFE_BEND)) return cell;
    }
    return count;
  };
}

/** Refuses a mesh with a degenerate or folded cell. */
export function checkCellShapes(geometry: Geometry, blocks: readonly CellBlock[]): void {
  for (const block of blocks) {
    const inspector = new CellInspector(geometry, block);
    const nextDoubtful = shortcutFor(geometry, block, inspector);
    for (let cell = nextDoubtful(0); cell < block.count; cell = nextDoubtful(cell + 1)) {
      const fault = inspector.fault(cell);
      if (fault === undefined) continue;
      const subject = `Cell ${describeCell(geometry, block, cell)}`;
      if (fault === "folded") {
        throw new InputError(`${subject} is folded: its Jacobian changes sign inside it. ${foldRemedy(block)}`);
      }
      const measure = ["length", "area"][block.cell.dimension - 1] ?? "volume";
      throw new InputError(
        `${subject} is degenerate: it has no ${measure}. Check its nodes' coordinates and order, or mesh that part again.`,
      );
    }
  }
}

/** Refuses a change of the signs of det J. A reflection turns all cells over; if only some turn, they overlap the rest. */
export function checkNotInverted(
  mesh: Geometry & { readonly blocks: readonly CellBlock[] },
  before: Int8Array,
  after: Int8Array,
  cause: string,
  remedy: string,
): void {
  const turns = after.map((sign, cell) => sign * before[cell]);
  const balance = turns.reduce((sum, turn) => sum + turn, 0);
  if (Math.abs(balance) === turns.length) return;
  const cell = turns.indexOf(balance >= 0 ? -1 : 1);
  const block = mesh.blocks[blockOfCell(mesh.blocks, cell)];
  throw new InputError(
    `${cause} has turned cell ${describeCell(mesh, block, cell - block.offset)} inside out. ${remedy}`,
  );
}
