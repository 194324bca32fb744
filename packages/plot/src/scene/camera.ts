import { checkOptions } from "@weakform/runtime/internal";
import { checkNumber } from "../options.js";

/** Where a 3D picture is seen from, in degrees: around the z axis from the x axis, and above the xy plane. */
export interface View {
  /** The angle around the z axis from the x axis, −58 by default. */
  readonly azimuth?: number;
  /** The angle above the xy plane, 27 by default. */
  readonly elevation?: number;
}

/** A parallel projection. */
export interface Camera {
  /** The directions to the right, upwards and towards the viewer. */
  readonly frame: readonly (readonly number[])[];
  /** For a view straight onto a coordinate plane, the axes that run across and up. */
  readonly flatAxes?: readonly [number, number];
}

/** The view straight onto the plane across an axis. */
export function flatCamera(axis: number): Camera {
  const [across, up] = [0, 1, 2].filter((other) => other !== axis);
  return { frame: [across, up, axis].map((one) => [0, 1, 2].map((k) => Number(k === one))), flatAxes: [across, up] };
}

/** A view from outside, with z upwards. By default x runs to the right and y away, and no two edges of a box overlap. */
export function orbitCamera(view: View = {}): Camera {
  checkOptions("The view", view, ["azimuth", "elevation"]);
  const { azimuth = -58, elevation = 27 } = view;
  checkNumber("azimuth", azimuth);
  checkNumber("elevation", elevation, -90, 90);
  const [around, above] = [azimuth, elevation].map((degrees) => (degrees * Math.PI) / 180);
  const [cos, sin] = [Math.cos(around), Math.sin(around)];
  return {
    frame: [
      [-sin, cos, 0],
      [-cos * Math.sin(above), -sin * Math.sin(above), Math.cos(above)],
      [cos * Math.cos(above), sin * Math.cos(above), Math.sin(above)],
    ],
  };
}

/** Points or vectors by [point][x, y, z], as [point][right, up, towards the viewer]. */
export function inView({ frame }: Camera, points: Float64Array): Float64Array {
  const viewed = new Float64Array(points.length);
  frame.forEach(([x, y, z], axis) => {
    for (let k = 0; k < points.length; k += 3) viewed[k + axis] = x * points[k] + y * points[k + 1] + z * points[k + 2];
  });
  return viewed;
}

const LIGHT = [-0.22, 0.66, 0.72];

/** How bright points with some normals are, under a lamp above the viewer's left shoulder. It is mild, to keep colours legible. */
export function brightness(camera: Camera, normals: Float64Array): Float64Array {
  const viewed = inView(camera, normals);
  return new Float64Array(normals.length / 3).map((_, point) => {
    const facing = viewed[3 * point + 2];
    const lit =
      Math.sign(facing) * (LIGHT[0] * viewed[3 * point] + LIGHT[1] * viewed[3 * point + 1] + LIGHT[2] * facing);
    return Math.min(1.02, 0.72 + 0.26 * lit + 0.1 * Math.abs(facing));
  });
}
