import type { MeshInput } from "@weakform/mesh";
import { InputError } from "@weakform/runtime";
import { Scanner } from "./bytes/scanner.js";
import { normaliseEncoding } from "./bytes/text.js";
import { ElementSet, type Failure } from "./listing/element-set.js";
import { digitLists, type ElementKind, elementKind, likeliestKind } from "./listing/kind.js";
import { type Labels, meshInput } from "./listing/mesh-input.js";
import type { ReaderContext } from "./reader-context.js";
import { fixedKind } from "./vtk/kinds.js";

/** The orders of an element's nodes. Triangle puts edge nodes opposite its corners, and TetGen changed its order in 1.5. */
function kindsOf(width: number): ElementKind[] {
  if (width === 3) return [fixedKind(5)];
  if (width === 4) return [fixedKind(10)];
  if (width === 6) return [elementKind("triangle", 2, digitLists("00 20 02 11 01 10"))];
  if (width !== 10) return [];
  return [elementKind("tetrahedron", 2, digitLists("000 200 020 002 011 001 100 110 101 010")), fixedKind(24)];
}

/** A file of rows of numbers, with comments. */
class Rows {
  readonly scanner: Scanner;
  readonly fail: Failure = (cause) => this.scanner.error(cause);
  private readonly values: number[] = [];

  constructor(bytes: Uint8Array, name: string) {
    this.scanner = new Scanner(normaliseEncoding(bytes));
    this.scanner.section = name;
  }

  /** The next row, which must have at least `least` numbers. The list is used again for the row after it. */
  next(least: number): readonly number[] {
    const { scanner, values } = this;
    if (scanner.atEndOfData()) throw scanner.unexpected("another row");
    values.length = 0;
    while (!scanner.atLineEnd() && scanner.bytes[scanner.position] !== "#".charCodeAt(0)) values.push(scanner.real());
    if (values.length < least) throw this.fail(`expected ${least} numbers in the row, but found ${values.length}.`);
    return values;
  }

  /** A header, which starts with a count of rows. */
  header(things: string): number[] {
    const numbers = [...this.next(1)];
    if (!numbers.every((value) => Number.isInteger(value) && value >= 0)) {
      throw this.fail(`expected a header of counts, but found ${numbers.slice(0, 4).join(" ")}.`);
    }
    this.scanner.checked(numbers[0], things, 6);
    return numbers;
  }

  checkEnd(count: number): void {
    if (!this.scanner.atEndOfData()) throw this.scanner.unexpected(`the file to end after ${count} rows`);
  }
}

function readNodes(rows: Rows): { points: Float64Array; base: number } {
  const [count, axes = 2] = rows.header("nodes");
  if (axes !== 2 && axes !== 3) throw rows.fail(`expected the dimension 2 or 3, but found ${axes}.`);
  const points = new Float64Array(3 * count);
  let base = 0;
  for (let node = 0; node < count; node++) {
    const row = rows.next(1 + axes);
    if (node === 0 && row[0] === 1) base = 1;
    if (row[0] !== base + node) throw rows.fail(`expected node ${base + node}, but found ${row[0]}.`);
    for (let axis = 0; axis < axes; axis++) points[3 * node + axis] = row[1 + axis];
  }
  rows.checkEnd(count);
  return { points, base };
}

/** The programs add the attribute of a region after any others. */
function readCells(rows: Rows, points: Float64Array, base: number): Labels {
  const [count, width = 3, attributes = 0] = rows.header("elements");
  const kinds = kindsOf(width);
  if (kinds.length === 0) throw rows.fail(`expected elements of 3, 4, 6 or 10 nodes, but found ${width}.`);
  const elements = new ElementSet(points.length / 3, base);
  const values = new Float64Array(count);
  let [kind] = kinds;
  for (let cell = 0; cell < count; cell++) {
    const row = rows.next(1 + width + attributes);
    if (cell === 0 && kinds.length > 1)
      kind = likeliestKind(
        kinds,
        row.map((node) => node - base),
        1,
        points,
      );
    elements.add(kind, row, 1, cell, rows.fail);
    if (attributes > 0) values[cell] = row[width + attributes];
  }
  rows.checkEnd(count);
  return { name: rows.scanner.section, elements, values };
}

/** Faces or edges with markers. In a mesh of the second order TetGen lists `edgeNodes` more nodes before the marker. */
function readMarked(rows: Rows, elements: ElementSet, kind: ElementKind, edgeNodes: number): Labels {
  const [count, hasMarkers = 0] = rows.header("entities");
  const values = new Float64Array(count);
  for (let entity = 0; hasMarkers && entity < count; entity++) {
    const row = rows.next(kind.width + 2);
    elements.add(kind, row, 1, entity, rows.fail);
    values[entity] = row[kind.width + 1 + edgeNodes] ?? row[kind.width + 1];
  }
  return { name: rows.scanner.section, elements, values };
}

/** Reads the .node and .ele files of Triangle or TetGen, and the markers of the .face, .edge or .poly file beside them. */
export async function readTriangle(bytes: Uint8Array, { name, companion }: ReaderContext): Promise<MeshInput> {
  const [, stem, given] = /([^/\\]*)\.(node|ele|face|edge|poly)$/i.exec(name ?? "") ?? [];
  if (given === undefined) {
    throw new InputError(
      'The files of Triangle and TetGen are found by name. Give a "name" that ends in .ele or .node.',
    );
  }
  const open = async (extension: string): Promise<Rows | undefined> => {
    if (given.toLowerCase() === extension) return new Rows(bytes, `${stem}.${given}`);
    for (const file of [`${stem}.${extension}`, `${stem}.${extension.toUpperCase()}`]) {
      const content = await companion(file);
      if (content) return new Rows(content, file);
    }
    return undefined;
  };
  const [nodeRows, cellRows] = [await open("node"), await open("ele")];
  if (!nodeRows || !cellRows) throw new InputError(`It needs the file ${stem}.${nodeRows ? "ele" : "node"} beside it.`);
  const { points, base } = readNodes(nodeRows);
  const cells = readCells(cellRows, points, base);
  const isSolid = cells.elements.dimension === 3;
  const isQuadratic = isSolid && cells.elements.groups[0].kind.degree === 2;

  const labels = [cells];
  const add = (rows: Rows | undefined, code: number, edgeNodes: number): void => {
    const elements = new ElementSet(points.length / 3, base);
    if (rows) labels.push(readMarked(rows, elements, fixedKind(code), isQuadratic ? edgeNodes : 0));
  };
  const edges = await open("edge");
  add(edges, 3, 1);
  if (isSolid) add(await open("face"), 5, 3);
  const outline = isSolid || edges ? undefined : await open("poly");
  // An outline with vertices of its own is Triangle's input, whose segments need not be edges.
  if (outline?.header("vertices")[0] === 0) add(outline, 3, 0);
  return meshInput(points, cells.elements, labels);
}
