import type { Expression } from "@weakform/forms";
import { BREAK, type Color, fill, INK, type Mark, stroke } from "../drawing/marks.js";
import { simplified } from "../drawing/polylines.js";
import { inSpace } from "../sampling/complex.js";
import type { Subject } from "../sampling/subject.js";
import type { Body } from "../scene/body.js";
import { type Camera, inView } from "../scene/camera.js";
import { streamlines } from "./streamlines.js";
import { VisibleField } from "./visible-field.js";

const ARROW_SPACING = 26;
const STEPS_BETWEEN_HEADS = 150;

/** A closed shape, given along and across a direction from a place. */
function turned(shape: readonly number[][], x: number, y: number, across: number, down: number): number[] {
  const [cos, sin] = [across, down].map((part) => part / Math.hypot(across, down));
  return [
    ...[...shape, shape[0]].flatMap(([along, aside]) => [x + along * cos - aside * sin, y + along * sin + aside * cos]),
    ...BREAK,
  ];
}

/** A rim that keeps a mark visible where the colours come near its own. */
function halo(points: readonly number[], ink: Color, width: number, opacity: number): Mark {
  return stroke(points, ink === INK.paper ? INK.text : INK.paper, width, opacity);
}

/** Arrows that are centred on their places, with lengths in proportion to the vectors. */
function arrowPolygons(field: VisibleField): number[] {
  const sites = field.sites(ARROW_SPACING);
  const longest = sites.reduce((most, { across, down }) => Math.max(most, Math.hypot(across, down)), 0);
  return sites.flatMap(({ x, y, across, down }) => {
    const length = (ARROW_SPACING * Math.hypot(across, down)) / longest;
    if (!(length > 1)) return [];
    const size = Math.min(1, length / 12);
    const [tip, neck, shaft] = [length / 2, length / 2 - 5.5 * size, 0.7 * size];
    const side = [
      [-tip, shaft],
      [neck, shaft],
      [neck - size, 2.9 * size],
    ];
    return turned([...side, [tip, 0], ...side.map(([along, aside]) => [along, -aside]).reverse()], x, y, across, down);
  });
}

function streamlineMarks(field: VisibleField, ink: Color): Mark[] {
  const lines = streamlines(field);
  const head = [
    [3.5, 0],
    [-3.5, 2.8],
    [-2, 0],
    [-3.5, -2.8],
  ];
  const heads = lines.flatMap((line) => {
    const count = Math.ceil(line.length / STEPS_BETWEEN_HEADS);
    return Array.from({ length: count }, (_, k) => {
      const step = Math.floor(((k + 0.5) * line.length) / count);
      const [[x, y], [nextX, nextY]] = line.slice(step, step + 2);
      return turned(head, x, y, nextX - x, nextY - y);
    }).flat();
  });
  const paths = lines.flatMap((line) => [...simplified(line.flat()), ...BREAK]);
  return [halo(paths, ink, 2.4, 0.22), halo(heads, ink, 1.2, 0.35), stroke(paths, ink, 1, 0.92), fill(heads, ink)];
}

function removeNormalParts(vectors: Float64Array, normals: Float64Array): void {
  for (let k = 0; k < vectors.length; k += 3) {
    const along = vectors[k] * normals[k] + vectors[k + 1] * normals[k + 1] + vectors[k + 2] * normals[k + 2];
    for (let axis = 0; axis < 3; axis++) vectors[k + axis] -= along * normals[k + axis];
  }
}

/** The subject's arrows and streamlines on some surfaces. Streamlines follow the part of the vector along the surface. */
export function flowOverlay(
  subject: Subject,
  bodies: readonly Body[],
  camera: Camera,
  project: (points: Float64Array) => Float64Array,
  ink: Color,
): Mark[] {
  function visible(vector: Expression, isTangential: boolean): VisibleField {
    const sheets = bodies.map(({ complex, positions, normals }) => {
      const vectors = inSpace(complex.sample(vector), vector.shape[0]);
      const largest = vectors.reduce(
        (most, part) => (Number.isFinite(part) ? Math.max(most, Math.abs(part)) : most),
        0,
      );
      if (isTangential && normals) removeNormalParts(vectors, normals);
      // What rounding leaves of a vector that points at the viewer must not be magnified into a flow.
      const onPage = inView(camera, vectors).map((part, k) =>
        Math.abs(part) < 1e-10 * largest ? 0 : k % 3 === 1 ? -part : part,
      );
      return { points: project(positions), triangles: complex.simplices, vectors: onPage };
    });
    return new VisibleField(sheets);
  }
  const marks = subject.streamlines ? streamlineMarks(visible(subject.streamlines, true), ink) : [];
  if (!subject.arrows) return marks;
  const arrows = arrowPolygons(visible(subject.arrows, false));
  return [...marks, halo(arrows, ink, 1.3, 0.5), fill(arrows, ink)];
}
