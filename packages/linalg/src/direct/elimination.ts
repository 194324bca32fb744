import { Arena } from "@weakform/runtime";
import type { SparseMatrix } from "../sparse/sparse-matrix.js";
import { Costs } from "./costs.js";
import { FactorStore } from "./numeric/factor-store.js";
import { Multifrontal } from "./numeric/multifrontal.js";
import { type Additions, StoredMatrix } from "./numeric/stored-matrix.js";
import { temporary, withScratch } from "./scratch.js";
import { analyse, type Ordering } from "./symbolic/analyse.js";
import type { AssemblyTree } from "./symbolic/assembly-tree.js";
import { type PaddedPattern, paddedPattern, seemsSymmetric } from "./symbolic/pattern.js";

/** The work is not known before the analysis. With this guess, threads serve matrices of 400,000 entries or more. */
const WORK_PER_ENTRY = 10;

/** How to plan an elimination. */
interface Settings {
  readonly ordering: Ordering | "auto";
  /** The most bytes of the factors that share an arena. */
  readonly segmentBytes: number;
  /** Whether nodes that only zeros couple to the others may be left out of the graph. */
  readonly mayIsolate: boolean;
}

/** All that the factorisations of matrices with one pattern share: the ordering, the fronts and the memory. */
export class Elimination {
  readonly matrix: StoredMatrix;
  readonly store: FactorStore;
  readonly multifrontal: Multifrontal;
  readonly ordering: Ordering;
  readonly costs: Costs;
  private readonly arena: Arena;

  constructor(given: SparseMatrix, additions: Additions, settings: Settings) {
    const { rowCount, columns, values } = given;
    const work = WORK_PER_ENTRY * values.length;
    const arena = new Arena("the fronts of the factorisation", work);
    this.arena = arena;
    this.store = new FactorStore(rowCount, settings.segmentBytes, arena.threads > 1 ? work : 0);
    const scratch = this.store.lend(4 * (10 * columns.length + (64 * rowCount) / given.blockSize));
    const { matrix, multifrontal, ordering, costs } = withScratch(scratch, () => {
      const valueLists = additions.multiple ? [values, additions.multiple.values] : [values];
      const pattern = paddedPattern(given, settings.mayIsolate ? valueLists : []);
      const { tree, ordering } = analyse(pattern, settings.ordering, seemsSymmetric(pattern, values) ? 1 : 2);
      const matrix = new StoredMatrix(given, pattern, ranksOfNodes(pattern, tree), arena);
      const costs = new Costs(tree, rowCount, values.length);
      return { matrix, multifrontal: new Multifrontal(matrix, tree, arena, this.store), ordering, costs };
    });
    this.matrix = matrix;
    this.multifrontal = multifrontal;
    this.ordering = ordering;
    this.costs = costs;
    matrix.update(given, additions);
  }

  dispose(): void {
    this.arena.dispose();
    this.store.dispose();
  }
}

/** Numbers that rise in the order of elimination, except that they put the isolated nodes first. */
function ranksOfNodes({ size, blockSize = 1, isIsolated }: PaddedPattern, tree: AssemblyTree): Int32Array {
  const { frontCount, starts, pivotCounts, unknowns } = tree;
  const ranks = temporary(size);
  for (let front = 0, rank = 0; front < frontCount; front++) {
    for (let at = starts[front]; at < starts[front] + pivotCounts[front]; at += blockSize, rank++) {
      const node = unknowns[at] / blockSize;
      ranks[node] = isIsolated?.[node] ? rank - size : rank;
    }
  }
  return ranks;
}
