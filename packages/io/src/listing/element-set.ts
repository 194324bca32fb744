import { referenceCell } from "@weakform/elements";
import type { InputError } from "@weakform/runtime";
import { GrowingArray } from "../bytes/growing-array.js";
import type { ElementKind } from "./kind.js";

/** Makes an error for a cause, at the place that is being read. */
export type Failure = (cause: string) => InputError;

/** Elements of one type and degree. */
export interface ElementGroup {
  readonly kind: ElementKind;
  readonly dimension: number;
  /** By [element][point of the `lattice`]. A point that the file does not give holds 0. */
  readonly nodes: GrowingArray<Int32Array>;
  /** Each element's place in the file's own order, by which its tags are found. */
  readonly rows: GrowingArray<Int32Array>;
}

/** The elements that a file lists, of any dimension, gathered by kind. */
export class ElementSet {
  readonly groups: ElementGroup[] = [];
  private latest?: ElementGroup;

  constructor(
    private readonly nodeCount: number,
    /** The file's number for its first node. */
    private readonly base = 0,
  ) {}

  /** The highest dimension of any element, or -1. */
  get dimension(): number {
    return Math.max(-1, ...this.groups.map(({ dimension }) => dimension));
  }

  /** Adds the element whose nodes start at `start`. */
  add(kind: ElementKind, source: ArrayLike<number>, start: number, row: number, fail: Failure): void {
    const { nodes, rows } = this.groupOf(kind);
    const { positions } = kind;
    nodes.reserve(positions.length);
    for (let k = 0; k < positions.length; k++) {
      const node = positions[k] < 0 ? 0 : source[start + positions[k]] - this.base;
      if (!(node >= 0 && node < this.nodeCount) || (node | 0) !== node) {
        const range = `${this.base} to ${this.base + this.nodeCount - 1}`;
        throw fail(`a ${kind.type} has node ${node + this.base}, but the nodes are numbered from ${range}.`);
      }
      nodes.data[nodes.length++] = node;
    }
    rows.push(row);
  }

  private groupOf(kind: ElementKind): ElementGroup {
    if (this.latest?.kind === kind) return this.latest;
    this.latest = this.groups.find((group) => group.kind === kind);
    if (this.latest) return this.latest;
    const { dimension } = referenceCell(kind.type);
    this.latest = { kind, dimension, nodes: new GrowingArray(Int32Array), rows: new GrowingArray(Int32Array) };
    this.groups.push(this.latest);
    return this.latest;
  }
}

/** The corner nodes of some of a group's elements, by [element][vertex]. */
export function cornersOf({ kind, nodes }: ElementGroup, elements: Int32Array): Int32Array {
  const size = referenceCell(kind.type).vertices.length;
  const width = kind.positions.length;
  const corners = new Int32Array(elements.length * size);
  for (let element = 0; element < elements.length; element++) {
    for (let k = 0; k < size; k++) corners[element * size + k] = nodes.data[elements[element] * width + k];
  }
  return corners;
}

/** Points of up to three axes, with three. */
export function inSpace(points: Float64Array, axes: number): Float64Array {
  if (axes === 3) return points;
  const coordinates = new Float64Array((3 * points.length) / axes);
  for (let k = 0; k < points.length; k++) coordinates[3 * Math.floor(k / axes) + (k % axes)] = points[k];
  return coordinates;
}
