import { createMesh, type Mesh, type MeshInput } from "@weakform/mesh";
import { checkOptions, InputError, suggestion } from "@weakform/runtime";
import { decodeText, normaliseEncoding } from "./bytes/text.js";
import { dropFlatAxes } from "./flatten.js";
import { isGmsh, readGmsh } from "./gmsh/read.js";

interface MeshReader {
  /** Whether a file's first bytes are those of this format. */
  detect(bytes: Uint8Array): boolean;
  /** The file's mesh, in flat arrays. */
  read(bytes: Uint8Array, options: { periodic: boolean }): MeshInput;
}

const READERS = {
  gmsh: { detect: isGmsh, read: readGmsh },
} satisfies Record<string, MeshReader>;

/** The formats of mesh files that can be read. */
export type MeshFormat = keyof typeof READERS;

/** The options of `parseMesh` and `readMesh`. */
export interface ParseMeshOptions {
  /** The file's format, which is otherwise told from its content. */
  readonly format?: MeshFormat;
  /** Joins the vertices that the file pairs as periodic. Off by default. */
  readonly periodic?: boolean;
  /** How many axes to keep. By default z, and then y, is dropped if it is the same throughout the mesh. */
  readonly geometricDimension?: number;
  /** What to call the file in messages. */
  readonly name?: string;
}

/** The keys of `ParseMeshOptions`. */
export const PARSE_MESH_OPTIONS = ["format", "periodic", "geometricDimension", "name"];

function chooseReader(bytes: Uint8Array, format?: MeshFormat): MeshReader {
  const names = Object.keys(READERS);
  const known = `The formats that can be read are: ${names.join(", ")}.`;
  if (format !== undefined) {
    if (names.includes(format)) return READERS[format];
    throw new InputError(`There is no mesh format "${format}".${suggestion(String(format), names)} ${known}`);
  }
  const reader = Object.values(READERS).find(({ detect }) => detect(bytes));
  if (reader) return reader;
  if (bytes.length === 0) throw new InputError("The file is empty.");
  const start = decodeText(bytes.subarray(0, 1024));
  let hint = "";
  if (/^\s*(Point\s*\(|SetFactory)/m.test(start))
    hint = " It looks like a Gmsh geometry: mesh it first, with gmsh -2 or -3.";
  if (start.startsWith("version https://git-lfs")) hint = " It is a Git LFS pointer: fetch the file itself.";
  if (bytes[0] === 0x1f && bytes[1] === 0x8b) hint = " It is compressed: unpack it first, with gunzip.";
  const shown = start
    .trimStart()
    .split(/[\r\n]/)[0]
    .slice(0, 30)
    .replace(/\p{Cc}/gu, "?");
  throw new InputError(`The file starts with "${shown}", which is no known mesh format.${hint} ${known}`);
}

function toBytes(content: Uint8Array | ArrayBuffer | string): Uint8Array {
  if (typeof content === "string") return new TextEncoder().encode(content);
  if (content instanceof ArrayBuffer) return new Uint8Array(content);
  if (ArrayBuffer.isView(content)) return new Uint8Array(content.buffer, content.byteOffset, content.byteLength);
  throw new InputError(`parseMesh expects a file's bytes or text, but got ${String(content)}.`);
}

/** Makes a mesh from the content of a mesh file. */
export function parseMesh(content: Uint8Array | ArrayBuffer | string, options: ParseMeshOptions = {}): Mesh {
  checkOptions("parseMesh", options, PARSE_MESH_OPTIONS);
  const { format, periodic = false, geometricDimension, name } = options;
  if (typeof periodic !== "boolean") {
    throw new InputError(`A mesh file's option "periodic" must be true or false, but got ${String(periodic)}.`);
  }
  try {
    const bytes = normaliseEncoding(toBytes(content));
    const input = chooseReader(bytes, format).read(bytes, { periodic });
    return createMesh(dropFlatAxes(input, geometricDimension), { strayEntities: "drop", repeatedCells: "merge" });
  } catch (error) {
    if (name === undefined || !(error instanceof InputError)) throw error;
    throw new InputError(`Cannot read the mesh "${name}". ${error.message}`, { cause: error });
  }
}
