import type { MeshInput } from "@weakform/mesh";
import { cached } from "@weakform/runtime/internal";
import { NUMBER_TYPES } from "../bytes/numbers.js";
import { Scanner } from "../bytes/scanner.js";
import { childrenOf, quoted, type XmlElement, XmlFile } from "../bytes/xml.js";
import { inSpace } from "../listing/element-set.js";
import { meshInput } from "../listing/mesh-input.js";
import type { TagCandidate } from "../listing/tags.js";
import type { ReaderContext } from "../reader-context.js";
import { ArrayReader } from "./array-reader.js";
import { cellLabels, MASK_PREFIX, regionArrays } from "./cell-labels.js";
import { type CellList, vtkElements } from "./cell-list.js";

interface Piece extends CellList {
  readonly points: Float64Array;
  readonly types: Float64Array;
  readonly ends: Float64Array;
  readonly connectivity: Float64Array;
}

/** Raw appended data are not XML, so the parser gets only what comes before them. */
function open(bytes: Uint8Array): { xml: XmlFile; reader: ArrayReader } {
  const scanner = new Scanner(bytes);
  const hasAppended = scanner.seek("<AppendedData") && scanner.seek("_");
  const xml = new XmlFile(bytes.subarray(0, scanner.position), hasAppended ? "</AppendedData></VTKFile>" : "");
  return { xml, reader: new ArrayReader(xml, bytes.subarray(scanner.position + 1), bytes.length) };
}

function arraysIn(parent: XmlElement, section: string): XmlElement[] {
  return childrenOf(parent, section).flatMap((element) => childrenOf(element, "DataArray"));
}

function named(xml: XmlFile, piece: XmlElement, section: string, name: string): XmlElement {
  const found = arraysIn(piece, section).find(({ attributes }) => attributes.Name === name);
  if (!found) throw xml.error(piece, `expected the array "${name}" in <${section}>, but found none.`);
  return found;
}

async function readPiece(xml: XmlFile, reader: ArrayReader, piece: XmlElement): Promise<Piece> {
  const pointArray = xml.child(xml.child(piece, "Points"), "DataArray");
  const axes = xml.count(pointArray, "NumberOfComponents", 3);
  if (axes < 1 || axes > 3) throw xml.error(pointArray, `expected points of 3 components, but found ${axes}.`);
  const points = inSpace(await reader.read(pointArray, axes * xml.count(piece, "NumberOfPoints")), axes);
  const count = xml.count(piece, "NumberOfCells");
  const types = await reader.read(named(xml, piece, "Cells", "types"), count);
  const offsets = named(xml, piece, "Cells", "offsets");
  const ends = await reader.read(offsets, count);
  if (!Number.isInteger(ends[count - 1]))
    throw xml.error(offsets, `expected whole numbers, but found ${ends[count - 1]}.`);
  const connectivity = await reader.read(named(xml, piece, "Cells", "connectivity"), ends[count - 1]);
  return { points, types, ends, connectivity };
}

function concatenate(parts: readonly Float64Array[]): Float64Array {
  if (parts.length === 1) return parts[0];
  const whole = new Float64Array(parts.reduce((length, part) => length + part.length, 0));
  let end = 0;
  for (const part of parts) {
    whole.set(part, end);
    end += part.length;
  }
  return whole;
}

/** Each piece has its own copy of the points that it shares with others. */
function joinPieces(pieces: readonly Piece[]): Piece {
  if (pieces.length === 1) return pieces[0];
  const firstAt = new Map<string, number>();
  let pointCount = 0;
  let nodeCount = 0;
  const renumbered = pieces.map(({ points, ends, connectivity }) => {
    const firstOwn = pointCount;
    const numbers = Int32Array.from({ length: points.length / 3 }, (_, point) => {
      const first = cached(firstAt, points.subarray(3 * point, 3 * point + 3).join(), () => firstOwn + point);
      return first < firstOwn ? first : firstOwn + point;
    });
    const shifted = ends.map((end) => end + nodeCount);
    pointCount += numbers.length;
    nodeCount += connectivity.length;
    return { ends: shifted, connectivity: connectivity.map((point) => numbers[point] ?? -1) };
  });
  return {
    points: concatenate(pieces.map(({ points }) => points)),
    types: concatenate(pieces.map(({ types }) => types)),
    ends: concatenate(renumbered.map(({ ends }) => ends)),
    connectivity: concatenate(renumbered.map(({ connectivity }) => connectivity)),
  };
}

function scalarArrays(xml: XmlFile, piece: XmlElement): TagCandidate[] {
  return arraysIn(piece, "CellData").flatMap((array) => {
    const { Name: name = "", type } = array.attributes;
    const isScalar = xml.count(array, "NumberOfComponents", 1) === 1;
    return isScalar ? { name, isInteger: NUMBER_TYPES.get(type)?.isInteger ?? false } : [];
  });
}

/** Reads an unstructured grid in VTK's XML format. */
export async function readVtu(bytes: Uint8Array, { tags }: ReaderContext): Promise<MeshInput> {
  const { xml, reader } = open(bytes);
  const { root } = xml;
  if (root.attributes.type !== "UnstructuredGrid") {
    throw xml.error(
      root,
      `expected an UnstructuredGrid, but found ${quoted(root.attributes.type)}. Save it as one .vtu file.`,
    );
  }
  const grid = xml.child(root, "UnstructuredGrid");
  const pieceElements = childrenOf(grid, "Piece").filter((piece) => xml.count(piece, "NumberOfCells") > 0);
  if (pieceElements.length === 0) throw xml.error(grid, "expected a <Piece> with some cells, but found none.");
  const pieces: Piece[] = [];
  for (const piece of pieceElements) pieces.push(await readPiece(xml, reader, piece));
  const whole = joinPieces(pieces);
  const elements = vtkElements(whole, whole.points, (cause) => xml.error(xml.child(pieceElements[0], "Cells"), cause));

  const arrays: { name: string; values: Float64Array; tag?: number }[] = [];
  for (const { name } of regionArrays(scalarArrays(xml, pieceElements[0]), tags)) {
    const parts: Float64Array[] = [];
    for (const [index, piece] of pieceElements.entries()) {
      parts.push(await reader.read(named(xml, piece, "CellData", name), pieces[index].types.length));
    }
    const tagArray = arraysIn(grid, "FieldData").find(({ attributes }) => attributes.Name === name);
    const tag = tagArray && name.startsWith(MASK_PREFIX) ? (await reader.read(tagArray, 1))[0] : undefined;
    arrays.push({ name, values: concatenate(parts), tag });
  }
  return meshInput(whole.points, elements, cellLabels(elements, arrays, tags));
}
