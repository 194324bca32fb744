import { InputError } from "@weakform/runtime";
import type { CellBlock } from "../block.js";
import { shownPoint } from "../checks.js";
import { CellMap, determinant, type Geometry } from "../geometry/cell-map.js";
import { CellInspector, describeCell } from "../geometry/validity.js";
import type { Mesh, MeshEmbedding } from "../mesh.js";
import { blending } from "./blending.js";
import type { FittedShapes } from "./projection.js";
import { type Projection, roundingAt } from "./projection.js";

/** Stands for the shapes of a mesh from a checkpoint, which cannot hold functions. No other has no projection. */
export const LOST_SHAPES: FittedShapes = { projections: [], ofEntities: new Map() };

/** A node that belongs on some shapes. */
interface Target {
  readonly projections: Projection[];
  readonly size: number;
}

const MOST_SWEEPS = 1000;

/** The error for a cell that snapping spoils. */
export class FoldError extends InputError {
  constructor(readonly cell: string) {
    super(
      `Snapping to the shape would fold or flatten cell ${cell}. ` +
        "Check that the shape's region holds only what lies on it, or start from a mesh that is finer along it.",
    );
  }
}

/** A mesh's shapes, unless it has been moved off them. */
export function shapesOf(mesh: Mesh): FittedShapes | undefined {
  return mesh.shapes && mesh.geometryVersion() === 0 ? mesh.shapes : undefined;
}

/** The shapes of the outer mesh, on the entities of `mesh` that lie in theirs. */
export function inheritShapes(mesh: Mesh, embedding: MeshEmbedding | undefined): FittedShapes | undefined {
  const outer = embedding && shapesOf(embedding.mesh);
  if (!embedding || !outer) return undefined;
  const ofEntities = new Map<number, Int32Array>();
  for (const [dimension, shapes] of outer.ofEntities) {
    if (dimension > mesh.dimension) continue;
    const inherited = embedding.entities(dimension).map((holder) => (holder < 0 ? -1 : shapes[holder]));
    ofEntities.set(dimension, inherited);
  }
  return { projections: outer.projections, ofEntities };
}

function findTargets(mesh: Mesh, { projections, ofEntities }: FittedShapes): Map<number, Target> {
  const targets = new Map<number, Target>();
  for (const [dimension, shapes] of ofEntities) {
    for (const block of mesh.blocks) {
      const locals = blending(block.cell, block.degree, dimension);
      const entities = mesh.cellEntities(block, dimension);
      const map = new CellMap(mesh, block);
      for (let pair = 0; pair < entities.length; pair++) {
        if (shapes[entities[pair]] < 0) continue;
        const projection = projections[shapes[entities[pair]]];
        const cell = Math.floor(pair / locals.length);
        const { size } = map.load(cell);
        for (const position of locals[pair % locals.length].closure) {
          const node = block.nodes[cell * map.nodeCount + position];
          const target = targets.get(node);
          if (!target) targets.set(node, { projections: [projection], size });
          else if (!target.projections.includes(projection)) target.projections.push(projection);
        }
      }
    }
  }
  return targets;
}

/** Moves a point onto all of its shapes, by projecting onto them in turn. */
function moveToTarget(x: Float64Array, { projections, size }: Target): void {
  if (projections.length === 1) {
    projections[0](x, size);
    return;
  }
  const before = new Float64Array(x.length);
  for (let sweep = 0; sweep < MOST_SWEEPS; sweep++) {
    let longest = 0;
    for (const project of projections) {
      before.set(x);
      project(x, size);
      for (let axis = 0; axis < x.length; axis++) longest = Math.max(longest, Math.abs(x[axis] - before[axis]));
    }
    if (longest <= 1e-12 * size + roundingAt(x, size)) return;
  }
  throw new InputError(
    `The node near ${shownPoint(x)} belongs to ${projections.length} shapes, but they do not cross there. ` +
      "Check each shape's region, or describe shapes that touch as one.",
  );
}

/** Snaps the nodes inside the entities of one dimension, and lets the rest of their cells follow. */
function snapEntities(mesh: Mesh, dimension: number, targets: Map<number, Target>, isBent: Uint8Array): void {
  const { coordinates, geometricDimension: axes } = mesh;
  const start = coordinates.slice();
  const [hasTarget, isSnapped, isFollowing] = [0, 1, 2].map(() => new Uint8Array(coordinates.length / axes));
  for (const node of targets.keys()) hasTarget[node] = 1;
  const snapNode = (node: number): boolean => {
    const target = isSnapped[node] === 0 && targets.get(node);
    const x = coordinates.subarray(node * axes, (node + 1) * axes);
    const old = start.subarray(node * axes, (node + 1) * axes);
    if (target) {
      moveToTarget(x, target);
      // A node that is on its shape already keeps its place to the last bit.
      const rounding = roundingAt(x, target.size);
      const stays = x.every((value, axis) => Math.abs(value - old[axis]) <= rounding);
      if (stays) x.set(old);
      isSnapped[node] = stays ? 1 : 2;
    }
    return isSnapped[node] === 2;
  };
  for (const { cell: reference, degree, nodes, count, offset } of mesh.blocks) {
    const locals = blending(reference, degree, dimension);
    const positions = locals.flatMap(({ inner }) => inner);
    const weights = locals.flatMap((local) => local.weights);
    const width = nodes.length / count;
    const followers = Array.from({ length: width }, (_, k) => k).filter((k) => !positions.includes(k));
    for (let cell = 0; cell < count; cell++) {
      let hasMoved = false;
      for (let k = 0; k < positions.length; k++) {
        const node = nodes[cell * width + positions[k]];
        if (hasTarget[node] === 1 && snapNode(node)) hasMoved = true;
      }
      if (!hasMoved) continue;
      isBent[offset + cell] = 1;
      for (const follower of followers) {
        const node = nodes[cell * width + follower];
        if (isFollowing[node] === 1) continue;
        isFollowing[node] = 1;
        for (let k = 0; k < positions.length; k++) {
          const source = nodes[cell * width + positions[k]] * axes;
          for (let axis = 0; axis < axes; axis++) {
            coordinates[node * axes + axis] +=
              weights[k][follower] * (coordinates[source + axis] - start[source + axis]);
          }
        }
      }
    }
  }
}

function checkBentCells(mesh: Mesh, former: Geometry, block: CellBlock, isBent: Uint8Array): void {
  const { dimension, geometricDimension: axes } = mesh;
  const inspector = new CellInspector(mesh, block);
  const [before, after] = [new CellMap(former, block), new CellMap(mesh, block)];
  const cosines = new Float64Array(dimension * dimension);
  for (let cell = 0; cell < block.count; cell++) {
    if (isBent[block.offset + cell] === 0) continue;
    before.load(cell).factorise(before.centre);
    after.load(cell).factorise(after.centre);
    cosines.fill(0);
    for (let entry = 0; entry < cosines.length; entry++) {
      const row = Math.floor(entry / dimension) * axes;
      const column = (entry % dimension) * axes;
      for (let axis = 0; axis < axes; axis++) cosines[entry] += before.frame[row + axis] * after.frame[column + axis];
    }
    if (determinant(cosines, dimension) > 0 && inspector.fault(cell) === undefined) continue;
    throw new FoldError(describeCell(former, block, cell));
  }
}

/** Moves the nodes of a mesh that is being made onto its shapes: vertices first, then edges, then faces. */
export function snap(mesh: Mesh, shapes: FittedShapes | undefined): FittedShapes | undefined {
  if (!shapes) return undefined;
  if (shapes.projections.length === 0) {
    throw new InputError(
      "This mesh had true shapes, which its checkpoint could not hold. Give them again with curveMesh, " +
        'read the checkpoint with the option "mesh", or refine with snap: false.',
    );
  }
  const former = { coordinates: mesh.coordinates.slice(), geometricDimension: mesh.geometricDimension };
  const targets = findTargets(mesh, shapes);
  const isBent = new Uint8Array(mesh.cellCount);
  const highest = mesh.blocks[0].degree === 1 ? 0 : Math.max(...shapes.ofEntities.keys());
  for (let dimension = 0; dimension <= highest; dimension++) snapEntities(mesh, dimension, targets, isBent);
  for (const block of mesh.blocks) checkBentCells(mesh, former, block, isBent);
  return shapes;
}
