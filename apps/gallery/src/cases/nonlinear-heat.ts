// Heat transfer with coefficients that depend on the temperature, so that the matrices are assembled again and again.
import type { Gallery } from "../api.js";
import { assembly } from "./nonlinear-heat/assembly.js";
import { fire } from "./nonlinear-heat/fire.js";

/** The paper's assembly algorithms, and its fire benchmark. */
export function run(gallery: Gallery): void {
  assembly(gallery);
  fire(gallery);
}
