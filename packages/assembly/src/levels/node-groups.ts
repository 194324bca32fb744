import { cached } from "@weakform/runtime/internal";
import type { DofMap } from "../spaces/numbering.js";
import { blockIndexOf } from "../transfer/basis.js";
import type { Nesting } from "../transfer/nesting.js";
import { ownersOf } from "../transfer/owners.js";
import { localMatrix } from "../transfer/reference-transfer.js";
import { LANES } from "./transfer-kernels.js";

/** Runs of fine nodes that each take their values from one coarse cell of `width` nodes. */
export interface NodeGroups {
  readonly width: number;
  /** Each group's first fine node, and the one after its last. */
  readonly bounds: Int32Array;
  /** By [group][dof], the coarse nodes. */
  readonly nodes: Int32Array;
}

/** Interpolation between two elements, without a matrix of the whole mesh. */
export interface CellInterpolation {
  /** By block of the coarse mesh. */
  readonly groups: readonly NodeGroups[];
  /** The local matrices, one for each way in which a fine cell lies in a coarse one. */
  readonly weights: Float32Array;
  /** By fine node, where its row starts in `weights`. */
  readonly rows: Int32Array;
}

/** Finds how each fine node is interpolated. Without a nesting the meshes are the same. */
export function cellInterpolation(coarse: DofMap, fine: DofMap, nesting: Nesting | undefined): CellInterpolation {
  const { cells, dofs } = ownersOf(fine);
  const weights: number[] = [];
  const matrices = new Map<number, number>();
  const strides = coarse.elements.map(({ dofCount }) => LANES * Math.ceil(dofCount / LANES));
  function matrixStart(block: number, coarseBlock: number, placement: number): number {
    return cached(matrices, (placement * strides.length + coarseBlock) * fine.elements.length + block, () => {
      const vertices = nesting?.referenceVertices[placement];
      const local = localMatrix(coarse.elements[coarseBlock], fine.elements[block], vertices);
      const start = weights.length;
      for (let row = 0; row < local.rowCount; row++) {
        for (let dof = 0; dof < strides[coarseBlock]; dof++)
          weights.push(dof < local.columnCount ? local.get(row, dof) : 0);
      }
      return start;
    });
  }

  const runs = coarse.elements.map(() => ({ bounds: [] as number[], holders: [] as number[] }));
  // Each node's cell is read before its row takes that place.
  const rows = cells;
  for (let node = 0, formerHolder = -1; node < fine.nodeCount; ) {
    const cell = cells[node];
    const holder = nesting ? nesting.cells[cell] : cell;
    const block = blockIndexOf(coarse.mesh, holder);
    const start = matrixStart(blockIndexOf(fine.mesh, cell), block, nesting ? nesting.placements[cell] : 0);
    const { bounds, holders } = runs[block];
    if (holder !== formerHolder) {
      bounds.push(node, node);
      holders.push(holder - coarse.mesh.blocks[block].offset);
    }
    for (; node < fine.nodeCount && cells[node] === cell; node++) rows[node] = start + dofs[node] * strides[block];
    bounds[bounds.length - 1] = node;
    formerHolder = holder;
  }
  const groups = runs.map(({ bounds, holders }, block) => {
    const [width, table] = [coarse.elements[block].dofCount, coarse.cellNodes[block]];
    const nodes = new Int32Array(holders.length * width);
    for (let group = 0; group < holders.length; group++) {
      for (let dof = 0; dof < width; dof++) nodes[group * width + dof] = table[holders[group] * width + dof];
    }
    return { width, bounds: Int32Array.from(bounds), nodes };
  });
  return { groups, weights: Float32Array.from(weights), rows };
}
