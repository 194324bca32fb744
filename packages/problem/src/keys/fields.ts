import { type FunctionSpace, field, functionSpace, mixedSpace, split } from "@weakform/assembly";
import { testFunctions } from "@weakform/forms";
import type { Mesh } from "@weakform/mesh";
import { suggestion } from "@weakform/runtime/internal";
import * as z from "zod/mini";
import { flag, identifier, mapping, numeric, oneOrMore, word } from "../document/schema.js";
import type { Path, Source } from "../document/source.js";
import type { Formulas } from "../formulas/formulas.js";
import { boundsKey } from "./bounds.js";
import type { Unknowns } from "./unknowns.js";

const element = mapping(
  {
    family: z.string("a family of elements, such as Lagrange"),
    degree: z.optional(numeric),
    test: identifier,
    shape: z.optional(oneOrMore(numeric, "a shape, such as [2] or [3, 3]")),
    symmetric: z.optional(flag),
    variant: z.optional(word("a variant, such as equispaced")),
    bounds: z.optional(boundsKey),
  },
  "an element and the name of its test function, such as {family: Lagrange, degree: 2, test: v}",
);

/** `fields`: the unknowns by name. Several make a mixed space. */
export const fieldsKey = z
  .record(identifier, element, "fields by name, such as {u: {family: Lagrange, degree: 2, test: v}}")
  .check(z.refine((fields) => Object.keys(fields).length > 0, "at least one field"));

/** Makes the spaces and the fields. */
export function buildUnknowns(formulas: Formulas, mesh: Mesh, key: z.infer<typeof fieldsKey>): Unknowns {
  const names = Object.keys(key);
  const spaces = names.map((name) => spaceOf(formulas, mesh, ["fields", name], key[name]));
  const byName = <Item>(items: readonly Item[]): Record<string, Item> =>
    Object.fromEntries(names.map((name, index) => [name, items[index]]));
  const whole =
    names.length === 1
      ? field(spaces[0], { name: names[0] })
      : formulas.source.at(["fields"], () => field(mixedSpace(byName(spaces))));
  const fields = byName(split(whole));
  const tests = testFunctions(whole.space).map((test, index) => [key[names[index]].test, test]);
  return { whole, fields, scope: { ...fields, ...Object.fromEntries(tests) } };
}

function spaceOf(formulas: Formulas, mesh: Mesh, path: Path, given: z.infer<typeof element>): FunctionSpace {
  const { family, symmetric, variant } = given;
  const degree = given.degree === undefined ? undefined : formulas.number([...path, "degree"], given.degree);
  const shape = formulas.numbers([...path, "shape"], given.shape ?? []);
  return formulas.source.at(path, () => functionSpace(mesh, family, degree, { shape, symmetric, variant }));
}

/** The file's own spelling of a field's name, which stands at `path`. */
export function fieldName(source: Source, { fields }: Unknowns, path: Path, name: string): string {
  const names = Object.keys(fields);
  const found = names.find((known) => known.normalize("NFKC") === name.normalize("NFKC"));
  if (found !== undefined) return found;
  throw source.error(
    path,
    `There is no field "${name}".${suggestion(name, names)} The fields are: ${names.join(", ")}.`,
  );
}

/** The entries of a key that gives something for each of some fields, under the fields' own spellings. */
export function byField<Given>(
  source: Source,
  unknowns: Unknowns,
  keyName: string,
  key: Readonly<Record<string, Given>>,
): { name: string; path: Path; given: Given }[] {
  const seen = new Set<string>();
  return Object.entries(key).map(([spelling, given]) => {
    const path = [keyName, spelling];
    const name = fieldName(source, unknowns, path, spelling);
    if (seen.has(name)) throw source.keyError(path, `The field "${name}" is given twice. Keep one.`);
    seen.add(name);
    return { name, path, given };
  });
}
