import type { Scanner } from "../bytes/scanner.js";
import type { Contents, ElementList } from "./contents.js";
import { readBinaryRun, readTextRun } from "./element-runs.js";
import { readBinaryPoints, readTextPoints } from "./node-runs.js";

/** V8 swaps in its best code only between calls, so the runs are short. */
const RUN_LENGTH = 1024;

/** Reads the kinds of number that the MSH format has, as text or in binary. */
export class Fields {
  constructor(
    readonly scanner: Scanner,
    readonly isBinary: boolean,
    /** The bytes of a binary `size`. */
    private readonly sizeBytes = 8,
  ) {}

  /** The next C `int`. */
  int(): number {
    return this.isBinary ? this.scanner.int32() : this.scanner.integer();
  }

  /** The next C `size_t`. */
  size(): number {
    if (!this.isBinary) return this.scanner.integer();
    return this.sizeBytes === 8 ? this.scanner.int64() : this.scanner.int32();
  }

  /** The next C `double`. */
  double(): number {
    return this.isBinary ? this.scanner.float64() : this.scanner.real();
  }

  /** Passes over doubles that we have no use for. Gmsh writes infinite ones in empty bounding boxes. */
  skipDoubles(count: number): void {
    for (let k = 0; k < count; k++) {
      if (this.isBinary) this.scanner.float64();
      else if (this.scanner.word() === "") throw this.scanner.unexpected("a number");
    }
  }

  /** Refuses a count of things, of at least `numbers` numbers each, that the rest of the file cannot hold. */
  checked(count: number, things: string, numbers = 1): number {
    return this.scanner.checked(count, things, numbers * (this.isBinary ? 4 : 2));
  }

  /** In text, refuses more numbers on a line that should be over. Otherwise a wrong count would shift all that follows. */
  endLine(what: string): void {
    if (!this.isBinary && !this.scanner.atLineEnd()) throw this.scanner.unexpected(`the line to end after ${what}`);
  }

  /** Reads a node's coordinates, followed by parameters that we have no use for. */
  readPoint({ coordinates }: Contents, parameters: number): void {
    for (let axis = 0; axis < 3; axis++) {
      const value = this.double();
      if (!Number.isFinite(value)) throw this.scanner.error(`expected a finite coordinate, but found ${value}.`);
      coordinates.push(value);
    }
    this.skipDoubles(parameters);
  }

  /** Reads up to `count` points without parameters, for which there must be room, as `readPlainElements` does elements. */
  readPlainPoints({ coordinates }: Contents, count: number): number {
    if (this.isBinary && !this.scanner.littleEndian) return 0;
    const read = this.isBinary ? readBinaryPoints : readTextPoints;
    const done = read(this.scanner, coordinates.data, coordinates.length, Math.min(count, RUN_LENGTH));
    coordinates.length += 3 * done;
    return done;
  }

  /**
   * Reads up to `count` elements of version 4.1, for which there must be room, as long as nothing about them is
   * unusual or wrong. Tells how many it read.
   */
  readPlainElements({ rowTable }: Contents, { nodes, width }: ElementList, count: number): number {
    if (this.isBinary && (this.sizeBytes !== 8 || !this.scanner.littleEndian)) return 0;
    const read = this.isBinary ? readBinaryRun : readTextRun;
    const length = Math.min(count, RUN_LENGTH);
    const done = read(this.scanner, rowTable, nodes.data, nodes.length, width, length);
    nodes.length += done * width;
    return done;
  }

  /** Reads one element's nodes, whose tags are sizes or ints. */
  readElement(contents: Contents, { nodes, width }: ElementList, tagsAreSizes: boolean): void {
    nodes.reserve(width);
    const { data, length } = nodes;
    nodes.length += width;
    if (!this.isBinary && this.scanner.plainLine(data, length, width)) {
      for (let k = length; k < length + width; k++) data[k] = contents.nodeRow(data[k]);
      return;
    }
    for (let k = length; k < length + width; k++) data[k] = contents.nodeRow(tagsAreSizes ? this.size() : this.int());
    this.endLine("an element's nodes");
  }
}
