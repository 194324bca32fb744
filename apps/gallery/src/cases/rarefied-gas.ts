// The linear R13 equations of rarefied gas flow: five fields, up to a symmetric tensor, with every condition weak.
import type { Gallery } from "../api.js";
import { knudsenParadox, knudsenPump, thermalEdgeFlow } from "./rarefied-gas/applications.js";
import { ring } from "./rarefied-gas/ring.js";

/** The convergence study, and the three applications. The model is that of the command `r13`. */
export function run(gallery: Gallery): void {
  ring(gallery);
  knudsenParadox(gallery);
  knudsenPump(gallery);
  // Its profile takes shape only on a mesh about as fine as the paper's coarsest.
  if (gallery.full) thermalEdgeFlow(gallery);
}
