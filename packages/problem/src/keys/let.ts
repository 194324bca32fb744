import * as z from "zod/mini";
import { formula, identifier } from "../document/schema.js";
import type { Source } from "../document/source.js";

const MOST_DEFINITIONS = 500;

/** `let`: numbers and expressions by name, in order. */
export const letKey = z
  .record(identifier, formula, "names with their values, such as {k: 0.5}")
  .check(z.refine((names) => Object.keys(names).length <= MOST_DEFINITIONS, `${MOST_DEFINITIONS} names at most`));

/** Refuses a name that is given to two of the fields, test functions and definitions. */
export function checkNames(source: Source, fields: Record<string, { test: string }>, definitions: object): void {
  const owners = new Map<string, string>();
  const claim = (name: string, owner: string, path: string[]): void => {
    const former = owners.get(name.normalize("NFKC"));
    if (former) throw source.keyError(path, `"${name}" is already the name of ${former}. Choose another.`);
    owners.set(name.normalize("NFKC"), owner);
  };
  for (const name of Object.keys(fields)) claim(name, "a field", ["fields", name]);
  for (const [name, { test }] of Object.entries(fields)) claim(test, "a test function", ["fields", name, "test"]);
  for (const name of Object.keys(definitions)) claim(name, "a definition", ["let", name]);
}
