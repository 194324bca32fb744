import type { Form } from "@weakform/forms";
import { InputError } from "@weakform/runtime";
import * as z from "zod/mini";
import { asForm } from "../formulas/accept.js";
import type { Formulas } from "../formulas/formulas.js";
import { terminalsOf } from "../formulas/inspect.js";
import type { Unknowns } from "./unknowns.js";

/** `equation`: the residual, which is to vanish for all test functions. */
export const equationKey = z.string("the weak form, such as inner(grad(u), grad(v))*dx - f*v*dx");

/** Reads the residual, and checks that every field and test function has a part in it. */
export function readEquation(formulas: Formulas, unknowns: Unknowns, key: string): Form {
  return formulas.read(["equation"], key, (value) => {
    const residual = asForm(value, "f*v*dx");
    if (residual.rank === 0) {
      throw new InputError(
        "The equation has no test function. To make an energy E stationary, write derivative(E, u, v).",
      );
    }
    if (residual.rank > 1) {
      throw new InputError("The equation has a trial function. Write it in the fields and their test functions alone.");
    }
    const terminals = terminalsOf(residual);
    for (const [name, { components }] of Object.entries(unknowns.scope)) {
      const isUsed = components.some(
        (own) =>
          own.kind === "terminal" &&
          terminals.some(({ source, component }) => source.role === own.source.role && component === own.component),
      );
      if (!isUsed) throw new InputError(`No term of the equation depends on "${name}", so it has no single solution.`);
    }
    return residual;
  });
}
