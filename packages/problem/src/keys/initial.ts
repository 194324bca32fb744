import { interpolate } from "@weakform/assembly";
import * as z from "zod/mini";
import { formula } from "../document/schema.js";
import { asKnown } from "../formulas/accept.js";
import type { Formulas } from "../formulas/formulas.js";
import { byField } from "./fields.js";
import type { Unknowns } from "./unknowns.js";

/** `initial` and `initialRate`: the first guess, initial value or initial rate of some fields. The others start from zero. */
export const initialKey = z.record(z.string(), formula, "fields with their values, such as {u: 1}");

/** Reads the first guess, and returns what puts it into the fields. */
export function buildInitial(
  formulas: Formulas,
  unknowns: Unknowns,
  key: z.infer<typeof initialKey> = {},
  keyName = "initial",
): () => void {
  const guesses = byField(formulas.source, unknowns, keyName, key).map(({ name, path, given }) => {
    const field = unknowns.fields[name];
    return {
      path,
      field,
      value: formulas.readPresent(path, given, (value) => asKnown(value, field.shape, field.space.mesh)),
    };
  });
  return () => {
    unknowns.whole.values.fill(0);
    for (const { path, field, value } of guesses) formulas.source.at(path, () => interpolate(field, value));
  };
}
