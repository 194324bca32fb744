import { isUtf8 } from "node:buffer";
import { existsSync, readFileSync } from "node:fs";
import { dirname, resolve } from "node:path";
import { InputError } from "weakform";

/**
 * Text as editors save it: UTF-16 with its mark, UTF-8 with or without, or else Latin-1, with any ends of lines.
 * No-break spaces, which come with text pasted from a web page, become plain ones.
 */
function textOf(bytes: Buffer): string {
  const wide = { fffe: "utf-16le", feff: "utf-16be" }[bytes.toString("hex", 0, 2)];
  const text = new TextDecoder(wide ?? (isUtf8(bytes) ? "utf-8" : "windows-1252")).decode(bytes);
  return text.replace(/\r\n?/g, "\n").replace(/[\u00a0\u2007\u202f]/g, " ");
}

/** Reads and parses a text file. Whatever goes wrong is bad input. */
export function readParsed(path: string, parse: (text: string) => unknown): unknown {
  try {
    return parse(textOf(readFileSync(path)));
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
