// Matrix-free kernels on macro cells of k^d micro cells, and the preconditioners that need no fine matrix.
import type { Gallery } from "../api.js";
import { cylinder, greatestDrag } from "./block-structured/cylinder.js";
import { costModel, equivalence, laplaceAction } from "./block-structured/kernels.js";
import { pLaplacian } from "./block-structured/nonlinear.js";
import { roughCoefficient, validation } from "./block-structured/preconditioners.js";

/** The thesis shows its results as plots, so most comparisons are of trends. */
export function run(gallery: Gallery): void {
  for (const part of [equivalence, laplaceAction, costModel, validation, roughCoefficient]) part(gallery);
  for (const application of [pLaplacian, cylinder, greatestDrag]) application(gallery);
}
