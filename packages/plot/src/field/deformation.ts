import type { Expression } from "@weakform/forms";
import type { Mesh } from "@weakform/mesh";
import { InputError } from "@weakform/runtime";
import { formatNumber } from "../guides/scale.js";
import { type Complex, inSpace } from "../sampling/complex.js";
import { boundsOf } from "../sampling/creases.js";
import { positionsOf } from "../sampling/patches.js";
import type { Subject } from "../sampling/subject.js";

/** Where the points of a complex are drawn, and what the picture must say about that. */
export interface Placement {
  place(complex: Complex): Float64Array;
  readonly remark?: string;
}

/** The largest of 1, 2 and 5 times a power of ten that does not exceed a number. */
function roundedDown(value: number): number {
  const [mantissa, exponent] = value.toExponential(6).split("e").map(Number);
  return Number(`${[5, 2, 1].find((digit) => digit <= mantissa)}e${exponent}`);
}

/** A deformation by [point][x, y, z]. A scalar points along the first axis that the mesh lacks. */
export function shiftsOf(complex: Complex, deform: Expression, { geometricDimension }: Mesh): Float64Array {
  const values = complex.sample(deform);
  if (!values.every(Number.isFinite))
    throw new InputError("The deformation is not finite everywhere, so it cannot be drawn.");
  if (deform.shape.length > 0) return inSpace(values, geometricDimension);
  const shifts = new Float64Array(3 * values.length);
  for (let point = 0; point < values.length; point++) shifts[3 * point + geometricDimension] = values[point];
  return shifts;
}

/** Moves complexes by the subject's deformation, if it has one, with a factor that suits the `whole` of the mesh. */
export function placementOf({ mesh, deform }: Subject, whole: Complex, magnify?: number): Placement {
  if (!deform) return { place: (complex) => positionsOf(complex, mesh) };
  const isHeight = deform.shape.length === 0;
  const shifts = boundsOf([shiftsOf(whole, deform, mesh)]);
  const size = Math.max(...boundsOf([positionsOf(whole, mesh)]).map(([low, high]) => high - low));
  const largest = Math.max(...shifts.flat().map(Math.abs));
  const rise = shifts[2][1] - shifts[2][0];
  let factor = 1;
  if (magnify !== undefined) factor = magnify;
  else if (isHeight && rise > 1e-11 * largest) factor = roundedDown((1.05 * size) / rise);
  else if (!isHeight && largest > 0 && largest < 0.02 * size) factor = roundedDown((0.15 * size) / largest);
  return {
    place: (complex) => {
      const own = shiftsOf(complex, deform, mesh);
      return positionsOf(complex, mesh).map((coordinate, k) => coordinate + factor * own[k]);
    },
    remark: `${isHeight ? "height" : "deformation"} ${factor === 1 ? "to scale" : `× ${formatNumber(factor)}`}`,
  };
}
