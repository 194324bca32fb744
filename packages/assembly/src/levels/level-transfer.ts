import type { Csr } from "@weakform/linalg";
import type { Arena } from "@weakform/runtime";
import { type ArenaArray, copyArrays, evenRanges } from "@weakform/runtime/internal";
import { inRounds } from "../paging/colouring.js";
import { addressOf } from "../paging/kernel-memory.js";
import type { FunctionSpace } from "../spaces/function-space.js";
import type { Leaf } from "../spaces/numbering.js";
import { prolongationMatrix } from "../transfer/interpolation-matrix.js";
import { type Nesting, nestingIn } from "../transfer/nesting.js";
import { needsNoGeometry } from "../transfer/reference-transfer.js";
import { cellInterpolation } from "./node-groups.js";
import { prolongationLoop, restrictionLoop } from "./transfer-kernels.js";

type Floats = ArenaArray<Float32Array>;

const STRETCHES_PER_THREAD = 32;
const GROUPS_PER_CALL = 1024;

/** Interpolation P from a coarser space, and its transpose, in single precision. Fine vectors lie in one arena. */
export interface LevelTransfer {
  /** fine = P coarse. */
  prolong(coarse: Float32Array, fine: Floats): void;
  /** coarse = Pᵀ fine. */
  restrict(fine: Floats, coarse: Float32Array): void;
  /** Marks the coarse unknowns that have a part in any marked fine one. */
  reaching(isMarked: Uint8Array): Uint8Array;
}

/** The transfer between two spaces of the same fields: cell by cell where the cells nest, and otherwise by a matrix. */
export function levelTransfer(arena: Arena, coarse: FunctionSpace, fine: FunctionSpace): LevelTransfer {
  const nesting = coarse.mesh === fine.mesh ? undefined : nestingIn(fine.mesh, coarse.mesh);
  const isAlikeOnAllCells = fine.leaves.every(({ dofMap }, leaf) => {
    const from = coarse.leaves[leaf].dofMap;
    return needsNoGeometry(from, dofMap) && ![...from.transformPatterns, ...dofMap.transformPatterns].some(Boolean);
  });
  return (coarse.mesh === fine.mesh || nesting) && isAlikeOnAllCells
    ? new CellTransfer(arena, coarse, fine, nesting)
    : new MatrixTransfer(prolongationMatrix(coarse, fine, { outside: "nearest" }).toCsr());
}

/** The groups of one field whose coarse cells are of one type, in the arena. */
interface Part {
  readonly coarse: Leaf;
  readonly fine: Leaf;
  readonly width: number;
  readonly tables: Record<"bounds" | "nodes" | "rows", ArenaArray<Int32Array>> & { weights: Floats };
  /** Within a round, no two stretches of groups add to the same coarse node. */
  readonly rounds: readonly (readonly { first: number; end: number }[])[];
}

class CellTransfer implements LevelTransfer {
  private readonly parts: Part[];
  /** A kernel sees one memory, so the coarse vector is copied here. */
  private readonly buffer: Floats;

  constructor(
    private readonly arena: Arena,
    coarse: FunctionSpace,
    fine: FunctionSpace,
    nesting: Nesting | undefined,
  ) {
    this.buffer = arena.allocate(Float32Array, coarse.dofCount);
    this.parts = fine.leaves.flatMap((leaf, index) => {
      const { dofMap } = coarse.leaves[index];
      const { groups, ...found } = cellInterpolation(dofMap, leaf.dofMap, nesting);
      const [rows, weights] = [arena.copy(Int32Array, found.rows), arena.copy(Float32Array, found.weights)];
      return groups.map(({ width, bounds, nodes }) => {
        const stretches = evenRanges(bounds.length / 2, arena.threads * STRETCHES_PER_THREAD);
        const footprint = { leaf: 0, nodeCount: dofMap.nodeCount, nodes, width };
        return {
          coarse: coarse.leaves[index],
          fine: leaf,
          width,
          tables: { rows, weights, bounds: arena.copy(Int32Array, bounds), nodes: arena.copy(Int32Array, nodes) },
          rounds: arena.threads > 1 ? inRounds(stretches, [footprint]) : [stretches],
        };
      });
    });
  }

  prolong(coarse: Float32Array, fine: Floats): void {
    copyArrays([[this.buffer.view, coarse]]);
    for (const part of this.parts) {
      const loop = prolongationLoop(part.width, part.fine.copies);
      loop.run(this.arena, part.tables.bounds.length / 2, this.operands(part, fine), GROUPS_PER_CALL);
    }
  }

  restrict(fine: Floats, coarse: Float32Array): void {
    this.arena.clear(this.buffer);
    for (const part of this.parts) {
      const [loop, operands] = [restrictionLoop(part.width, part.fine.copies), this.operands(part, fine)];
      for (const round of part.rounds) {
        const stretches = round.map((stretch) => ({ ...operands, ...stretch }));
        loop.runParts(this.arena, stretches, GROUPS_PER_CALL);
      }
    }
    copyArrays([[coarse, this.buffer.view]]);
  }

  reaching(isMarked: Uint8Array): Uint8Array {
    const reaches = new Uint8Array(this.buffer.length);
    for (const { coarse, fine, width, tables } of this.parts) {
      const [bounds, nodes, rows, weights] = [
        tables.bounds.view,
        tables.nodes.view,
        tables.rows.view,
        tables.weights.view,
      ];
      const { copies } = fine;
      for (let group = 0; 2 * group < bounds.length; group++) {
        for (let flat = bounds[2 * group] * copies; flat < bounds[2 * group + 1] * copies; flat++) {
          if (isMarked[fine.offset + flat] === 0) continue;
          const row = rows[Math.floor(flat / copies)];
          for (let dof = 0; dof < width; dof++) {
            if (weights[row + dof] !== 0)
              reaches[coarse.offset + nodes[group * width + dof] * copies + (flat % copies)] = 1;
          }
        }
      }
    }
    return reaches;
  }

  private operands(part: Part, fine: Floats): Part["tables"] & Record<"coarse" | "fine", { address: number }> {
    return {
      ...part.tables,
      coarse: { address: addressOf(this.buffer, part.coarse.offset) },
      fine: { address: addressOf(fine, part.fine.offset) },
    };
  }
}

class MatrixTransfer implements LevelTransfer {
  constructor(private readonly matrix: Csr) {}

  prolong(coarse: Float32Array, { view: fine }: Floats): void {
    const { rowStarts, columns, values } = this.matrix;
    for (let row = 0; row < fine.length; row++) {
      let sum = 0;
      for (let entry = rowStarts[row]; entry < rowStarts[row + 1]; entry++)
        sum += values[entry] * coarse[columns[entry]];
      fine[row] = sum;
    }
  }

  restrict({ view: fine }: Floats, coarse: Float32Array): void {
    const { rowStarts, columns, values } = this.matrix;
    coarse.fill(0);
    for (let row = 0; row < fine.length; row++) {
      for (let entry = rowStarts[row]; entry < rowStarts[row + 1]; entry++)
        coarse[columns[entry]] += values[entry] * fine[row];
    }
  }

  reaching(isMarked: Uint8Array): Uint8Array {
    const { rowStarts, columns, values, columnCount } = this.matrix;
    const reaches = new Uint8Array(columnCount);
    for (let row = isMarked.indexOf(1); row >= 0; row = isMarked.indexOf(1, row + 1)) {
      for (let entry = rowStarts[row]; entry < rowStarts[row + 1]; entry++)
        if (values[entry] !== 0) reaches[columns[entry]] = 1;
    }
    return reaches;
  }
}
