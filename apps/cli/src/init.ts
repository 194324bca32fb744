import { existsSync } from "node:fs";
import { lstat, stat } from "node:fs/promises";
import { delimiter, dirname, extname, join, relative, resolve, sep } from "node:path";
import { InputError } from "@weakform/runtime";
import { writeFileAtomically } from "@weakform/runtime/node";
import { starterProblem } from "./starter.js";
import type { Terminal } from "./terminal.js";

const SCHEMA = "problem.schema.json";

/** Writes a first problem, as the named file or into the named folder. */
export async function initCommand(
  path: string,
  flags: { readonly force?: boolean },
  terminal: Terminal,
): Promise<void> {
  const file = await fileAt(path);
  if (!flags.force && (await lstat(file).catch(() => undefined))) {
    throw new InputError(`"${file}" exists already. Give another name, or add --force to replace it.`);
  }
  await writeFileAtomically(file, starterProblem(schemaFrom(resolve(dirname(file)))));
  terminal.print(`Wrote ${file}. To solve it:\n\n  ${ownCommand()} solve ${quoted(file)}`);
}

/** What the user types to start this program. In a clone, `weakform` is not on the path. */
function ownCommand(): string {
  if (process.env.npm_command === "exec") return "npx weakform";
  const script = process.argv[1];
  const folders = (process.env.PATH ?? "").split(delimiter);
  if (!folders.some((folder) => resolve(folder, "weakform") === script)) return `node ${quoted(relative(".", script))}`;
  // npm adds a project's commands to the path only while it runs one of the project's scripts.
  return process.env.npm_command ? "npx weakform" : "weakform";
}

function quoted(path: string): string {
  return /^[\w./\\:-]+$/.test(path) ? path : `"${path}"`;
}

async function fileAt(path: string): Promise<string> {
  const status = await stat(path).catch(() => undefined);
  if (status?.isDirectory() || extname(path) === "") return join(path, "problem.yaml");
  if (/\.ya?ml$/i.test(path)) return path;
  throw new InputError(`Expected a folder or a name that ends in .yaml, but got "${path}".`);
}

/** Where a file in a folder finds the schema. A project's own copy comes first, as that path holds on any machine. */
function schemaFrom(folder: string): string {
  for (let project = folder; ; project = dirname(project)) {
    const schema = join(project, "node_modules/weakform/dist", SCHEMA);
    if (existsSync(schema)) return relative(folder, schema).replaceAll(sep, "/");
    if (project === dirname(project)) return new URL(SCHEMA, import.meta.url).href;
  }
}
