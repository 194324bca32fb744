import type { Form } from "@weakform/forms";
import type { Mesh } from "@weakform/mesh";
import { InputError } from "@weakform/runtime";
import type { AdaptOptions } from "@weakform/solvers";
import { checkAdaptation } from "@weakform/solvers/internal";
import * as z from "zod/mini";
import { mapping, numeric } from "../document/schema.js";
import { asForm } from "../formulas/accept.js";
import type { Formulas } from "../formulas/formulas.js";

/** `adapt`: refines the mesh where an indicator is large, and solves again. */
export const adaptKey = mapping(
  {
    indicator: z.string("the squared error as a functional, such as avg(h)*jump(grad(u), n)**2*dS"),
    tolerance: z.optional(numeric),
    scale: z.optional(numeric),
    maxUnknowns: z.optional(numeric),
    maxSteps: z.optional(numeric),
    fraction: z.optional(numeric),
  },
  "an indicator, and a tolerance or a limit",
);

/** How a model adapts. */
export interface Adaptation<Model> {
  readonly indicator: Form;
  readonly options: AdaptOptions;
  /** The mesh that the file describes. */
  readonly firstMesh: Mesh;
  /** The same problem on another mesh. */
  readonly modelOn: (mesh: Mesh) => Model;
}

/** Reads and checks the indicator and the options. */
export function readAdaptation<Model>(
  formulas: Formulas,
  { indicator: text, ...given }: z.infer<typeof adaptKey>,
  firstMesh: Mesh,
  modelOn: (mesh: Mesh) => Model,
): Adaptation<Model> {
  const options = Object.fromEntries(
    Object.entries(given).map(([name, value]) => [name, formulas.number(["adapt", name], value)]),
  );
  formulas.source.at(["adapt"], () => checkAdaptation(firstMesh, options));
  const indicator = formulas.read(["adapt", "indicator"], text, (value) => asForm(value, "h**2*f**2*dx"));
  formulas.source.at(["adapt", "indicator"], () => {
    if (indicator.rank > 0)
      throw new InputError("An indicator is a number for each cell, so it cannot hold a test function.");
  });
  return { indicator, options, firstMesh, modelOn };
}
