import { existsSync, readFileSync } from "node:fs";
import { dirname, resolve } from "node:path";
import { InputError } from "weakform";

/** Reads and parses a text file. Whatever goes wrong is bad input. */
export function readParsed(path: string, parse: (text: string) => unknown): unknown {
  try {
    return parse(readFileSync(path, "utf8").replace(/^\uFEFF/, ""));
  } catch (error) {
    throw new InputError(`Cannot read ${path}: ${(error as Error).message}`);
  }
}

/** Finds a file that the input names: from the working folder, as fenicsR13 does, or else from the input's own. */
export function locate(path: string, inputPath: string): string {
  const places = [...new Set([resolve(path), resolve(dirname(inputPath), path)])];
  const found = places.find((place) => existsSync(place));
  if (found) return found;
  throw new InputError(`The file ${path} is missing. It was sought as ${places.join(" and ")}.`);
}
