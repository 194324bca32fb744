import { type Mesh, refine } from "@weakform/mesh";
import { type Formula, numeric } from "../document/schema.js";
import type { Formulas } from "../formulas/formulas.js";

/** `refine`: how many times to halve every edge. */
export const refineKey = numeric;

/** The mesh after its refinements. */
export function refined(formulas: Formulas, mesh: Mesh, key: Formula = 0): Mesh {
  const times = formulas.number(["refine"], key);
  return times === 0 ? mesh : formulas.source.at(["refine"], () => refine(mesh, times));
}
