// Two uses of the lowest edge elements: a guaranteed error bound with Raviart-Thomas, and eddy currents with Nédélec.
import type { Gallery } from "../api.js";
import { eddyCurrents } from "./edge-elements/eddy-currents.js";
import { majorantInCube, majorantInSquare } from "./edge-elements/majorant.js";
import { matrixSizes } from "./edge-elements/sizes.js";

/** The paper's examples, on those of its meshes that a direct solver can take. */
export function run(gallery: Gallery): void {
  majorantInSquare(gallery);
  majorantInCube(gallery);
  eddyCurrents(gallery);
  matrixSizes(gallery);
}
