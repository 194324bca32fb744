import { evaluate } from "@weakform/assembly";
import { Expression } from "@weakform/forms";
import { pointLocator } from "@weakform/mesh";
import { InputError } from "@weakform/runtime";
import { boundsOf } from "../sampling/creases.js";
import type { Subject } from "../sampling/subject.js";

/** Thick lines in space, with the plotted value at each of their points. */
export interface Tubes {
  readonly points: Float64Array;
  readonly segments: Int32Array;
  readonly values: Float64Array;
  readonly radius: number | Float64Array;
}

const ARROW_COUNT = 260;
const LINE_COUNT = 45;
const STEPS_ACROSS = 100;
const MOST_STEPS = 160;
/** Multiples of these fill a cube evenly, modulo 1. */
const IRRATIONALS = [0.8191725134, 0.6710436067, 0.5497004779];

const lengthAt = (vectors: Float64Array, point: number): number =>
  Math.hypot(vectors[3 * point], vectors[3 * point + 1], vectors[3 * point + 2]);

/** Up to `count` evenly scattered points within the solid, and their usual distance. A grid's rows would hide each other. */
function sitesInside({ mesh }: Subject, count: number): { sites: Float64Array; spacing: number } {
  const bounds = boundsOf([mesh.coordinates]);
  const locator = pointLocator(mesh);
  const sites: number[][] = [];
  let tried = 0;
  for (; sites.length < count && tried < 1000 * count; tried++) {
    const site = bounds.map(([low, high], axis) => low + (high - low) * ((0.5 + tried * IRRATIONALS[axis]) % 1));
    if (locator.locate(site, { outside: "mark" }).cells[0] >= 0) sites.push(site);
  }
  if (sites.length === 0)
    throw new InputError('The solid is too thin to place arrows or streamlines in. Give a "slice".');
  const [, middle, longest] = bounds.map(([low, high]) => high - low).sort((a, b) => a - b);
  const volume = bounds.reduce((product, [low, high]) => product * (high - low), 1);
  // In a plate the points form one layer, and lie further apart than its volume suggests.
  const spacing = Math.max(Math.cbrt(volume / tried), Math.sqrt((middle * longest) / tried));
  return { sites: Float64Array.from(sites.flat()), spacing };
}

function valuesAt({ mesh, scalar, time }: Subject, points: Float64Array): Float64Array {
  if (scalar instanceof Expression) return evaluate(scalar, points, { outside: "nearest", time });
  return Float64Array.from(pointLocator(mesh).locate(points, { outside: "nearest" }).cells, (cell) => scalar[cell]);
}

function arrowTubes(subject: Subject, vector: Expression): Tubes {
  const { sites, spacing } = sitesInside(subject, ARROW_COUNT);
  const vectors = evaluate(vector, sites, { time: subject.time });
  const atSites = valuesAt(subject, sites);
  const longest = atSites.reduce((most, _, site) => Math.max(most, lengthAt(vectors, site)), 0);
  // Each arrow has four points: the two ends of its shaft, and the base and the tip of its head.
  const [shares, radii] = [
    [-0.5, 0.2, 0.15, 0.5],
    [1.6, 1.6, 5, 0.2],
  ];
  const points = new Float64Array(4 * sites.length).map((_, k) => {
    const component = 3 * Math.floor(k / 12) + (k % 3);
    return sites[component] + (shares[Math.floor(k / 3) % 4] * spacing * vectors[component]) / (longest || 1);
  });
  const values = new Float64Array(4 * atSites.length).map((_, point) => atSites[point >> 2]);
  const radius = values.map((_, point) => radii[point % 4] * Math.sqrt(lengthAt(vectors, point >> 2) / (longest || 1)));
  return { points, segments: new Int32Array(values.length).map((_, point) => point), values, radius };
}

/** Streamlines both ways from scattered seeds. All advance together by the midpoint rule, so each step is two evaluations. */
function streamlineTubes(subject: Subject, vector: Expression): Tubes {
  const { sites } = sitesInside(subject, LINE_COUNT);
  const stepLength = Math.max(...boundsOf([subject.mesh.coordinates]).map(([low, high]) => high - low)) / STEPS_ACROSS;
  const points = Array.from(sites);
  const segments: number[] = [];
  const vectorsAt = (places: number[][]): Float64Array =>
    evaluate(vector, places, { outside: "mark", time: subject.time });
  let heads = Array.from({ length: sites.length / 3 }, (_, point) => [1, -1].map((sense) => ({ point, sense }))).flat();
  for (let step = 0; step < MOST_STEPS && heads.length > 0; step++) {
    const starts = heads.map(({ point }) => points.slice(3 * point, 3 * point + 3));
    const advanced = (vectors: Float64Array, share: number): number[][] =>
      starts.map((start, k) => {
        const factor = (share * heads[k].sense * stepLength) / lengthAt(vectors, k);
        return Number.isFinite(factor)
          ? start.map((coordinate, axis) => coordinate + factor * vectors[3 * k + axis])
          : start;
      });
    const first = vectorsAt(starts);
    const middle = vectorsAt(advanced(first, 0.5));
    const ends = advanced(middle, 1);
    heads = heads.flatMap(({ point, sense }, k) => {
      const agreement = [0, 1, 2].reduce((sum, axis) => sum + first[3 * k + axis] * middle[3 * k + axis], 0);
      if (!(agreement > 0)) return [];
      segments.push(point, points.length / 3);
      return { point: points.push(...ends[k]) / 3 - 1, sense };
    });
  }
  const positions = Float64Array.from(points);
  return { points: positions, segments: Int32Array.from(segments), values: valuesAt(subject, positions), radius: 1.5 };
}

/** The subject's arrows and streamlines throughout a solid. */
export function volumeFlow(subject: Subject): Tubes[] {
  const { arrows, streamlines } = subject;
  return [
    ...(arrows ? [arrowTubes(subject, arrows)] : []),
    ...(streamlines ? [streamlineTubes(subject, streamlines)] : []),
  ];
}
