import type { Expression } from "@weakform/forms";
import { InputError } from "@weakform/runtime";
import { checkOptions } from "@weakform/runtime/internal";
import { INK } from "../drawing/marks.js";
import { flowOverlay } from "../flow/overlay.js";
import { volumeFlow } from "../flow/volume.js";
import { colorBar } from "../guides/key.js";
import { checkNumber, checkTypes } from "../options.js";
import type { Picture } from "../picture.js";
import { type Complex, levelSet } from "../sampling/complex.js";
import { patches, positionsOf, visiblePlaces } from "../sampling/patches.js";
import { type Plane, planesOf, sliceOf } from "../sampling/slices.js";
import type { Subject } from "../sampling/subject.js";
import { Body, cameraFor, checkSceneOptions } from "../scene/body.js";
import { orbitCamera, type View } from "../scene/camera.js";
import { composeScene } from "../scene/compose.js";
import { type Layer, lines } from "../scene/layers.js";
import { checkColorOptions, coloringOf } from "./coloring.js";
import { placementOf } from "./deformation.js";
import { plotGraph } from "./graph.js";
import { FIELD_PLOT_OPTIONS, type FieldPlotOptions } from "./options.js";
import { subjectOf } from "./subject.js";

const BACKDROP = Int32Array.of(0xf6f7fa);

function checkFieldOptions({ mesh, deform, arrows, streamlines }: Subject, options: FieldPlotOptions): void {
  const { label, magnify, time, contours, slice } = options;
  checkSceneOptions(mesh, options);
  checkTypes("string", { label });
  checkColorOptions(options);
  checkNumber("magnify", magnify);
  checkNumber("time", time);
  if (magnify !== undefined && !deform) throw new InputError('The option "magnify" needs the option "deform".');
  if (mesh.dimension === 1 && (contours || arrows || streamlines)) {
    throw new InputError("Contours, arrows and streamlines need a surface or a solid, but the mesh is a curve.");
  }
  if (streamlines && deform)
    throw new InputError("Streamlines cannot be drawn on a deformed shape. Move the mesh itself.");
  if (mesh.dimension === 3 && !slice && (arrows || streamlines) && (deform || contours || options.edges)) {
    throw new InputError(
      'Arrows and streamlines inside a solid cannot have contours, edges or a deformation. Give a "slice".',
    );
  }
}

function contourLayers({ complex, positions }: Body, shares: Float64Array, levels: readonly number[]): Layer[] {
  return levels.map((level) => {
    const { simplices, carry } = levelSet(complex, shares, level);
    return lines(carry(positions), simplices, INK.text, 0.7, 0.6);
  });
}

/** Arrows and streamlines inside a solid, before its far walls. */
function plotVolume(subject: Subject, options: FieldPlotOptions): Picture {
  const { mesh, label } = subject;
  const camera = cameraFor(options.view, undefined);
  const boundary = patches({ mesh, degree: 0 }, visiblePlaces(mesh));
  const walls = new Body(boundary, positionsOf(boundary, mesh), camera);
  const tubes = volumeFlow(subject);
  const samples = tubes.map(({ values }) => values);
  const colors = coloringOf(samples, label, options);
  const layers: Layer[] = [
    walls.colored(new Float64Array(boundary.sides.length), BACKDROP, { isBackdrop: true }),
    ...tubes.map(({ values, ...tube }): Layer => {
      const shares = values.map((value) => colors.scale.share(value));
      return { kind: "tubes", ...tube, shares, palette: colors.palette };
    }),
    walls.outline(INK.axis, 1, 1),
  ];
  return composeScene({ ...options, axes: options.axes ?? true, camera, layers, key: colorBar(colors) });
}

/** A view towards a lone oblique plane, if the usual view would show it nearly edge on. */
function viewOnto(planes: readonly Plane[]): View | undefined {
  if (planes.length !== 1 || planes[0].axis !== undefined) return undefined;
  const [x, y, z] = planes[0].normal;
  const towards = orbitCamera().frame[2];
  if (Math.abs(x * towards[0] + y * towards[1] + z * towards[2]) > 0.5) return undefined;
  const sign = z < 0 ? -1 : 1;
  return { azimuth: (Math.atan2(sign * y, sign * x) * 180) / Math.PI - 20 };
}

/** A curve, a surface, the boundary of a solid, or slices through it. */
function plotSurfaces(subject: Subject, options: FieldPlotOptions): Picture {
  const { mesh, scalar, label, deform } = subject;
  const planes = options.slice === undefined ? [] : planesOf(options.slice, mesh);
  const isLifted = deform?.shape.length === 0;
  const flatAxis = mesh.geometricDimension === 2 && !isLifted ? 2 : planes.length === 1 ? planes[0].axis : undefined;
  const camera = cameraFor(options.view ?? viewOnto(planes), flatAxis);
  const places = visiblePlaces(mesh);
  const whole = patches(subject, places);
  const { place, remark } = placementOf(subject, whole, options.magnify);
  const slices = planes.map((plane) => sliceOf(subject, plane, whole));
  const bodyOf = (complex: Complex): Body => new Body(complex, place(complex), camera);
  const bodies = slices.length > 0 ? slices.map(({ face }) => bodyOf(face)) : [bodyOf(whole)];

  const samples = bodies.map(({ complex }) => complex.sample(scalar));
  const colors = coloringOf(samples, label, options);
  const shares = samples.map((values) => values.map((value) => colors.scale.share(value)));
  const layers = bodies.map((body, k) => body.colored(shares[k], colors.palette, { isLit: slices.length !== 1 }));
  bodies.forEach((body, k) => {
    if (options.edges) layers.push(body.edges(places.cells.length, 0.45));
    layers.push(...contourLayers(body, shares[k], colors.levels));
  });
  for (const { rim } of slices) layers.push(lines(place(rim), rim.simplices, INK.text, 0.8, 0.75));
  if (slices.length === 0) {
    layers.push(bodies[0].outline());
    if (deform && !isLifted) layers.push(new Body(whole, positionsOf(whole, mesh), camera).outline(INK.axis, 1, 0.9));
  } else if (!camera.flatAxes) {
    const walls = bodyOf(whole);
    layers.unshift(walls.colored(new Float64Array(whole.sides.length), BACKDROP, { isBackdrop: true }));
    layers.push(walls.outline(INK.axis, 1, 1));
  }

  const isLight = options.colormap === "diverging" || options.colormap === "greys";
  return composeScene({
    ...options,
    axes: options.axes ?? true,
    camera,
    layers,
    key: colorBar(colors),
    caption: [...planes.map(({ name }) => name), ...(remark ? [remark] : [])].join(", "),
    overlay: (project) => flowOverlay(subject, bodies, camera, project, isLight ? INK.text : INK.paper),
  });
}

/**
 * A picture of a field, an expression, text in the form language, or an array with one number for each cell.
 * Vectors and tensors are shown by their magnitude, solids by their surface, and fields on a line as a graph.
 *
 * @example
 * ```ts
 * import { functionSpace, interpolate, plotField, unitSquare } from "weakform";
 * import { writePicture } from "weakform/node";
 *
 * const u = interpolate(functionSpace(unitSquare(4), "Lagrange", 2), "x[0]*x[1]");
 * await writePicture("u.png", plotField(u, { label: "u", contours: true, width: 400 }));
 * ```
 */
export function plotField(value: Expression | string | ArrayLike<number>, options: FieldPlotOptions = {}): Picture {
  checkOptions("plotField", options, FIELD_PLOT_OPTIONS);
  const subject = subjectOf(value, options);
  checkFieldOptions(subject, options);
  const { mesh, arrows, streamlines } = subject;
  if (mesh.geometricDimension === 1) return plotGraph(subject, options);
  const isVolume = mesh.dimension === 3 && options.slice === undefined && (arrows || streamlines);
  return isVolume ? plotVolume(subject, options) : plotSurfaces(subject, options);
}
