// Isoparametric elements in the bulk and on surfaces, and surfaces that move by their mean curvature.
import type { Gallery } from "../api.js";
import { curvatureFlows } from "./curved-surfaces/flows.js";
import { geometry } from "./curved-surfaces/geometry.js";
import { rates } from "./curved-surfaces/rates.js";

/** The paper prints no errors, so its rates and exact solutions are compared. */
export function run(gallery: Gallery): void {
  geometry(gallery);
  rates(gallery);
  curvatureFlows(gallery);
}
