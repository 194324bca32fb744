import type { MeshInput } from "@weakform/mesh";
import { InputError } from "@weakform/runtime";
import { suggestion } from "@weakform/runtime/internal";
import { decodeText, holdsText } from "./bytes/text.js";
import { isGmsh, readGmsh } from "./gmsh/read.js";
import { readMedit } from "./medit.js";
import type { ReaderContext } from "./reader-context.js";
import { readLegacyVtk } from "./vtk/read-legacy.js";

interface Format {
  /** Whether a file is of this format, by its bytes or their start as text. */
  detect(start: string, bytes: Uint8Array, name: string): boolean;
  /** The options that only some formats have. */
  readonly options: readonly string[];
  /** Reads a format that needs no library and no other file. */
  read?(bytes: Uint8Array, context: ReaderContext): MeshInput;
  /** Reads any other, after loading the code for it. */
  load?(bytes: Uint8Array, context: ReaderContext): Promise<MeshInput>;
}

/** The formats of mesh files that can be read. */
export type MeshFormat = "gmsh" | "vtk" | "vtu" | "xdmf" | "dolfin" | "medit" | "triangle";

/** How each format is recognised and read. */
export const FORMATS: Record<MeshFormat, Format> = {
  gmsh: { detect: (_, bytes) => isGmsh(bytes), options: ["periodic"], read: readGmsh },
  vtk: { detect: (start) => /^\s*#\s*vtk\s+DataFile/i.test(start), options: ["tags"], read: readLegacyVtk },
  vtu: {
    detect: (start) => /<VTKFile\b/.test(start),
    options: ["tags"],
    load: async (bytes, context) => (await import("./vtk/read-vtu.js")).readVtu(bytes, context),
  },
  xdmf: {
    detect: (start) => /<Xdmf\b/.test(start),
    options: ["tags", "tagFiles"],
    load: async (bytes, context) => (await import("./xdmf/read-xdmf.js")).readXdmf(bytes, context),
  },
  dolfin: {
    detect: (_, bytes) => holdsText(bytes, 0, "\x89HDF"),
    options: ["tags"],
    load: async (bytes, context) => (await import("./xdmf/read-dolfin.js")).readDolfin(bytes, context),
  },
  medit: {
    detect: (start, bytes) =>
      /^[ \t]*MeshVersionFormatted/im.test(start) ||
      holdsText(bytes, 0, "\x01\0\0\0") ||
      holdsText(bytes, 0, "\0\0\0\x01"),
    options: [],
    read: readMedit,
  },
  triangle: {
    detect: (_start, _bytes, name) => /\.(node|ele|face|edge|poly)$/i.test(name),
    options: [],
    load: async (bytes, context) => (await import("./triangle.js")).readTriangle(bytes, context),
  },
};

/** What can be said of some files that are no meshes, by how they start. */
const HINTS: [RegExp, string][] = [
  [/^[ \t]*(Point\s*\(|SetFactory)/m, " It looks like a Gmsh geometry: mesh it first, with gmsh -2 or -3."],
  [/^version https:\/\/git-lfs/, " It is a Git LFS pointer: fetch the file itself."],
  [/^MFEM /, " It is in MFEM's own format: save it as VTK."],
  [/^.WFC/, " It is a checkpoint: open it with readCheckpoint."],
];

/** The format that was asked for, or else that of a file. */
export function chooseFormat(bytes: Uint8Array, format?: MeshFormat, name = ""): MeshFormat {
  const names = Object.keys(FORMATS) as MeshFormat[];
  const known = `The formats that can be read are: ${names.join(", ")}.`;
  if (format !== undefined) {
    if (names.includes(format)) return format;
    throw new InputError(`There is no mesh format "${format}".${suggestion(String(format), names)} ${known}`);
  }
  if (bytes.length === 0) throw new InputError("The file is empty.");
  const start = decodeText(bytes.subarray(0, 4096));
  const found = names.find((candidate) => FORMATS[candidate].detect(start, bytes, name));
  if (found) return found;
  let hint = HINTS.find(([pattern]) => pattern.test(start))?.[1] ?? "";
  if (bytes[0] === 0x1f && bytes[1] === 0x8b) hint = " It is compressed: unpack it first, with gunzip.";
  const [firstLine] = start.trimStart().split(/[\r\n]/);
  const shown = firstLine.slice(0, 30).replace(/\p{Cc}/gu, "?");
  throw new InputError(`The file starts with "${shown}", which is no known mesh format.${hint} ${known}`);
}
