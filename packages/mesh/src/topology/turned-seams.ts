import { cached, range } from "@weakform/runtime/internal";
import { type CellBlock, cornerNodes } from "../block.js";
import type { Mesh } from "../mesh.js";
import { cornerRanks } from "./cover.js";

/** Facets that a periodic mesh joins by one rotation or reflection. */
export interface TurnedSeam {
  /** The orthogonal matrix that takes a direction on one side to its image, by [row][column]. */
  readonly turn: Float64Array;
  /** A point of one side, and its image. */
  readonly points: readonly [Float64Array, Float64Array];
  readonly facets: number[];
  /** Set if only a bend of a curve or surface suggests the turn. A translation can join one at a crease, too. */
  readonly isDoubtful: boolean;
}

/** Joined sides need only be meshed nearly alike, so matrices that differ by this much count as equal. */
const ALIKE = 1e-3;
/** The cells of a curve or surface bend at every facet, so only a sharper bend shows a turn. */
const SHARP_BEND = 0.2;
/** Sides that are not congruent have a matrix for each facet. The last seam takes all those past this number. */
const MOST_SEAMS = 16;

/** A facet as one of its cells has it: its corner nodes in the order on which cells agree, and all those of the cell. */
interface Listing {
  readonly nodes: number[];
  readonly cellNodes: Int32Array;
}

const dot = (a: Float64Array, b: Float64Array): number => a.reduce((sum, x, axis) => sum + x * b[axis], 0);

function meanOf({ coordinates, geometricDimension: axes }: Mesh, nodes: ArrayLike<number>): Float64Array {
  const list = Array.from(nodes);
  const sumAlong = (axis: number): number => list.reduce((sum, node) => sum + coordinates[node * axes + axis], 0);
  return Float64Array.from(range(axes), (axis) => sumAlong(axis) / list.length);
}

/** Adds to an orthonormal frame the part of a vector that is orthogonal to it, if there is any. */
function extend(frame: Float64Array[], vector: Float64Array): void {
  const rest = frame.reduce((left, unit) => left.map((x, axis) => x - dot(vector, unit) * unit[axis]), vector);
  const length = Math.hypot(...rest);
  if (length > 1e-8 * Math.hypot(...vector)) frame.push(rest.map((x) => x / length));
}

/** The facet's tangents, and then the direction across it: into the cell if `sense` is 1. */
function frameOf(mesh: Mesh, { nodes, cellNodes }: Listing, sense: number): Float64Array[] {
  const origin = meanOf(mesh, nodes.slice(0, 1));
  const stepTo = (others: ArrayLike<number>): Float64Array => meanOf(mesh, others).map((x, axis) => x - origin[axis]);
  const frame: Float64Array[] = [];
  for (const node of nodes.slice(1, mesh.dimension)) extend(frame, stepTo([node]));
  extend(
    frame,
    stepTo(cellNodes).map((x) => sense * x),
  );
  return frame;
}

/** The matrix between two listings of a facet, unless they differ by a translation. */
function turnBetween(mesh: Mesh, first: Listing, second: Listing): Pick<TurnedSeam, "turn" | "isDoubtful"> | undefined {
  const axes = mesh.geometricDimension;
  const [from, to] = [frameOf(mesh, first, 1), frameOf(mesh, second, -1)];
  if (from.length !== to.length) return undefined;
  const allowed = (k: number): number => (k === mesh.dimension - 1 && mesh.dimension < axes ? SHARP_BEND : ALIKE);
  const firstTurned = from.findIndex((unit, k) => Math.hypot(...unit.map((x, axis) => x - to[k][axis])) > allowed(k));
  if (firstTurned < 0) return undefined;
  // Reflections take one frame to the other. On a curve or surface, an even number of them gives a rotation.
  const turn = new Float64Array(axes ** 2).map((_, flat) => (flat % (axes + 1) === 0 ? 1 : 0));
  const imageOf = (unit: Float64Array): Float64Array =>
    unit.map((_, row) => dot(turn.subarray(row * axes, (row + 1) * axes), unit));
  let reflections = 0;
  const reflect = (normal: Float64Array): void => {
    const along = normal.map((_, column) => normal.reduce((sum, x, row) => sum + x * turn[row * axes + column], 0));
    const scale = 2 / dot(normal, normal);
    for (let flat = 0; flat < turn.length; flat++)
      turn[flat] -= scale * normal[Math.floor(flat / axes)] * along[flat % axes];
    reflections++;
  };
  for (const [k, unit] of from.entries()) {
    const gap = imageOf(unit).map((x, axis) => x - to[k][axis]);
    if (Math.hypot(...gap) > 1e-8) reflect(gap);
  }
  for (const axis of range(axes)) extend(to, new Float64Array(axes).with(axis, 1));
  if (reflections % 2 === 1 && to.length > from.length) reflect(to[from.length]);
  return { turn, isDoubtful: allowed(firstTurned) === SHARP_BEND };
}

/** Visits the facets that two cells list by different nodes. */
function visitSeamFacets(mesh: Mesh, visit: (facet: number, first: Listing, second: Listing) => void): void {
  const dimension = mesh.dimension - 1;
  const nodeAtVertex = new Int32Array(mesh.vertexCount).fill(-1);
  const isJoined = new Uint8Array(mesh.vertexCount);
  const corners = new Map<CellBlock, Int32Array>(mesh.blocks.map((block) => [block, cornerNodes(block)]));
  for (const [{ vertices }, nodes] of corners) {
    for (let k = 0; k < nodes.length; k++) {
      if (nodeAtVertex[vertices[k]] >= 0 && nodeAtVertex[vertices[k]] !== nodes[k]) isJoined[vertices[k]] = 1;
      nodeAtVertex[vertices[k]] = nodes[k];
    }
  }
  const firsts = new Map<number, Listing>();
  for (const [block, nodes] of corners) {
    const [locals, width] = [block.cell.entities[dimension], block.cell.vertices.length];
    const [facets, ranks] = [mesh.cellEntities(block, dimension), cornerRanks(block)];
    for (let start = 0; start < nodes.length; start += width) {
      let joined = 0;
      for (let k = start; k < start + width; k++) joined += isJoined[block.vertices[k]];
      for (let local = 0; joined > 0 && local < locals.length; local++) {
        const ranked = locals[local].toSorted((a, b) => ranks[start + a] - ranks[start + b]);
        const own = { nodes: ranked.map((k) => nodes[start + k]), cellNodes: nodes.subarray(start, start + width) };
        const facet = facets[(start / width) * locals.length + local];
        const first = cached(firsts, facet, () => own);
        if (own.nodes.some((node, k) => node !== first.nodes[k])) visit(facet, first, own);
      }
    }
  }
}

function findTurnedSeams(mesh: Mesh): TurnedSeam[] {
  const seams: TurnedSeam[] = [];
  const axes = mesh.geometricDimension;
  visitSeamFacets(mesh, (facet, first, second) => {
    const points = [meanOf(mesh, first.nodes), meanOf(mesh, second.nodes)] as const;
    const distanceTo = (point: Float64Array): number => Math.hypot(...point.map((x, axis) => x - points[0][axis]));
    // A ring that was bent from a periodic strip is closed: its joined sides lie in one place.
    if (distanceTo(points[1]) <= 1e-6 * distanceTo(meanOf(mesh, first.cellNodes))) return;
    const found = turnBetween(mesh, first, second);
    if (!found) return;
    const { turn } = found;
    const inverse = turn.map((_, flat) => turn[(flat % axes) * axes + Math.floor(flat / axes)]);
    const isAlike = (seam: TurnedSeam): boolean =>
      [turn, inverse].some((matrix) => matrix.every((entry, flat) => Math.abs(entry - seam.turn[flat]) <= ALIKE));
    const known = seams.find(isAlike) ?? seams.at(MOST_SEAMS - 1);
    if (known) known.facets.push(facet);
    else seams.push({ ...found, points, facets: [facet] });
  });
  return seams;
}

const known = new WeakMap<Mesh, readonly TurnedSeam[]>();

/** The seams of a periodic mesh that are no translations, as the mesh lay when it was first asked. */
export function turnedSeams(mesh: Mesh): readonly TurnedSeam[] {
  return mesh.isPeriodic && mesh.dimension > 0 ? cached(known, mesh, () => findTurnedSeams(mesh)) : [];
}
