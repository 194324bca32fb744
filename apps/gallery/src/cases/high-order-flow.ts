// Incompressible flow with elements of high degree.
import type { Gallery } from "../api.js";
import { costModel } from "./high-order-flow/cost-model.js";
import { hpStudies, penaltyCounts, profiles, stepping } from "./high-order-flow/jeffery-hamel.js";
import { stokesInCube } from "./high-order-flow/stokes.js";

/** The paper shows its errors only as plots, so the flows are compared by their trends. */
export function run(gallery: Gallery): void {
  for (const part of [costModel, profiles, hpStudies, penaltyCounts, stepping, stokesInCube]) part(gallery);
}
