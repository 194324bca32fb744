import { InputError } from "@weakform/runtime";
import { orient2d } from "robust-predicates";
import { shownPoint } from "../checks.js";
import type { PlanePoint } from "./api.js";
import type { Piece } from "./arrangement.js";
import { type Curve, distance, distanceFrom, forEachClosePair, lengthOf, partOf, pointAt, TURN } from "./curve.js";

/** The wanted length of edges near a point. */
export type SizeField = (point: PlanePoint) => number;

/** No edge turns by more, so that curving it leaves its cell in good shape. */
const LARGEST_TURN = TURN / 16;
/** A count this far above a whole number is that number, so that rounding and units do not change it. */
const SLACK = 1e-5;
const MOST_ROUNDS = 24;
const MOST_EDGES = 1_000_000;

/** The parameters that cut a curve into edges of the local size. */
export function spacedParameters(curve: Curve, sizeAt: SizeField): number[] {
  const length = lengthOf(curve);
  const fewest = Math.abs(curve.arc?.sweep ?? 0) / LARGEST_TURN;
  const density = (t: number): number => Math.max(fewest, Math.fround(length / sizeAt(pointAt(curve, t))));
  const [knots, counts] = [[0], [0]];
  const integrate = (start: number, end: number, early: number, late: number): void => {
    if ((end - start) * Math.max(early, late, 1) > 0.25) {
      const middle = density((start + end) / 2);
      integrate(start, (start + end) / 2, early, middle);
      integrate((start + end) / 2, end, middle, late);
      return;
    }
    knots.push(end);
    counts.push(counts[counts.length - 1] + ((end - start) * (early + late)) / 2);
    if (counts[counts.length - 1] <= MOST_EDGES) return;
    throw new InputError(
      `The side from ${shownPoint(curve.from)} would have over a million edges. Ask for a larger size.`,
    );
  };
  integrate(0, 1, density(0), density(1));
  const total = counts[counts.length - 1];
  const edges = Math.max(1, Math.ceil(total * (1 - SLACK)));
  const parameters = [0];
  for (let edge = 1, k = 1; edge < edges; edge++) {
    const wanted = (total * edge) / edges;
    while (counts[k] < wanted) k++;
    parameters.push(
      knots[k - 1] + ((knots[k] - knots[k - 1]) * (wanted - counts[k - 1])) / (counts[k] - counts[k - 1]),
    );
  }
  return [...parameters, 1];
}

const sideOf = ({ from, to }: Curve, point: PlanePoint): number =>
  Math.sign(orient2d(from[0], from[1], to[0], to[1], point[0], point[1]));

/** Whether the chord of an arc cuts off a point of another curve, or crosses that curve's chord. */
function cutsOff(chord: Curve, other: Curve): boolean {
  const { arc, from, to } = chord;
  if (!arc) return false;
  const ends = [other.from, other.to].filter((end) => end !== from && end !== to);
  if (ends.length === 0) return true;
  // Rounding could move a point that lies on the chord to either side.
  const margin = 1e-3 * Math.abs(arc.sweep) * distance(from, to);
  const bulge = sideOf(chord, pointAt(chord, 0.5));
  const isInLens = (point: PlanePoint): boolean =>
    (sideOf(chord, point) !== -bulge || distanceFrom({ from, to }, point) < margin) &&
    distance(point, arc.center) < arc.radius;
  if (ends.some(isInLens)) return true;
  return sideOf(chord, other.from) * sideOf(chord, other.to) < 0 && sideOf(other, from) * sideOf(other, to) < 0;
}

/** Adds parameters to arcs until the chords of all pieces enclose the same parts of the plane as the pieces do. */
export function separateChords(pieces: readonly Piece[], parameters: number[][]): void {
  if (!pieces.some(({ arc }) => arc)) return;
  for (let round = 0; ; round++) {
    const chords = pieces.flatMap((piece, index) => {
      const stops = parameters[index];
      const points = stops.map((t) => pointAt(piece, t));
      return stops.slice(1).map((end, k) => {
        return { ...partOf(piece, stops[k], end, points[k], points[k + 1]), index, middle: (stops[k] + end) / 2 };
      });
    });
    const coarse = new Set<number>();
    forEachClosePair(chords, 0, (a, b) => {
      if (chords[a].index === chords[b].index) return;
      if (cutsOff(chords[a], chords[b])) coarse.add(a);
      if (cutsOff(chords[b], chords[a])) coarse.add(b);
    });
    if (coarse.size === 0) return;
    if (round === MOST_ROUNDS || chords.length > MOST_EDGES) throw tooClose(chords[[...coarse][0]].from);
    for (const chord of coarse) parameters[chords[chord].index].push(chords[chord].middle);
    for (const stops of parameters) stops.sort((a, b) => a - b);
  }
}

/** The error for outlines that cannot be told apart. */
function tooClose(point: PlanePoint): InputError {
  return new InputError(
    `Two sides come too close to each other near ${shownPoint(point)} to be meshed. Move them apart, or let them cross.`,
  );
}
