import type { MeshInput } from "@weakform/mesh";
import { Scanner } from "../bytes/scanner.js";
import type { ElementSet } from "../listing/element-set.js";
import { meshInput } from "../listing/mesh-input.js";
import type { ReaderContext } from "../reader-context.js";
import { cellLabels, regionArrays } from "./cell-labels.js";
import { vtkElements } from "./cell-list.js";
import { LegacyScanner, type SkippedArray } from "./legacy-scanner.js";

/** The lists of POLYDATA in the order in which cell data count them, with their types of cell. */
const POLY_LISTS = new Map(Object.entries({ VERTICES: 2, LINES: 4, POLYGONS: 7, TRIANGLE_STRIPS: 6 }));
/** The attributes that have a name and a type, with their numbers of components. */
const COMPONENTS = new Map(
  Object.entries({ VECTORS: 3, NORMALS: 3, TENSORS: 9, TENSORS6: 6, GLOBAL_IDS: 1, PEDIGREE_IDS: 1, EDGE_FLAGS: 1 }),
);

interface Lists {
  readonly ends: Float64Array;
  readonly connectivity: Float64Array;
  /** Where they start in the file. */
  readonly position: number;
}

type NamedArray = SkippedArray & { readonly name: string };

class LegacyReader {
  readonly cellArrays: NamedArray[] = [];
  readonly fieldArrays: NamedArray[] = [];
  points?: Float64Array;
  private types?: Float64Array;
  private readonly lists = new Map<string, Lists>();
  private readonly file: LegacyScanner;
  /** The attributes that are being read: how many tuples each has, and where those of one component go. */
  private data: { count?: number; arrays: NamedArray[] } = { arrays: this.fieldArrays };

  constructor(private readonly scanner: Scanner) {
    this.file = new LegacyScanner(scanner);
    this.readHeader();
    while (!scanner.atEnd()) this.readSection();
    scanner.section = "";
  }

  elements(points: Float64Array): ElementSet {
    const { scanner } = this;
    const grid = this.lists.get("CELLS");
    if (grid && !this.types) throw scanner.unexpected("CELL_TYPES");
    if (this.lists.size === 0) throw scanner.unexpected("CELLS");
    const cells = grid && this.types ? { ...grid, types: this.types } : this.polyCells();
    return vtkElements(cells, points, (cause) => {
      [[scanner.section, { position: scanner.position }]] = this.lists;
      return scanner.error(cause);
    });
  }

  private polyCells(): { types: number[]; ends: number[]; connectivity: number[] } {
    const cells = { types: [] as number[], ends: [] as number[], connectivity: [] as number[] };
    for (const [keyword, type] of POLY_LISTS) {
      const { ends = [], connectivity = [] } = this.lists.get(keyword) ?? {};
      for (const end of ends) {
        cells.types.push(type);
        cells.ends.push(cells.connectivity.length + end);
      }
      for (const node of connectivity) cells.connectivity.push(node);
    }
    return cells;
  }

  private readHeader(): void {
    const { scanner, file } = this;
    scanner.atEnd();
    scanner.restOfLine();
    scanner.restOfLine();
    const isBinary = file.accept("BINARY");
    if (!isBinary && !file.accept("ASCII")) throw scanner.unexpected("ASCII or BINARY");
    if (!file.accept("DATASET")) throw scanner.unexpected("DATASET");
    if (!file.accept("UNSTRUCTURED_GRID") && !file.accept("POLYDATA")) {
      throw scanner.unexpected("UNSTRUCTURED_GRID or POLYDATA");
    }
    scanner.isBinary = isBinary;
  }

  private readSection(): void {
    const { scanner, file } = this;
    const start = scanner.position;
    const before = scanner.section;
    const keyword = scanner.word().toUpperCase();
    const cellCount = [...this.lists.values()].reduce((count, { ends }) => count + ends.length, 0);
    const countOfCells = (): number => {
      const count = file.count();
      if (count !== cellCount)
        throw scanner.error(`expected one entry for each of ${cellCount} cells, but found ${count}.`);
      return count;
    };
    scanner.section = keyword;
    if (keyword === "POINTS") this.points = file.numbers(file.count(), 3, scanner.word());
    else if (keyword === "CELLS" || POLY_LISTS.has(keyword)) this.lists.set(keyword, this.readLists());
    else if (keyword === "CELL_TYPES") this.types = file.numbers(countOfCells(), 1, "int");
    else if (keyword === "CELL_DATA") this.data = { count: countOfCells(), arrays: this.cellArrays };
    else if (keyword === "POINT_DATA") this.data = { count: file.count(), arrays: [] };
    else if (keyword === "FIELD") this.readField();
    else if (this.data.count === undefined || !this.readAttribute(keyword, this.data.count)) {
      Object.assign(scanner, { position: start, section: before });
      throw scanner.unexpected("a keyword after as many numbers as were announced");
    }
  }

  /** From version 5 on there are offsets. Before, each cell starts with its number of nodes. */
  private readLists(): Lists {
    const { scanner, file } = this;
    const { position } = scanner;
    const [count, size] = [file.count(), file.count()];
    if (file.accept("OFFSETS")) {
      const offsets = file.numbers(count, 1, scanner.word());
      if (count > 0 && (offsets[0] !== 0 || offsets[count - 1] !== size)) {
        throw scanner.error(`expected offsets from 0 to ${size}, but found ${offsets[0]} to ${offsets[count - 1]}.`);
      }
      if (!file.accept("CONNECTIVITY")) throw scanner.unexpected("CONNECTIVITY");
      return { position, ends: offsets.subarray(1), connectivity: file.numbers(size, 1, scanner.word()) };
    }
    const numbers = file.numbers(size, 1, "int");
    const ends = new Float64Array(Math.min(count, size));
    let [from, to, cell] = [0, 0, 0];
    for (; cell < ends.length && numbers[from] >= 0 && from + numbers[from] < size; cell++) {
      for (let left = numbers[from++]; left > 0; left--) numbers[to++] = numbers[from++];
      ends[cell] = to;
    }
    if (cell === count && from === size) return { position, ends, connectivity: numbers.subarray(0, to) };
    scanner.position = position;
    throw scanner.error(`${count} cells in ${size} numbers are announced, but ${cell} cells take ${from}.`);
  }

  private readField(): void {
    const { scanner, file } = this;
    scanner.word();
    for (let left = scanner.checked(file.count(), "arrays", 8); left > 0; left--) {
      const name = file.name();
      if (name === "NULL_ARRAY") continue;
      const [components, tuples] = [file.count(), file.count()];
      const array = file.skip(tuples, components, scanner.word());
      if (components === 1 && tuples === (this.data.count ?? 1)) this.data.arrays.push({ name, ...array });
    }
  }

  private readAttribute(keyword: string, count: number): boolean {
    const { scanner, file } = this;
    const name = file.name();
    const colourType = scanner.isBinary ? "unsigned_char" : "float";
    const components = COMPONENTS.get(keyword);
    if (components) file.skip(count, components, scanner.word());
    else if (keyword === "COLOR_SCALARS") file.skip(count, file.count(), colourType);
    else if (keyword === "LOOKUP_TABLE") file.skip(file.count(), 4, colourType);
    else if (keyword === "TEXTURE_COORDINATES") file.skip(count, file.count(), scanner.word());
    else if (keyword === "SCALARS") {
      const type = scanner.word();
      const width = scanner.atLineEnd() ? 1 : file.count();
      if (file.accept("LOOKUP_TABLE")) scanner.word();
      const array = file.skip(count, width, type);
      if (width === 1) this.data.arrays.push({ name, ...array });
    } else return false;
    return true;
  }
}

/** Reads an unstructured grid or polygonal data in VTK's legacy format, of any version. */
export function readLegacyVtk(bytes: Uint8Array, { tags }: ReaderContext): MeshInput {
  const scanner = new Scanner(bytes);
  const reader = new LegacyReader(scanner);
  const { points, cellArrays, fieldArrays } = reader;
  if (!points) throw scanner.unexpected("POINTS");
  const elements = reader.elements(points);
  const arrays = regionArrays(cellArrays, tags).map(({ name, read }) => ({
    name,
    values: read(),
    tag: fieldArrays.find((array) => array.name === name)?.read()[0],
  }));
  return meshInput(points, elements, cellLabels(elements, arrays, tags));
}
