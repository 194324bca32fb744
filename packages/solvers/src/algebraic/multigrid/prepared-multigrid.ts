import { type LinearOperator, SparseMatrix } from "@weakform/linalg";
import type { PreparedPreconditioner, SolverContext } from "../api.js";
import { checkOperands, checkUpdate } from "../support/checks.js";
import { isolatedRows } from "../support/inspection.js";
import { type Coarsener, type CycleSettings, Hierarchy } from "./hierarchy.js";

/** Transfers that were derived from a matrix serve until its diagonal has changed unevenly by this factor. */
const MOST_DRIFT = 2;

/** One multigrid cycle, as a preconditioner. */
export interface MultigridCycle extends PreparedPreconditioner {
  /** The unknowns on each level, finest first. */
  readonly levelSizes: readonly number[];
  update(matrix: LinearOperator): void;
  dispose(): void;
}

/** A hierarchy that follows its matrix: an update keeps the transfers for as long as they fit. */
export class PreparedMultigrid implements MultigridCycle {
  readonly rowCount: number;
  readonly columnCount: number;
  private hierarchy: Hierarchy;
  private origin: { blockSize: number; isolated: Int32Array; diagonal: Float64Array } | undefined;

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
    this.hierarchy = new Hierarchy(matrix, context, coarsen, settings);
    this.origin = this.traitsOf(matrix);
  }

  get levelSizes(): readonly number[] {
    return this.hierarchy.sizes;
  }

  get isVariable(): boolean {
    return this.hierarchy.isVariable;
  }

  apply(x: Float64Array, y: Float64Array): void {
    checkOperands(x, y, this.rowCount);
    this.hierarchy.apply(x, y);
  }

  update(matrix: LinearOperator): void {
    checkUpdate(matrix, this.rowCount);
    const { context, settings, hierarchy: stale } = this;
    const traits = this.traitsOf(matrix);
    if (this.resemblesOrigin(traits)) {
      this.hierarchy = new Hierarchy(matrix, context, stale.repeat, settings, stale);
    } else {
      this.hierarchy = new Hierarchy(matrix, context, this.coarsen, settings);
      this.origin = traits;
    }
    stale.dispose();
  }

  dispose(): void {
    this.hierarchy.dispose();
  }

  private traitsOf(matrix: LinearOperator): typeof this.origin {
    if (!(matrix instanceof SparseMatrix)) return undefined;
    const diagonal = this.followsValues ? matrix.diagonal() : new Float64Array(0);
    const isolated = isolatedRows(matrix);
    for (const row of isolated) diagonal[row] = 0;
    return { blockSize: matrix.blockSize, isolated, diagonal };
  }

  private resemblesOrigin(now: typeof this.origin): boolean {
    const { origin } = this;
    if (!origin || !now) return origin === now;
    if (now.blockSize !== origin.blockSize || now.isolated.length !== origin.isolated.length) return false;
    let least = Number.POSITIVE_INFINITY;
    let most = 0;
    for (let row = 0; row < now.diagonal.length; row++) {
      if (origin.diagonal[row] === 0) continue;
      least = Math.min(least, now.diagonal[row] / origin.diagonal[row]);
      most = Math.max(most, now.diagonal[row] / origin.diagonal[row]);
    }
    return most <= MOST_DRIFT * least && now.isolated.every((row, at) => row === origin.isolated[at]);
  }
}
