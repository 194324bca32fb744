import type { KernelBuilder } from "../kernel/builder.js";
import { erf } from "./error-function.js";
import { cosh, exp, ln, pow, sinh, tanh } from "./exponential.js";
import type { Vector } from "./series.js";
import { acos, asin, atan, atan2, cos, sin, tan } from "./trigonometric.js";

/** The elementary functions, by name. */
const FUNCTIONS = { exp, ln, pow, sin, cos, tan, asin, acos, atan, atan2, sinh, cosh, tanh, erf };

/** The name of an elementary function that kernels can call. */
export type ElementaryFunction = keyof typeof FUNCTIONS;

/** An elementary function of vectors, lane by lane, within 4 units in the last place. */
export function elementary(k: KernelBuilder, name: ElementaryFunction, ...operands: Vector[]): Vector {
  return k.call("f64x2", FUNCTIONS[name](), ...operands);
}
