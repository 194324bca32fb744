import { ScalarAssembler } from "@weakform/assembly";
import { InputError } from "@weakform/runtime";
import * as z from "zod/mini";
import { asForm } from "../formulas/accept.js";
import type { Formulas } from "../formulas/formulas.js";

/** `report`: functionals of the solution, by name. */
export const reportKey = z.record(
  z.string(),
  z.string("a functional, such as u*dx"),
  "functionals by name, such as {mean: u*dx}",
);

/** Compiles the functionals, so that a fault in one shows before the solve. */
export function buildReport(formulas: Formulas, key: z.infer<typeof reportKey> = {}): Map<string, ScalarAssembler> {
  const entries = Object.entries(key).map(([name, text]) => {
    const path = ["report", name];
    const functional = formulas.readPresent(path, text, (value) => asForm(value, "u*dx"));
    return formulas.source.at(path, () => {
      if (functional.rank > 0) throw new InputError("A report is a number, so it cannot hold a test function.");
      return [name, new ScalarAssembler(functional)] as const;
    });
  });
  return new Map(entries);
}
