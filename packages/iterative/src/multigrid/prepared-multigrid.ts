import { type LinearOperator, SparseMatrix } from "@weakform/linalg";
import type { PreparedPreconditioner, SolverContext } from "../api.js";
import { checkOperands, checkUpdate } from "../support/checks.js";

import type { Survey } from "../support/survey.js";
import { type Coarsener, type CycleSettings, Hierarchy, type Inspected, inspect } from "./hierarchy.js";

/** Transfers that were derived from a matrix serve until its diagonal has changed unevenly by this factor. */
const MOST_DRIFT = 2;

/** One multigrid cycle, as a preconditioner. */
export interface MultigridCycle extends PreparedPreconditioner {
  /** The unknowns on each level, finest first. */
  readonly levelSizes: readonly number[];
  /** Takes in a matrix with new values. */
  update(matrix: LinearOperator): void;
  /** Lets go of the memory of all levels now. */
  dispose(): void;
}

/** What the transfers were made for. */
interface Traits extends Survey {
  readonly blockSize: number;
}

/** A hierarchy that follows its matrix: an update keeps the transfers for as long as they fit. */
export class PreparedMultigrid implements MultigridCycle {
  readonly rowCount: number;
  readonly columnCount: number;
  private hierarchy: Hierarchy;
  private origin: Traits;

  /** @param followsValues Whether the transfers depend on the values of the matrix. */
  constructor(
    matrix: LinearOperator,
    private readonly context: SolverContext,
    private readonly coarsen: Coarsener,
    private readonly settings: CycleSettings,
    private readonly followsValues: boolean,
  ) {
    this.rowCount = matrix.rowCount;
    this.columnCount = matrix.rowCount;
    const finest = inspect(matrix, context);
    this.hierarchy = new Hierarchy(finest, coarsen, settings);
    this.origin = this.traitsOf(finest);
  }

  get levelSizes(): readonly number[] {
    return this.hierarchy.sizes;
  }

  get isVariable(): boolean {
    return this.hierarchy.isVariable;
  }

  apply(x: Float64Array, y: Float64Array): void {
    checkOperands(x, y, this.rowCount);
    this.hierarchy.apply(1, x, y);
  }

  /** @internal */
  get applyToCopies(): PreparedPreconditioner["applyToCopies"] {
    const { hierarchy } = this;
    return hierarchy.takesCopies ? hierarchy.apply.bind(hierarchy) : undefined;
  }

  update(matrix: LinearOperator): void {
    checkUpdate(matrix, this.rowCount);
    const { context, settings, hierarchy: stale } = this;
    const finest = inspect(matrix, context);
    const traits = this.traitsOf(finest);
    if (this.resemblesOrigin(traits)) {
      this.hierarchy = new Hierarchy(finest, stale.repeat, settings, stale);
    } else {
      this.hierarchy = new Hierarchy(finest, this.coarsen, settings);
      this.origin = traits;
    }
    stale.dispose();
  }

  dispose(): void {
    this.hierarchy.dispose();
  }

  private traitsOf({ matrix, diagonal, isolated }: Inspected): Traits {
    const blockSize = matrix instanceof SparseMatrix ? matrix.blockSize : 1;
    return { blockSize, isolated, diagonal: this.followsValues ? diagonal : new Float64Array(0) };
  }

  private resemblesOrigin({ blockSize, isolated, diagonal }: Traits): boolean {
    const { origin } = this;
    if (blockSize !== origin.blockSize || isolated.length !== origin.isolated.length) return false;
    if (isolated.some((row, at) => row !== origin.isolated[at])) return false;
    let least = Number.POSITIVE_INFINITY;
    let most = 0;
    for (let row = 0, skipped = 0; row < diagonal.length; row++) {
      if (skipped < isolated.length && row === isolated[skipped]) {
        skipped++;
      } else {
        least = Math.min(least, diagonal[row] / origin.diagonal[row]);
        most = Math.max(most, diagonal[row] / origin.diagonal[row]);
      }
    }
    return most <= MOST_DRIFT * least;
  }
}
