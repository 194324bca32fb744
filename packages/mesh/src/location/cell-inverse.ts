import type { AffineMap } from "@weakform/elements";
import type { CellBlock } from "../block.js";
import { CellMap, type Geometry } from "../geometry/cell-map.js";
import { barycentricForms, formAt, latticePoints, meanPoint, type ShapeValues } from "../geometry/shape-functions.js";
import { StraightPart } from "../geometry/straight-part.js";
import { toControlPoints } from "./cell-boxes.js";

const MOST_ITERATIONS = 50;
/** In reference coordinates, which are of order 1. */
const CONVERGED = 1e-13;
/** How far outside the reference cell an iteration may stray before it is given up. */
const REACH = 1;
/** The same in a cell whose map is affine, where the first step is exact. */
const AFFINE_REACH = 1e-3;

/** An entity of the reference cell: its centre and the directions in which it extends. */
interface Face {
  readonly centre: number[];
  readonly axes: AffineMap["axes"];
}

/** Six times the signed volume between a point and three nodes, which are given by where their coordinates start. */
function volume(coordinates: Float64Array, point: Float64Array, a: number, b: number, c: number): number {
  const bx = coordinates[b] - point[0];
  const by = coordinates[b + 1] - point[1];
  const bz = coordinates[b + 2] - point[2];
  const cx = coordinates[c] - point[0];
  const cy = coordinates[c + 1] - point[1];
  const cz = coordinates[c + 2] - point[2];
  return (
    (coordinates[a] - point[0]) * (by * cz - bz * cy) +
    (coordinates[a + 1] - point[1]) * (bz * cx - bx * cz) +
    (coordinates[a + 2] - point[2]) * (bx * cy - by * cx)
  );
}

/**
 * By node, a bound on how much a barycentric coordinate changes anywhere in the cell, if the node moves by 1. A shape
 * function is no larger than its largest Bernstein coefficient, and no barycentric coordinate has a slope above √3.
 */
function reachWeights(block: CellBlock): Float64Array {
  const matrix = toControlPoints(block);
  const weights = new Float64Array(block.nodes.length / block.count);
  for (const [entry, coefficient] of matrix.entries()) {
    const node = entry % weights.length;
    weights[node] = Math.max(weights[node], Math.sqrt(3) * Math.abs(coefficient));
  }
  return weights;
}

/** Finds the reference coordinates of points in the cells of a block. */
export class CellInverse {
  readonly map: CellMap;
  /** The result of the last search. */
  readonly reference: Float64Array;
  /** The barycentric coordinates of the reference cell. */
  readonly forms: number[][];
  readonly isAffine: boolean;
  /** The cell itself, and then all its other entities. */
  private readonly faces: Face[];
  private readonly nodePoints: readonly number[][];
  private readonly alongFace: ShapeValues;
  private readonly trial: Float64Array;
  private readonly step: Float64Array;
  private readonly faceStep: Float64Array;
  private readonly residual: Float64Array;
  /** The rounding of the coordinates, in reference coordinates. */
  private slack = 0;

  private readonly isStraightTetrahedron: boolean;
  /** For curved tetrahedra. The weights make its `bend` a bound on how far a cell reaches beyond the straight one. */
  private readonly curved: { readonly straight: StraightPart; readonly weights: Float64Array } | undefined;

  constructor(
    private readonly geometry: Geometry,
    private readonly block: CellBlock,
  ) {
    const { cell, degree } = block;
    this.map = new CellMap(geometry, block);
    this.forms = barycentricForms(cell);
    this.isAffine = cell.isSimplex && degree === 1;
    this.isStraightTetrahedron = this.isAffine && cell.dimension === 3 && geometry.geometricDimension === 3;
    const straight = StraightPart.of(geometry, block);
    this.curved = straight && { straight, weights: reachWeights(block) };
    this.faces = cell.entities
      .flatMap((entities, dimension) =>
        entities.map((local, entity) => ({
          centre: meanPoint(local.map((vertex) => cell.vertices[vertex])),
          axes: cell.entityMap(dimension, entity).axes,
        })),
      )
      .reverse();
    this.nodePoints = latticePoints(cell.type, degree);
    this.alongFace = this.map.shape.at(this.faces[0].centre);
    this.reference = new Float64Array(cell.dimension);
    this.trial = new Float64Array(cell.dimension);
    this.step = new Float64Array(cell.dimension);
    this.faceStep = new Float64Array(cell.dimension);
    this.residual = new Float64Array(geometry.geometricDimension);
  }

  /** Whether one descent from the cell's centre shows that it holds the point, to within rounding and a share of its size. */
  holds(cell: number, point: Float64Array, margin = 0): boolean {
    const { map, faces } = this;
    if (this.isStraightTetrahedron && this.missesTetrahedron(cell, point)) return false;
    if (this.curved) {
      const { straight, weights } = this.curved;
      const excess = -straight.load(cell).leastBarycentric(point) - 2 * (AFFINE_REACH + margin);
      if (excess > 0 && excess > straight.bend(weights)) return false;
    }
    map.load(cell);
    const distance = this.descend(point, faces[0], faces[0].centre, margin);
    if (!(distance <= 16 * map.rounding + (CONVERGED + margin) * map.size)) return false;
    this.reference.set(this.trial);
    return true;
  }

  /** The distance from a point to the cell, whose nearest point lies inside one of its entities. */
  distanceTo(cell: number, point: Float64Array): number {
    const { faces } = this;
    this.map.load(cell);
    let least = Infinity;
    // A strongly curved cell can lead the descent from its centre astray, so the nearest node is tried too.
    for (let index = this.isAffine ? 0 : -1; index < faces.length; index++) {
      const face = faces[Math.max(index, 0)];
      const distance = this.descend(point, face, index < 0 ? this.nearestNode(point) : face.centre);
      if (!(distance < least)) continue;
      least = distance;
      this.reference.set(this.trial);
    }
    return least;
  }

  /** Most cells that are tried do not hold the point. Cramer's rule shows that much sooner than a descent. */
  private missesTetrahedron(cell: number, point: Float64Array): boolean {
    const { coordinates } = this.geometry;
    const { nodes } = this.block;
    const a = 3 * nodes[4 * cell];
    const b = 3 * nodes[4 * cell + 1];
    const c = 3 * nodes[4 * cell + 2];
    const d = 3 * nodes[4 * cell + 3];
    // The signed volumes between the point and each face are its barycentric coordinates, times their sum.
    const first = volume(coordinates, point, b, c, d);
    const second = volume(coordinates, point, a, d, c);
    const third = volume(coordinates, point, a, b, d);
    const fourth = volume(coordinates, point, a, c, b);
    const whole = first + second + third + fourth;
    const least = whole > 0 ? Math.min(first, second, third, fourth) : -Math.max(first, second, third, fourth);
    return least < -2 * AFFINE_REACH * Math.abs(whole);
  }

  private nearestNode(point: Float64Array): number[] {
    const { offsets, origin, nodeCount } = this.map;
    let nearest = 0;
    let least = Infinity;
    for (let node = 0; node < nodeCount; node++) {
      let squared = 0;
      for (let axis = 0; axis < point.length; axis++)
        squared += (point[axis] - origin[axis] - offsets[node * point.length + axis]) ** 2;
      if (squared < least) nearest = node;
      least = Math.min(least, squared);
    }
    return this.nodePoints[nearest];
  }

  /** How far `trial` lies outside the reference cell. */
  private excess(): number {
    let most = 0;
    for (let k = 0; k < this.forms.length; k++) most = Math.max(most, -formAt(this.forms[k], this.trial));
    return most;
  }

  /** Sets `residual` at `trial`, and returns its length. */
  private measure(point: Float64Array): number {
    const { map, residual } = this;
    const at = map.shape.moveTo(this.trial);
    let squared = 0;
    for (let axis = 0; axis < residual.length; axis++) {
      residual[axis] = point[axis] - map.origin[axis] - map.offsetAt(at, axis);
      squared += residual[axis] * residual[axis];
    }
    return Math.sqrt(squared);
  }

  /** Sets `step` to the Gauss-Newton step along a face, and returns its largest component. */
  private findStep({ axes }: Face): number {
    const { map, residual, step, faceStep, alongFace } = this;
    const dimension = step.length;
    const { gradients } = map.shape;
    for (let start = 0; start < gradients.length; start += dimension) {
      for (let column = 0; column < axes.length; column++) {
        let sum = 0;
        for (let k = 0; k < dimension; k++) sum += gradients[start + k] * axes[column][k];
        alongFace.gradients[start + column] = sum;
      }
    }
    const thinnest = map.factorise(alongFace, axes.length);
    this.slack = CONVERGED + Math.min(map.rounding / thinnest, 1e-6);
    for (let k = 0; k < dimension; k++) step[k] = 0;
    if (!(thinnest > 0)) return 0;
    for (let row = axes.length - 1; row >= 0; row--) {
      let sum = 0;
      for (let axis = 0; axis < residual.length; axis++)
        sum += map.frame[row * residual.length + axis] * residual[axis];
      for (let column = row + 1; column < axes.length; column++)
        sum -= map.triangle[row * dimension + column] * faceStep[column];
      faceStep[row] = sum / map.triangle[row * dimension + row];
      for (let k = 0; k < dimension; k++) step[k] += faceStep[row] * axes[row][k];
    }
    let largest = 0;
    for (let k = 0; k < dimension; k++) largest = Math.max(largest, Math.abs(step[k]));
    return largest;
  }

  private advance(share: number): void {
    for (let k = 0; k < this.step.length; k++) this.trial[k] += share * this.step[k];
  }

  /** Moves `trial` along a face to the point nearest `point`. Returns the distance, or Infinity if it left the cell. */
  private descend(point: Float64Array, face: Face, start: readonly number[], margin = 0): number {
    for (let k = 0; k < start.length; k++) this.trial[k] = start[k];
    let distance = this.measure(point);
    for (let iteration = 0; iteration < MOST_ITERATIONS; iteration++) {
      const length = this.findStep(face);
      let share = this.isAffine ? 1 : Math.min(1, REACH / (2 * length));
      this.advance(share);
      if (this.excess() > (this.isAffine ? AFFINE_REACH : REACH)) return Infinity;
      const before = distance;
      distance = this.measure(point);
      // Far from a curved face the step overshoots, so it is halved until the distance stops growing.
      while (distance > before + this.map.rounding && share * length > this.slack) {
        share /= 2;
        this.advance(-share);
        distance = this.measure(point);
      }
      if (share * length <= this.slack) break;
    }
    return this.excess() <= this.slack + margin ? distance : Infinity;
  }
}
