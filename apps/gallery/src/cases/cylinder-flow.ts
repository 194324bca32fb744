// Poisson problems, and the three DFG benchmarks of flow past a cylinder.
import type { Gallery } from "../api.js";
import { counts, rates, sphericalShell } from "./cylinder-flow/poisson.js";
import { steadyFlow } from "./cylinder-flow/steady.js";
import { pulse, shedding } from "./cylinder-flow/unsteady.js";

/** The paper's meshes are not given, so flows are compared with the reference values that it quotes. */
export function run(gallery: Gallery): void {
  for (const part of [counts, rates, sphericalShell, steadyFlow, pulse]) part(gallery);
  if (gallery.full) shedding(gallery);
}
