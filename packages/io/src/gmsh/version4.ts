import { type Contents, keyOf, startRun } from "./contents.js";
import type { Fields } from "./fields.js";
import { readPeriodicText } from "./version2.js";

/** Reads the sections of version 4.1, and of 4.0, whose tags are ints and whose headers are laid out differently. */
export class Version4Reader {
  constructor(
    private readonly fields: Fields,
    private readonly contents: Contents,
    private readonly isFirstRevision: boolean,
  ) {}

  /** Reads `$Entities` or `$PartitionedEntities`, for the physical groups of each. */
  readEntities(isPartitioned: boolean): void {
    const { fields } = this;
    if (isPartitioned) {
      fields.size();
      for (let k = 2 * fields.checked(fields.size(), "ghost entities", 2); k > 0; k--) fields.int();
    }
    const counts = ["points", "curves", "surfaces", "volumes"].map((kind) => fields.checked(fields.size(), kind, 5));
    for (const [dimension, count] of counts.entries()) {
      for (let entity = 0; entity < count; entity++) this.readEntity(dimension, isPartitioned);
    }
  }

  /** Reads `$Nodes`. */
  readNodes(): void {
    const { fields, contents } = this;
    this.readBlocks("nodes", 4, (dimension, _, left) => {
      const parameters = fields.int() === 0 ? 0 : dimension;
      const count = fields.checked(fields.size(), "nodes", 4);
      const firstRow = contents.coordinates.length / 3;
      contents.coordinates.reserve(3 * Math.max(count, left));
      if (!this.isFirstRevision) this.readNodeTags(firstRow, count);
      for (let k = 0; k < count; k++) {
        if (!this.isFirstRevision && parameters === 0) k += fields.readPlainPoints(contents, count - k - 1);
        if (this.isFirstRevision) contents.nameNode(fields.int(), firstRow + k);
        fields.readPoint(contents, parameters);
        fields.endLine("a node's coordinates");
      }
      return count;
    });
  }

  /** Reads `$Elements`. */
  readElements(): void {
    const { fields, contents } = this;
    const tagsAreSizes = !this.isFirstRevision;
    this.readBlocks("elements", 2, (dimension, entity, announced) => {
      const list = contents.listOf(fields.int());
      const count = fields.checked(fields.size(), "elements", list.width + 1);
      // Some writers give every block the same entity, which matters only if that entity has groups.
      if (dimension !== list.dimension && contents.groupsOfEntity.get(keyOf(dimension, entity))?.length) {
        throw fields.scanner.error(`an entity of dimension ${dimension} holds ${list.shape} elements.`);
      }
      startRun(list, dimension === list.dimension ? entity : Number.NaN);
      // The solids come last, and room for them all spares a copy at each block. A number takes two bytes at least.
      const likely = list.dimension === 3 ? Math.min(announced * list.width, fields.scanner.remaining >> 1) : 0;
      list.nodes.reserve(Math.max(count * list.width, list.nodes.length === 0 ? likely : 0));
      for (let left = count; left > 0; left--) {
        if (tagsAreSizes) left -= fields.readPlainElements(contents, list, left - 1);
        this.tag();
        fields.readElement(contents, list, tagsAreSizes);
      }
      return count;
    });
  }

  /** Reads `$Periodic`. */
  readPeriodic(): void {
    const { fields, contents, isFirstRevision } = this;
    if (isFirstRevision && !fields.isBinary) {
      readPeriodicText(fields, contents);
      return;
    }
    const readMap = (length: number): void => {
      const map = Array.from({ length: fields.checked(length, "matrix entries") }, () => fields.double());
      if (length === 16) contents.periodicMaps.push(map);
    };
    for (let links = fields.checked(this.tag(), "periodic links", 4); links > 0; links--) {
      for (let k = 0; k < 3; k++) fields.int();
      let count = fields.size();
      if (!isFirstRevision || count < 0) {
        readMap(isFirstRevision ? 16 : count);
        count = fields.size();
      }
      fields.checked(count, "pairs of nodes", 2);
      for (let k = 0; k < 2 * count; k++) contents.periodicNodes.push(contents.nodeRow(this.tag()));
    }
  }

  private readNodeTags(firstRow: number, count: number): void {
    for (let k = 0; k < count; k++) this.contents.nameNode(this.fields.size(), firstRow + k);
  }

  private tag(): number {
    return this.isFirstRevision ? this.fields.int() : this.fields.size();
  }

  private readInts(things: string): number[] {
    const { fields } = this;
    return Array.from({ length: fields.checked(fields.size(), things) }, () => fields.int());
  }

  private readEntity(dimension: number, isPartitioned: boolean): void {
    const { fields } = this;
    const tag = fields.int();
    let parentDimension = dimension;
    if (isPartitioned) {
      parentDimension = fields.int();
      fields.int();
      this.readInts("partitions");
    }
    fields.skipDoubles(dimension === 0 && !this.isFirstRevision ? 3 : 6);
    // A negative tag puts the entity in the group reversed. A cut between partitions is in none of its parent's groups.
    const groups = this.readInts("physical groups").map(Math.abs);
    this.contents.groupsOfEntity.set(keyOf(dimension, tag), parentDimension === dimension ? groups : []);
    if (dimension > 0) this.readInts("bounding entities");
  }

  /**
   * Reads a section's header, and then each block by a function that says how many things it held.
   * That is told how many of those announced are left.
   */
  private readBlocks(
    things: string,
    numbers: number,
    readBlock: (dimension: number, entity: number, left: number) => number,
  ): void {
    const { fields } = this;
    const blocks = fields.checked(fields.size(), `blocks of ${things}`, 4);
    const announced = fields.checked(fields.size(), things, numbers);
    for (let k = 0; !this.isFirstRevision && k < 2; k++) fields.size();
    let found = 0;
    for (let block = 0; block < blocks; block++) {
      const header = [fields.int(), fields.int()];
      const [dimension, entity] = this.isFirstRevision ? header.reverse() : header;
      if (dimension < 0 || dimension > 3) {
        throw fields.scanner.error(
          `expected a block of ${things} with a dimension from 0 to 3, but found ${dimension}.`,
        );
      }
      found += readBlock(dimension, entity, announced - found);
    }
    if (found !== announced)
      throw fields.scanner.error(`${announced} ${things} are announced, but the blocks hold ${found}.`);
  }
}
