// Incompressible flow with elements of high degree.
import type { Gallery } from "../api.js";
import { costModel } from "./high-order-flow/cost-model.js";

/** The paper's cost model. */
export function run(gallery: Gallery): void {
  costModel(gallery);
}
