import { readdir, readFile } from "node:fs/promises";
import { basename, dirname, resolve } from "node:path";
import { fileURLToPath } from "node:url";
import type { Mesh } from "@weakform/mesh";
import { checkOptions, InputError, suggestion } from "@weakform/runtime";
import { PARSE_MESH_OPTIONS, type ParseMeshOptions, parseMesh } from "../parse-mesh.js";

async function causeOf(error: NodeJS.ErrnoException, path: string): Promise<string> {
  if (error.code === "EISDIR") return "It is a folder, not a file.";
  if (error.code === "EACCES") return "Permission to read it is denied.";
  if (error.code === "ERR_FS_FILE_TOO_LARGE") return "It is larger than 2 GiB. Read a coarser mesh and refine that.";
  if (error.code !== "ENOENT") return error.message;
  const neighbours = await readdir(dirname(path)).catch(() => []);
  return `There is no file ${resolve(path)}.${suggestion(basename(path), neighbours)}`;
}

/** Reads a mesh file, whose format is told from its content. */
export async function readMesh(path: string | URL, options: ParseMeshOptions = {}): Promise<Mesh> {
  checkOptions("readMesh", options, PARSE_MESH_OPTIONS);
  const name = path instanceof URL && path.protocol === "file:" ? fileURLToPath(path) : path;
  if (typeof name !== "string") throw new InputError(`readMesh expects the path of a file, but got ${String(path)}.`);
  const bytes = await readFile(name).catch(async (error: NodeJS.ErrnoException) => {
    throw new InputError(`Cannot read the mesh "${name}". ${await causeOf(error, name)}`, { cause: error });
  });
  return parseMesh(bytes, { name, ...options });
}
