import { referenceCell } from "@weakform/elements";
import { GrowingArray } from "../bytes/growing-array.js";
import type { Scanner } from "../bytes/scanner.js";
import { type ElementType, elementType, refusal } from "./element-types.js";
import { gmshPoints } from "./node-order.js";

/** A run of consecutive elements of a list that share their physical groups. */
export interface ElementRun {
  readonly start: number;
  /** The elementary entity that has the groups (version 4), or else the one group itself (version 2). */
  readonly owner: number;
}

/** A file's elements of one type. */
export interface ElementList extends ElementType {
  readonly dimension: number;
  readonly width: number;
  /** By [element][node in Gmsh's order], rows of the coordinates. */
  readonly nodes: GrowingArray<Int32Array>;
  readonly runs: ElementRun[];
}

/** The key of a physical group or an elementary entity. */
export const keyOf = (dimension: number, tag: number): string => `${dimension} ${tag}`;

/** What has been read from a Gmsh file, of any version. */
export class Contents {
  /** Three per node. */
  readonly coordinates = new GrowingArray(Float64Array);
  readonly elements = new Map<number, ElementList>();
  readonly groupNames = new Map<string, string>();
  readonly groupsOfEntity = new Map<string, number[]>();
  /** Pairs of rows of the coordinates. */
  readonly periodicNodes = new GrowingArray(Int32Array);
  /** The maps of the periodic links, as 4 × 4 matrices by rows. */
  readonly periodicMaps: number[][] = [];
  /** One more than the row of each low tag. It grows with the file's size alone, whatever tags the file names. */
  private readonly denseRows = new GrowingArray(Int32Array);
  private readonly sparseRows = new Map<number, number>();
  private readonly denseLimit: number;

  constructor(private readonly scanner: Scanner) {
    this.denseLimit = scanner.bytes.length >>> 2;
  }

  /** Says that a row of the coordinates is the node with a tag. */
  nameNode(tag: number, row: number): void {
    if (this.findNode(tag) >= 0) throw this.scanner.error(`node ${tag} is defined twice.`);
    if (tag < 0 || tag >= this.denseLimit) {
      this.sparseRows.set(tag, row);
      return;
    }
    this.denseRows.reserve(tag + 1);
    this.denseRows.data[tag] = row + 1;
  }

  /** The row of the node with a tag. */
  nodeRow(tag: number): number {
    const row = this.findNode(tag);
    if (row < 0) throw this.scanner.error(`node ${tag} is used here, but no $Nodes section before this defines it.`);
    return row;
  }

  /** By tag, one more than a node's row, or 0. It lacks tags that are very high. */
  get rowTable(): Int32Array {
    return this.denseRows.data;
  }

  /** The list of the elements of one of Gmsh's types. */
  listOf(typeNumber: number): ElementList {
    let list = this.elements.get(typeNumber);
    if (list) return list;
    const type = elementType(typeNumber);
    if (!type) throw this.scanner.error(refusal(typeNumber));
    const { dimension } = referenceCell(type.shape);
    list = { ...type, dimension, width: gmshPoints(type).length, nodes: new GrowingArray(Int32Array), runs: [] };
    this.elements.set(typeNumber, list);
    return list;
  }

  private findNode(tag: number): number {
    if (tag < 0 || tag >= this.denseLimit) return this.sparseRows.get(tag) ?? -1;
    const { data } = this.denseRows;
    return tag < data.length ? data[tag] - 1 : -1;
  }
}

/** Says that the next elements of a list belong to `owner`. */
export function startRun({ runs, nodes, width }: ElementList, owner: number): void {
  if (runs.length === 0 || runs[runs.length - 1].owner !== owner) runs.push({ start: nodes.length / width, owner });
}
