// Equations of second order in time, stepped in Nyström's form: waves, plates and poroelasticity.
import type { Gallery } from "../api.js";
import { footing } from "./nystrom-stepping/footing.js";
import { plate } from "./nystrom-stepping/plate.js";
import { poroelasticity } from "./nystrom-stepping/poroelasticity.js";
import { wave } from "./nystrom-stepping/wave.js";

/** The paper plots all its results, so its rates and trends are compared. */
export function run(gallery: Gallery): void {
  wave(gallery);
  plate(gallery);
  poroelasticity(gallery);
  footing(gallery);
}
