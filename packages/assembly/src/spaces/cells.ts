import type { FiniteElement } from "@weakform/elements";
import { DenseMatrix } from "@weakform/linalg";
import type { Mesh, RegionSelector } from "@weakform/mesh";
import { settledSenses } from "@weakform/mesh/internal";
import { cached, checkOptions, flagsAt, range } from "@weakform/runtime/internal";
import type { MappedPoint } from "../geometry/mapped-point.js";
import { PhysicalCell } from "../geometry/physical-cell.js";
import { type FunctionSpace, type Subspace, wholeOf } from "./function-space.js";
import type { DofMap } from "./numbering.js";
import { writeTransform } from "./transforms.js";

/** What the cells of one block share during a loop. */
interface BlockOfCells {
  readonly index: number;
  readonly physical: PhysicalCell;
  /** Per cell of the mesh, on a curve or surface. */
  readonly orientations: Int8Array | undefined;
  readonly identities: Map<DofMap, DenseMatrix>;
}

/** A space, or a part of one, on one cell: what an element loop of your own needs. `cellsOf` gives them. */
export class SpaceCell {
  readonly #space: Subspace;
  readonly #block: BlockOfCells;
  #dofs: Int32Array | undefined;
  #transform: DenseMatrix | undefined;

  /** @internal */
  constructor(
    /** The cell's number in the mesh. */
    readonly index: number,
    space: Subspace,
    block: BlockOfCells,
  ) {
    this.#space = space;
    this.#block = block;
  }

  /**
   * The cell's unknowns, as positions in the `values` of a field of the whole space. Those of a vector or tensor come by
   * [basis function][copy of the element], and those of a mixed space field after field.
   */
  get dofs(): Int32Array {
    this.#dofs ??= this.#findDofs();
    return this.#dofs;
  }

  /** The element on this cell. A mixed space has one for each field: ask `sub(field)`. */
  get element(): FiniteElement {
    return this.#space.onlyLeaf().dofMap.elements[this.#block.index];
  }

  /**
   * The matrix M with (basis of the space on this cell) = M × (basis of the element, mapped to this cell). It has a row for
   * each of the element's dofs and a column for each of its basis functions. For most elements it is the identity.
   */
  get transform(): DenseMatrix {
    this.#transform ??= this.#findTransform();
    return this.#transform;
  }

  /** The map from the reference cell at some of its points, which come by [point][reference axis]. */
  geometry(points: ArrayLike<number>): MappedPoint[] {
    const { physical, orientations } = this.#block;
    return physical.load(this.#placeInBlock).mapPoints(points, orientations?.[this.index] ?? 1);
  }

  /** The same cell for one field of a mixed space, or one row of a vector or tensor, as `space.sub` picks them. */
  sub(part: number | string): SpaceCell {
    return new SpaceCell(this.index, this.#space.sub(part), this.#block);
  }

  get #placeInBlock(): number {
    return this.index - this.#space.whole.mesh.blocks[this.#block.index].offset;
  }

  #findDofs(): Int32Array {
    const { components, whole } = this.#space;
    const dofs: number[] = [];
    for (const [leaf, { dofMap, copies, offset }] of whole.leaves.entries()) {
      // The components of a Piola-mapped value share one copy, and so do the mirrored entries of a symmetric tensor.
      const ownCopies = new Set(components.filter((component) => component.leaf === leaf).map(({ copy }) => copy));
      const { dofCount } = dofMap.elements[this.#block.index];
      const first = this.#placeInBlock * dofCount;
      for (const node of dofMap.cellNodes[this.#block.index].subarray(first, first + dofCount)) {
        for (const copy of ownCopies) dofs.push(offset + node * copies + copy);
      }
    }
    return Int32Array.from(dofs);
  }

  #findTransform(): DenseMatrix {
    const { dofMap } = this.#space.onlyLeaf();
    const { index, identities, physical } = this.#block;
    const { dofCount, basisCount } = dofMap.elements[index];
    if (!dofMap.transformPatterns[index]) return cached(identities, dofMap, () => DenseMatrix.identity(dofCount));
    const matrix = new DenseMatrix(dofCount, basisCount);
    writeTransform(dofMap.elements[index], physical, this.#placeInBlock, matrix.values);
    return matrix;
  }
}

/** Which cells a loop visits. */
export interface CellLoopOptions {
  /** Only these. The default is all. */
  readonly region?: RegionSelector;
}

/**
 * The cells of a space in the order of their numbers, for an element loop of your own. After moving the mesh, call it
 * again. On a distributed mesh these are the rank's own cells, so that the loop adds up the rank's share of a matrix.
 */
export function* cellsOf(space: FunctionSpace | Subspace, options: CellLoopOptions = {}): Generator<SpaceCell, void> {
  checkOptions("cellsOf", options, ["region"]);
  const part = wholeOf(space);
  const { mesh } = part.whole;
  const isVisited = visitedFlags(mesh, options.region);
  const orientations = mesh.dimension < mesh.geometricDimension ? settledSenses(mesh) : undefined;
  for (const [index, block] of mesh.blocks.entries()) {
    const shared = { index, physical: new PhysicalCell(mesh, block), orientations, identities: new Map() };
    for (let cell = block.offset; cell < block.offset + block.count; cell++) {
      if (isVisited[cell] === 1) yield new SpaceCell(cell, part, shared);
    }
  }
}

function visitedFlags(mesh: Mesh, region: RegionSelector | undefined): Uint8Array {
  const { cellCount, dimension, distribution } = mesh;
  const chosen = region === undefined ? Int32Array.from(range(cellCount)) : mesh.select(region, dimension);
  return flagsAt(distribution?.owned(dimension, chosen) ?? chosen, cellCount);
}
