import type { FunctionSpace } from "@weakform/assembly";
import { DenseLU, DenseMatrix } from "@weakform/linalg";
import type { BlockMesh } from "@weakform/mesh";
import { type BlockLeaf, blockLeaves } from "./subdomains.js";

const ROUND_OFF = 1e-12;

/** A leaf, where its coarse unknowns start, and the weights of a macro cell's two ends at each point along an axis. */
interface TransferLeaf extends BlockLeaf {
  readonly coarseOffset: number;
  readonly ends: readonly Float64Array[];
}

/**
 * Interpolation from multilinear functions on the macro mesh to a space on the block mesh, and its transpose, without
 * a matrix. Copy c of a leaf at macro vertex n is the coarse unknown `coarseOffset + n * copies + c`.
 */
export class MacroTransfer {
  readonly mesh: BlockMesh;
  readonly leaves: readonly TransferLeaf[];
  readonly coarseSize: number;

  constructor(owner: string, space: FunctionSpace) {
    const leaves = blockLeaves(owner, space);
    this.mesh = space.mesh as BlockMesh;
    let next = 0;
    this.leaves = leaves.map((leaf) => {
      const coarseOffset = next;
      next += this.mesh.macro.vertexCount * leaf.copies;
      return { ...leaf, coarseOffset, ends: [0, 1].map((end) => endWeights(leaf, this.mesh.cellsPerSide, end)) };
    });
    this.coarseSize = next;
  }

  prolong(coarse: Float64Array, fine: Float64Array): void {
    this.transfer(coarse, fine, false);
  }

  restrict(fine: Float64Array, coarse: Float64Array): void {
    coarse.fill(0);
    this.transfer(coarse, fine, true);
  }

  /** Each coarse unknown's entry of a fine vector: that of the fine unknown in the corner of a macro cell. */
  sample(fine: ArrayLike<number>): Float64Array {
    const { blocks, dimension, cellCount } = this.mesh.macro;
    const coarse = new Float64Array(this.coarseSize);
    for (const { lattice, copies, offset, coarseOffset } of this.leaves) {
      const last = lattice.numbering.side - 1;
      for (let cell = 0; cell < cellCount; cell++) {
        lattice.numbering.forEachLine(cell, "owned", (node, stride, count, i, j, l) => {
          for (let corner = 0; corner < 1 << dimension; corner++) {
            const step = (corner & 1) * last - i;
            if (step < 0 || step >= count || j !== ((corner >> 1) & 1) * last || l !== (corner >> 2) * last) continue;
            const first = coarseOffset + blocks[0].vertices[(cell << dimension) + corner] * copies;
            for (let copy = 0; copy < copies; copy++)
              coarse[first + copy] = fine[offset + (node + step * stride) * copies + copy];
          }
        });
      }
    }
    return coarse;
  }

  private transfer(coarse: Float64Array, fine: Float64Array, isTransposed: boolean): void {
    const { blocks, dimension, cellCount } = this.mesh.macro;
    const { vertices } = blocks[0];
    const corners = new Int32Array(1 << dimension);
    for (const { lattice, copies, offset, coarseOffset, ends } of this.leaves) {
      const [low, high] = ends;
      const weightOf = (corner: number, j: number, l: number): number =>
        ends[(corner >> 1) & 1][j] * (dimension === 3 ? ends[corner >> 2][l] : 1);
      const spread = (node: number, stride: number, count: number, i: number, j: number, l: number): void => {
        for (let copy = 0; copy < copies; copy++) {
          let from = 0;
          let to = 0;
          for (let corner = 0; corner < corners.length; corner += 2) {
            const weight = weightOf(corner, j, l);
            from += weight * coarse[corners[corner] + copy];
            to += weight * coarse[corners[corner + 1] + copy];
          }
          for (let at = i, dof = offset + node * copies + copy; at < i + count; at++, dof += stride * copies) {
            fine[dof] = low[at] * from + high[at] * to;
          }
        }
      };
      const collect = (node: number, stride: number, count: number, i: number, j: number, l: number): void => {
        for (let copy = 0; copy < copies; copy++) {
          let from = 0;
          let to = 0;
          for (let at = i, dof = offset + node * copies + copy; at < i + count; at++, dof += stride * copies) {
            from += low[at] * fine[dof];
            to += high[at] * fine[dof];
          }
          for (let corner = 0; corner < corners.length; corner += 2) {
            const weight = weightOf(corner, j, l);
            coarse[corners[corner] + copy] += weight * from;
            coarse[corners[corner + 1] + copy] += weight * to;
          }
        }
      };
      for (let cell = 0; cell < cellCount; cell++) {
        for (let k = 0; k < corners.length; k++) corners[k] = coarseOffset + vertices[(cell << dimension) + k] * copies;
        lattice.numbering.forEachLine(cell, "owned", isTransposed ? collect : spread);
      }
    }
  }
}

/** The unknowns, along one axis of a macro cell, of the linear function that is 1 at `end` and 0 at the other end. */
function endWeights(
  { lattice: { layout, lineDofs }, factor }: BlockLeaf,
  cellsPerSide: number,
  end: number,
): Float64Array {
  const { length } = lineDofs;
  const points = new Float64Array(length).map((_, k) => (k + 0.5) / length);
  const collocation = new DenseLU(new DenseMatrix(length, length, factor.tabulate(points)));
  const weights = new Float64Array(layout.side);
  for (let micro = 0; micro < cellsPerSide; micro++) {
    const unknowns = collocation.solve(points.map((x) => Math.abs(1 - end - (micro + x) / cellsPerSide)));
    for (const [place, dof] of lineDofs.entries()) weights[micro * layout.step + place] = unknowns[dof];
  }
  // Exact zeros keep each coarse function within its own macro cells.
  return weights.map((weight) => (Math.abs(weight) < ROUND_OFF ? 0 : weight));
}
