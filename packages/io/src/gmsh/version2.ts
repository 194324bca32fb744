import { type Contents, type ElementList, startRun } from "./contents.js";
import { Fields } from "./fields.js";

/** A section's count, which is a line of text even in a binary file. */
function readCount(fields: Fields, things: string, numbers: number): number {
  const count = fields.scanner.integer();
  if (fields.isBinary) fields.scanner.restOfLine();
  return fields.checked(count, things, numbers);
}

/** Reads `$Nodes` or `$ParametricNodes` of version 2. */
export function readNodes2(fields: Fields, contents: Contents, isParametric: boolean): void {
  const count = readCount(fields, "nodes", 4);
  contents.coordinates.reserve(3 * count);
  for (let node = 0; node < count; node++) {
    contents.nameNode(fields.int(), contents.coordinates.length / 3);
    fields.readPoint(contents, 0);
    if (isParametric) {
      const dimension = fields.int();
      fields.int();
      fields.skipDoubles(dimension < 3 ? dimension : 0);
    }
    fields.endLine("a node's coordinates");
  }
}

/** Reads an element from its tags on. The first tag is its physical group. */
function readTaggedElement(fields: Fields, contents: Contents, list: ElementList, tagCount: number): void {
  startRun(list, tagCount > 0 ? fields.int() : 0);
  for (let tag = 1; tag < tagCount; tag++) fields.int();
  fields.readElement(contents, list, false);
}

/** Reads `$Elements` of version 2. In binary, elements of one type and number of tags share a header. */
export function readElements2(fields: Fields, contents: Contents): void {
  let remaining = readCount(fields, "elements", 2);
  while (remaining > 0) {
    if (!fields.isBinary) fields.int();
    const list = contents.listOf(fields.int());
    const count = fields.isBinary ? fields.int() : 1;
    if (count < 0 || count > remaining) {
      throw fields.scanner.error(`a block has ${count} elements, but ${remaining} of those announced remain.`);
    }
    const tagCount = fields.checked(fields.int(), "tags");
    for (let element = 0; element < count; element++) {
      if (fields.isBinary) fields.int();
      readTaggedElement(fields, contents, list, tagCount);
    }
    remaining -= count;
  }
}

/** Reads `$Periodic` of version 2, which is text even in a binary file, and of version 4.0 in text. */
export function readPeriodicText({ scanner }: Fields, contents: Contents): void {
  const fields = new Fields(scanner, false);
  for (let links = fields.checked(fields.int(), "periodic links", 4); links > 0; links--) {
    for (let k = 0; k < 3; k++) fields.int();
    if (scanner.accept("Affine")) contents.periodicMaps.push(Array.from({ length: 16 }, () => fields.double()));
    const count = fields.checked(fields.int(), "pairs of nodes", 2);
    for (let k = 0; k < 2 * count; k++) contents.periodicNodes.push(contents.nodeRow(fields.int()));
  }
}
