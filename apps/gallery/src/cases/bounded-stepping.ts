// Runge-Kutta steps as variational inequalities, with Lagrange or Bernstein bases in space and in time.
import type { Gallery } from "../api.js";
import { cahnHilliard } from "./bounded-stepping/cahn-hilliard.js";
import { heat } from "./bounded-stepping/heat.js";
import { phytoplankton } from "./bounded-stepping/phytoplankton.js";

/** The paper's three examples. */
export function run(gallery: Gallery): void {
  phytoplankton(gallery);
  heat(gallery);
  cahnHilliard(gallery);
}
