import { createMesh, type Mesh, type MeshInput } from "@weakform/mesh";
import { InputError } from "@weakform/runtime";
import { checkOptions } from "@weakform/runtime/internal";
import { normaliseEncoding } from "./bytes/text.js";
import { dropFlatAxes } from "./flatten.js";
import { chooseFormat, FORMATS, type MeshFormat } from "./formats.js";
import type { ReaderContext } from "./reader-context.js";

/** A file's bytes or text. */
export type FileContent = Uint8Array | ArrayBuffer | string;

/** The options of `parseMesh`. */
export interface ParseMeshOptions {
  /** The file's format, which is otherwise told from its content. */
  readonly format?: MeshFormat;
  /** Joins the vertices that a Gmsh file pairs as periodic. Off by default. */
  readonly periodic?: boolean;
  /** How many axes to keep. By default z, and then y, is dropped if it is the same throughout the mesh. */
  readonly geometricDimension?: number;
  /** Which arrays hold the tags of regions, in a format that names its arrays. */
  readonly tags?: string | readonly string[];
  /** What cells that touch or overlap without being joined draw: "warn" (the default), or "allow" for a slit that is meant. */
  readonly cracks?: "warn" | "allow";
  /** The file's name, for messages and for finding the other files of Triangle and TetGen. */
  readonly name?: string;
}

/** The options of `loadMesh` and `readMesh`. */
export interface LoadMeshOptions extends ParseMeshOptions {
  /** Further XDMF files, with the same points, whose tags are added. */
  readonly tagFiles?: string | readonly string[];
  /** Gives a file that goes with this one, by its path from this one's folder, or undefined if there is none. */
  readonly companion?: (name: string) => FileContent | undefined | Promise<FileContent | undefined>;
}

const PARSE_MESH_OPTIONS = ["format", "periodic", "geometricDimension", "tags", "cracks", "name"];

/** The keys of `LoadMeshOptions`. */
export const LOAD_MESH_OPTIONS = [...PARSE_MESH_OPTIONS, "tagFiles", "companion"];

/** Content as bytes. */
function toBytes(owner: string, content: FileContent): Uint8Array {
  if (typeof content === "string") return new TextEncoder().encode(content);
  if (content instanceof ArrayBuffer) return new Uint8Array(content);
  if (ArrayBuffer.isView(content)) return new Uint8Array(content.buffer, content.byteOffset, content.byteLength);
  throw new InputError(`${owner} expects a file's bytes or text, but got ${String(content)}.`);
}

function names(option: string, value?: string | readonly string[]): string[] | undefined {
  if (value === undefined) return undefined;
  const list = [value].flat();
  if (list.every((name) => typeof name === "string")) return list;
  throw new InputError(`A mesh file's option "${option}" must be a name or a list of names, but got ${String(value)}.`);
}

function contextOf(format: MeshFormat, options: LoadMeshOptions): ReaderContext {
  const { name, periodic = false, companion } = options;
  if (typeof periodic !== "boolean") {
    throw new InputError(`A mesh file's option "periodic" must be true or false, but got ${String(periodic)}.`);
  }
  if (companion !== undefined && typeof companion !== "function") {
    throw new InputError("A mesh file's option \"companion\" must be a function from a file's name to its bytes.");
  }
  for (const option of ["periodic", "tags", "tagFiles"] as const) {
    if (!options[option] || FORMATS[format].options.includes(option)) continue;
    const hint = option === "periodic" ? " Join its sides with makePeriodic." : "";
    throw new InputError(`A file of the format "${format}" does not take the option "${option}".${hint}`);
  }
  return {
    name,
    periodic,
    tags: names("tags", options.tags),
    tagFiles: names("tagFiles", options.tagFiles),
    async companion(file): Promise<Uint8Array | undefined> {
      if (!companion)
        throw new InputError(`It needs other files, such as "${file}". Supply them by the option "companion".`);
      const content = await companion(file);
      return content === undefined ? undefined : toBytes("companion", content);
    },
  };
}

function withName(error: unknown, name?: string): unknown {
  if (name === undefined || !(error instanceof InputError)) return error;
  return new InputError(`Cannot read the mesh "${name}". ${error.message}`, { cause: error });
}

function meshOf(input: MeshInput, { geometricDimension, cracks }: ParseMeshOptions): Mesh {
  return createMesh(dropFlatAxes(input, geometricDimension), { strayEntities: "drop", repeatedCells: "merge", cracks });
}

/** Makes a mesh at once from the content of a Gmsh, legacy VTK or Medit file. `loadMesh` takes every format. */
export function parseMesh(content: FileContent, options: ParseMeshOptions = {}): Mesh {
  checkOptions("parseMesh", options, PARSE_MESH_OPTIONS);
  try {
    const bytes = normaliseEncoding(toBytes("parseMesh", content));
    const format = chooseFormat(bytes, options.format, options.name);
    const { read } = FORMATS[format];
    if (!read) throw new InputError(`The format "${format}" cannot be read at once. Use await loadMesh(...).`);
    return meshOf(read(bytes, contextOf(format, options)), options);
  } catch (error) {
    throw withName(error, options.name);
  }
}

/** Reads a mesh file's content, and gives a function that makes a fresh mesh from it at each call, with any axes. */
export async function meshMaker(
  content: FileContent,
  options: LoadMeshOptions = {},
): Promise<(geometricDimension?: number) => Mesh> {
  checkOptions("loadMesh", options, LOAD_MESH_OPTIONS);
  const named = (error: unknown): never => {
    throw withName(error, options.name);
  };
  const input = await readInput(content, options).catch(named);
  return (geometricDimension = options.geometricDimension) => {
    try {
      return meshOf(input, { ...options, geometricDimension });
    } catch (error) {
      return named(error);
    }
  };
}

async function readInput(content: FileContent, options: LoadMeshOptions): Promise<MeshInput> {
  const bytes = normaliseEncoding(toBytes("loadMesh", content));
  const format = chooseFormat(bytes, options.format, options.name);
  const { read, load } = FORMATS[format];
  return (read ?? load)?.(bytes, contextOf(format, options)) as MeshInput | Promise<MeshInput>;
}

/** Makes a mesh from the content of a file of any format. It loads the libraries that the format needs. */
export async function loadMesh(content: FileContent, options: LoadMeshOptions = {}): Promise<Mesh> {
  return (await meshMaker(content, options))();
}
