import type { Expression } from "@weakform/forms";
import type { Mesh } from "@weakform/mesh";
import * as z from "zod/mini";
import { identifier, mapping, members, oneOrMore } from "../document/schema.js";
import type { Path, Source } from "../document/source.js";
import { asPointwise } from "../formulas/accept.js";
import type { Formulas } from "../formulas/formulas.js";

const EXPECTED = "a file such as u.vtu or u.png, or a list of files";
const settings = mapping(
  {
    file: z.string("a file's path"),
    show: z.optional(oneOrMore(identifier, 'the name of a field or of an expression under "let", or a list of names')),
    title: z.optional(z.string("some text")),
  },
  EXPECTED,
);

/** `output`: the files to make from the solution. */
export const outputKey = oneOrMore(z.union([z.string(), settings], EXPECTED), EXPECTED);

const FORMATS = ["vtu", "png", "svg"] as const;

/** One file to make. */
export interface Output {
  /** Where it stands in the problem file. */
  readonly path: Path;
  readonly file: string;
  readonly format: (typeof FORMATS)[number];
  readonly values: Readonly<Record<string, Expression>>;
  readonly title?: string;
}

function formatOf(source: Source, path: Path, file: string): Output["format"] {
  const format = FORMATS.find((ending) => file.toLowerCase().endsWith(`.${ending}`));
  if (format) return format;
  throw source.error(path, `Expected a file that ends in .vtu, .png or .svg, but got "${file}".`);
}

/** The files to make, each with its place in the problem. Their names are checked. */
export function outputFilesOf(source: Source, key?: z.infer<typeof outputKey>): [Path, string][] {
  const files = new Set<string>();
  return members(["output"], key).map(([path, given]) => {
    const file = typeof given === "string" ? given : given.file;
    formatOf(source, path, file);
    if (files.has(file)) throw source.error(path, `"${file}" is written twice. Give each output its own name.`);
    files.add(file);
    return [path, file];
  });
}

/** Reads what the files show. By default that is every field, or in a picture the first. */
export function readOutputs(
  formulas: Formulas,
  mesh: Mesh,
  fields: readonly string[],
  key?: z.infer<typeof outputKey>,
): Output[] {
  const { source } = formulas;
  return members(["output"], key).map(([path, given]) => {
    const { file, show, title }: z.infer<typeof settings> = typeof given === "string" ? { file: given } : given;
    const format = formatOf(source, path, file);
    const isPicture = format !== "vtu";
    if (!isPicture && title !== undefined) throw source.keyError([...path, "title"], "Only a picture has a title.");
    if (mesh.geometricDimension > 3) throw source.error(path, "Only a mesh in up to three dimensions can be written.");
    const names = members([...path, "show"], show ?? fields.slice(0, isPicture ? 1 : undefined));
    if (names.length === 0 || (isPicture && names.length > 1)) {
      const expected = isPicture ? "one name for a picture" : "at least one name";
      throw source.error([...path, "show"], `Expected ${expected}, but got ${names.length}.`);
    }
    const values = names.map(([place, name]) => [
      name,
      formulas.read(place, name, (value) => asPointwise(value, mesh)),
    ]);
    return { path, file, format, title, values: Object.fromEntries(values) };
  });
}

/** A file's content. The writers are loaded only when they are needed. */
export async function render(output: Output): Promise<Uint8Array> {
  if (output.format === "vtu") return (await import("../output/vtu.js")).vtuOf(output);
  return (await import("../output/picture.js")).pictureOf(output);
}
