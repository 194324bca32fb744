import { Scanner } from "../bytes/scanner.js";
import { Contents, keyOf } from "./contents.js";
import { Fields } from "./fields.js";
import { readElements2, readNodes2, readPeriodicText } from "./version2.js";
import { Version4Reader } from "./version4.js";

type SectionReaders = Map<string, () => void>;

function readFormat(scanner: Scanner): { version: number; fields: Fields } {
  const version = scanner.real("the format's version");
  if (!(version >= 2 && version < 3) && version !== 4 && version !== 4.1) {
    throw scanner.error(
      `MSH version ${version} is not supported. Save the mesh as version 4.1 or 2.2 (gmsh -format msh41).`,
    );
  }
  const fileType = scanner.integer();
  const dataSize = scanner.integer();
  if (fileType === 0) return { version, fields: new Fields(scanner, false) };
  if (fileType !== 1 || !(dataSize === 8 || (dataSize === 4 && version === 4.1))) {
    throw scanner.error(`expected file type 0 or 1 and data size 8, but found ${fileType} and ${dataSize}.`);
  }
  scanner.restOfLine();
  scanner.isBinary = true;
  const one = scanner.int32();
  if (one !== 1 && one !== 1 << 24) throw scanner.error(`expected the binary number 1, but found ${one}.`);
  scanner.littleEndian = one === 1;
  return { version, fields: new Fields(scanner, true, dataSize) };
}

function readGroupNames(scanner: Scanner, contents: Contents): void {
  for (let count = new Fields(scanner, false).checked(scanner.integer(), "names", 2); count > 0; count--) {
    const first = scanner.integer();
    scanner.atLineEnd();
    // Version 2.0 gives no dimension, and its names serve in all.
    const hasDimension = scanner.bytes[scanner.position] !== '"'.charCodeAt(0);
    const tag = hasDimension ? Math.abs(scanner.integer()) : first;
    const text = scanner.restOfLine().trim();
    const name = (/^"(.*)"$/s.exec(text)?.[1] ?? text).normalize();
    for (const dimension of hasDimension ? [first] : [0, 1, 2, 3]) {
      if (name !== "") contents.groupNames.set(keyOf(dimension, tag), name);
    }
  }
}

function sectionReaders(version: number, fields: Fields, contents: Contents): SectionReaders {
  if (version < 3) {
    return new Map([
      ["$Nodes", () => readNodes2(fields, contents, false)],
      ["$ParametricNodes", () => readNodes2(fields, contents, true)],
      ["$Elements", () => readElements2(fields, contents)],
      ["$Periodic", () => readPeriodicText(fields, contents)],
    ]);
  }
  const reader = new Version4Reader(fields, contents, version === 4);
  return new Map([
    ["$Entities", () => reader.readEntities(false)],
    ["$PartitionedEntities", () => reader.readEntities(true)],
    ["$Nodes", () => reader.readNodes()],
    ["$Elements", () => reader.readElements()],
    ["$Periodic", () => reader.readPeriodic()],
  ]);
}

/** Reads the sections of a Gmsh file that describe its mesh, and passes over the others. */
export function readSections(bytes: Uint8Array, withPeriodic: boolean): { contents: Contents; version: number } {
  const scanner = new Scanner(bytes);
  const contents = new Contents(scanner);
  let readers: SectionReaders = new Map();
  let version: number | undefined;
  while (!scanner.atEnd()) {
    scanner.section = "";
    const start = scanner.position;
    const name = scanner.word();
    if (name === "$NOD") throw scanner.error("MSH version 1 is not supported. Save the mesh as version 4.1 or 2.2.");
    const isSection = /^\$(?!End)\w+$/.test(name);
    if (!isSection && name.startsWith("$"))
      throw scanner.error(`expected a section to start, but found "${name.slice(0, 40)}".`);
    scanner.restOfLine();
    // Like Gmsh, pass over text between sections.
    if (!isSection) continue;

    scanner.section = name;
    const end = `$End${name.slice(1)}`;
    const reader = readers.get(name);
    if (name === "$MeshFormat") {
      const format = readFormat(scanner);
      // Gmsh repeats the header when it appends results to a mesh.
      version ??= format.version;
      readers = sectionReaders(format.version, format.fields, contents);
      if (!withPeriodic) readers.delete("$Periodic");
    } else if (name === "$PhysicalNames") {
      readGroupNames(scanner, contents);
    } else if (reader) {
      reader();
    } else if (version === undefined && name === "$Nodes") {
      scanner.position = start;
      throw scanner.error("expected $MeshFormat before this section.");
    } else {
      scanner.seek(end);
    }
    if (!scanner.accept(end)) throw scanner.unexpected(end);
  }
  scanner.section = "";
  if (version === undefined) throw scanner.unexpected("$MeshFormat");
  if (contents.elements.size === 0) throw scanner.unexpected("an $Elements section with some elements");
  return { contents, version };
}
