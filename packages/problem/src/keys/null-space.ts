import type { Expression } from "@weakform/forms";
import { suggestion } from "@weakform/runtime/internal";
import type { NullSpaceOption } from "@weakform/solvers";
import * as z from "zod/mini";
import { type Formula, formula, knownSpelling } from "../document/schema.js";
import type { Path } from "../document/source.js";
import { asKnown } from "../formulas/accept.js";
import type { Formulas } from "../formulas/formulas.js";
import { byField } from "./fields.js";
import type { Unknowns } from "./unknowns.js";

const EXPECTED = "constants, rigidMotions or a list of functions";
const KINDS = ["constants", "rigidMotions"] as const;
const modes = z.union([z.string(), z.array(formula)], EXPECTED);

/** `nullSpace`: the functions up to which the field, or each named one, is determined. */
export const nullSpaceKey = z.union([modes, z.record(z.string(), modes)], `${EXPECTED}, or such by field`);

/** The null space as the solver takes it. */
export function readNullSpace(
  formulas: Formulas,
  unknowns: Unknowns,
  key?: z.infer<typeof nullSpaceKey>,
): NullSpaceOption | undefined {
  if (key === undefined) return undefined;
  const { source } = formulas;
  const names = Object.keys(unknowns.fields);
  const read = (path: Path, name: string, given: string | Formula[]): (typeof KINDS)[number] | Expression[] => {
    const { shape, space } = unknowns.fields[name];
    if (typeof given !== "string") {
      return given.map((mode, index) =>
        formulas.read([...path, index], mode, (value) => asKnown(value, shape, space.mesh)),
      );
    }
    const kind = knownSpelling(given, KINDS);
    if (!kind) throw source.error(path, `Expected ${EXPECTED}, but got "${given}".${suggestion(given, KINDS)}`);
    if (kind === "rigidMotions" && shape.join() !== String(space.mesh.geometricDimension)) {
      throw source.error(path, `Rigid motions need a vector with one component for each axis, and "${name}" is none.`);
    }
    return kind;
  };
  if (typeof key === "string" || Array.isArray(key)) {
    if (names.length === 1) return read(["nullSpace"], names[0], key);
    throw source.error(["nullSpace"], `Say which field has the null space, as in {${names.at(-1)}: constants}.`);
  }
  const entries = byField(source, unknowns, "nullSpace", key).map(
    ({ name, path, given }) => [name, read(path, name, given)] as const,
  );
  return names.length === 1 ? entries[0]?.[1] : Object.fromEntries(entries);
}
