import { inPowersOfTwo, scalingByField, withFields } from "@weakform/iterative/internal";
import type { SparseMatrix } from "@weakform/linalg";
import type { Layout } from "./layout.js";

/**
 * Frees a system of its units. PETSc needs that, as its tests of pivots are absolute and its norms weigh all rows alike.
 * All vectors here are given by their owned entries.
 */
export class Scaling {
  /** The factor of each equation, and the unit of each unknown. */
  readonly rows: Float64Array;
  readonly columns: Float64Array;

  constructor(
    private readonly layout: Layout,
    share: SparseMatrix,
  ) {
    const system = withFields(share, layout.fieldStarts, layout.ownership);
    const { rows, columns } = inPowersOfTwo(scalingByField(system));
    [this.rows, this.columns] = [rows, columns].map((sizes) =>
      Float64Array.from(layout.owned, (dof) => 1 / sizes[system.fieldOf[dof]]),
    );
  }

  /** The norm of a load or a residual. */
  loadNorm(load: Float64Array): number {
    const scaled = load.slice();
    for (let k = 0; k < scaled.length; k++) scaled[k] *= this.rows[k];
    return this.layout.norm(scaled);
  }

  /** A solution in the scaled system's units. */
  scaled(solution: Float64Array): Float64Array {
    const scaled = solution.slice();
    for (let k = 0; k < scaled.length; k++) scaled[k] /= this.columns[k];
    return scaled;
  }
}
