import type { SparseMatrix } from "@weakform/linalg";
import type { PartialJacobian } from "../equation/partial-jacobian.js";
import { tabulated } from "../schemes/rows.js";
import type { Coupling, StageSum, Visit } from "./api.js";
import { StageMatrix } from "./stage-matrix.js";

/** The Jacobian of some stages as one matrix. */
export class AssembledSum implements StageSum {
  private readonly sum: StageMatrix;

  /** @param levels For each part, the level by which it is the derivative. */
  constructor(
    private readonly parts: readonly PartialJacobian[],
    private readonly levels: readonly number[],
    private readonly count: number,
  ) {
    this.sum = new StageMatrix(
      parts.map(({ matrix }) => matrix),
      count,
    );
  }

  get operator(): SparseMatrix {
    return this.sum.matrix;
  }

  get version(): string {
    return this.parts.map(({ version }) => version).join();
  }

  isCurrent(time: number): boolean {
    return this.parts.every((part) => part.isCurrent(time));
  }

  evaluate({ slopes, mixing }: Coupling, visit: Visit): boolean {
    const { sum, parts, count } = this;
    const pending = parts.map(() => tabulated(count, () => 0));
    let isUniform = true;
    sum.clear();
    for (let stage = 0; stage < count; stage++) {
      const time = visit(stage);
      for (const [index, part] of parts.entries()) {
        if (!part.isCurrent(time)) {
          sum.add(index, pending[index]);
          pending[index] = tabulated(count, () => 0);
          part.assemble(time);
          isUniform &&= stage === 0;
        }
        const own = slopes[this.levels[index]][stage];
        pending[index] = tabulated(count, (i, j) => pending[index][i][j] + mixing[i][stage] * own[j]);
      }
    }
    for (const [index, weights] of pending.entries()) sum.add(index, weights);
    return isUniform;
  }

  dispose(): void {
    this.operator.dispose();
  }
}
