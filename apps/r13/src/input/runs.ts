import { InputError } from "weakform";
import { parse } from "yaml";
import { readParsed } from "./files.js";
import { checkInput, type Input } from "./schema.js";

/** The input for one value of a parameter study, or the only one. */
export interface Run {
  readonly input: Input;
  readonly parameter?: { readonly name: string; readonly value: unknown };
}

/** A copy of the content with one entry replaced. YAML's aliases of the mapping that holds it change with it. */
function withEntry(content: unknown, keys: readonly (string | number)[], value: unknown): unknown {
  const copy = structuredClone(content);
  let holder = copy as Record<string, unknown>;
  for (const [depth, key] of keys.entries()) {
    if (typeof holder !== "object" || holder === null || !Object.hasOwn(holder, key)) {
      throw new InputError(
        `parameter_key must lead to an entry, but the input has no ${keys.slice(0, depth + 1).join(".")}.`,
      );
    }
    if (depth === keys.length - 1) holder[key] = value;
    else holder = holder[key] as Record<string, unknown>;
  }
  return copy;
}

/** Reads an input file, and spells out its parameter study. */
export function readRuns(path: string): Run[] {
  // fenicsR13 reads YAML 1.1, which has merge keys, and yes and no.
  const content = readParsed(path, (text) => parse(text, { version: "1.1" }));
  const input = checkInput(content);
  const { enable, parameter_key: keys, parameter_values: values } = input.parameter_study;
  if (!enable) return [{ input }];
  if (keys.length === 0 || values.length === 0) {
    throw new InputError(
      "A parameter study needs a parameter_key, such as [regs, 4000, kn], and some parameter_values.",
    );
  }
  return values.map((value) => ({
    input: checkInput(withEntry(content, keys, value)),
    parameter: { name: keys.join("."), value },
  }));
}
