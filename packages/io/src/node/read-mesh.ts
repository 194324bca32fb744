import { dirname, resolve } from "node:path";
import type { Mesh } from "@weakform/mesh";
import { checkOptions } from "@weakform/runtime/internal";
import { LOAD_MESH_OPTIONS, type LoadMeshOptions, loadMesh } from "../parse-mesh.js";
import { checkedPath, readBytes, readIfPresent } from "./files.js";

/**
 * Reads a mesh file of any format, with the files beside it that belong to it.
 *
 * @example
 * ```ts
 * import { unitSquare } from "weakform";
 * import { readMesh, writeMsh } from "weakform/node";
 *
 * await writeMsh("square.msh", unitSquare(4));
 * const mesh = await readMesh("square.msh");
 * console.log(mesh.select("left", 1).length); // → 4
 * ```
 */
export async function readMesh(path: string | URL, options: LoadMeshOptions = {}): Promise<Mesh> {
  checkOptions("readMesh", options, LOAD_MESH_OPTIONS);
  const name = checkedPath("readMesh", path);
  const companion = (file: string): Promise<Uint8Array | undefined> => readIfPresent(resolve(dirname(name), file));
  return loadMesh(await readBytes("mesh", name), { name, companion, ...options });
}
