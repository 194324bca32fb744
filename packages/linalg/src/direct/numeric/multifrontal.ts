import { type Arena, reportProgress, SolveError } from "@weakform/runtime";
import { TILE } from "../kernels/layout.js";
import type { AssemblyTree } from "../symbolic/assembly-tree.js";
import { eliminationFlops } from "../symbolic/elimination-tree.js";
import type { Scaling } from "./equilibrate.js";
import type { FactorStore } from "./factor-store.js";
import { FrontStack } from "./front-stack.js";
import { Panel } from "./panel.js";
import { PivotSearch } from "./pivoting.js";
import type { StoredMatrix } from "./stored-matrix.js";

/** A kind of factorisation. */
export type Method = "cholesky" | "ldlt" | "lu";

/** What a numerical factorisation found. */
export interface Outcome {
  entries: number;
  flops: number;
  delayedPivots: number;
  negativePivots: number;
  /** An unknown whose column became zero or, for Cholesky, whose pivot was not positive, which ends the work. */
  breakdown: number | undefined;
}

const FLOPS_PER_REPORT = 2e9;

/** Factorises front by front. A pivot that is unstable in its own front is delayed to the parent. */
export class Multifrontal {
  private readonly fronts: FrontStack;
  private readonly panel: Panel;
  private readonly plan: { readonly frontCount: number; readonly flops: number; readonly sideBytes: number };
  private sides = 1;
  private nextReport = 0;

  constructor(
    matrix: StoredMatrix,
    tree: AssemblyTree,
    arena: Arena,
    private readonly store: FactorStore,
  ) {
    this.plan = { frontCount: tree.frontCount, flops: tree.flops, sideBytes: expectedSideBytes(tree) };
    this.fronts = new FrontStack(matrix, tree, arena);
    this.panel = new Panel(this.fronts.space, store, matrix.size);
  }

  /** Fills the store with the factors of the scaled matrix. With pivoting, no multiplier exceeds `bound`. */
  factorise(method: Method, scaling: Scaling, bound: number): Outcome {
    const { plan, fronts, panel } = this;
    this.sides = method === "lu" ? 2 : 1;
    this.nextReport = FLOPS_PER_REPORT;
    fronts.reset(scaling, this.sides);
    this.store.clear(this.sides * plan.sideBytes);
    const outcome: Outcome = { entries: 0, flops: 0, delayedPivots: 0, negativePivots: 0, breakdown: undefined };
    const search = new PivotSearch(panel, bound);
    for (let front = 0; front < plan.frontCount; front++) {
      fronts.assemble(front, panel);
      if (method !== "cholesky") this.eliminate(search, bound, outcome);
      else if (!this.eliminateDefinite(outcome)) return outcome;
      outcome.delayedPivots += panel.candidates;
      fronts.push(front, panel);
    }
    if (outcome.flops > FLOPS_PER_REPORT) reportProgress({ task: "Factorising", fraction: 1 });
    outcome.breakdown = search.undetermined;
    return outcome;
  }

  /** Returns whether all pivots were positive. */
  private eliminateDefinite(outcome: Outcome): boolean {
    const { panel } = this;
    while (panel.candidates > 0) {
      const end = Math.min(panel.width, panel.candidates);
      panel.takeDiagonalPivots(Infinity, end);
      if (panel.pivots < end) {
        outcome.breakdown = panel.space.integers[(panel.rows >>> 2) + panel.pivots];
        return false;
      }
      this.closePanel(outcome);
    }
    return true;
  }

  /** Takes pivots until none is left, or all that are left have been refused since the last was taken. */
  private eliminate(search: PivotSearch, bound: number, outcome: Outcome): void {
    const { panel } = this;
    // Refused candidates gather at the end, and get another turn when the others have had theirs.
    let refused = 0;
    let leftAtLastTurn = panel.candidates;
    while (panel.pivots < panel.candidates) {
      const left = panel.candidates - panel.pivots;
      if (left <= refused) {
        if (left === leftAtLastTurn) break;
        leftAtLastTurn = left;
        refused = 0;
      }
      const end = Math.min(panel.width, panel.candidates - refused);
      panel.takeDiagonalPivots(bound, end);
      if (panel.pivots < end && !(this.sides === 2 ? search.takeUnsymmetric() : search.takeSymmetric())) {
        panel.swapSymmetric(panel.pivots, panel.candidates - ++refused, panel.pivots);
      }
      // A 2 × 2 pivot may take a panel one past its width.
      if (panel.pivots >= panel.width) this.closePanel(outcome);
    }
    this.closePanel(outcome);
    if (panel.size > 0 && panel.size === panel.candidates) {
      throw new SolveError("The factorisation overflowed. Rescale the problem, so that its entries are nearer to 1.");
    }
  }

  private closePanel(outcome: Outcome): void {
    const { panel, sides } = this;
    const { pivots, size } = panel;
    outcome.entries += sides * pivots * (size - (pivots + 1) / 2) + pivots;
    outcome.flops += sides * eliminationFlops(pivots, size - pivots);
    if (sides === 1) outcome.negativePivots += countNegative(panel.space.doubles, panel.inverses >>> 3, pivots);
    panel.close();
    if (outcome.flops < this.nextReport) return;
    this.nextReport = outcome.flops + FLOPS_PER_REPORT;
    reportProgress({ task: "Factorising", fraction: Math.min(0.99, outcome.flops / (sides * this.plan.flops)) });
  }
}

/** A generous guess at the size of one triangular factor, since memory that stays untouched is free. */
function expectedSideBytes({ frontCount, pivotCounts, starts }: AssemblyTree): number {
  let entries = 0;
  for (let front = 0; front < frontCount; front++) {
    const pivots = pivotCounts[front];
    entries += (pivots + 1) * (starts[front + 1] - starts[front] + 2 * TILE - pivots / 2);
  }
  return 1.25 * 8 * entries;
}

/** The negative eigenvalues of a block diagonal matrix, stored as pairs of diagonal and subdiagonal entries. */
function countNegative(doubles: Float64Array, start: number, pivots: number): number {
  let count = 0;
  for (let at = start; at < start + 2 * pivots; at += 2) {
    const diagonal = doubles[at];
    const subdiagonal = doubles[at + 1];
    if (subdiagonal === 0) {
      if (diagonal < 0) count++;
      continue;
    }
    at += 2;
    if (diagonal * doubles[at] < subdiagonal * subdiagonal) count++;
    else if (diagonal < 0) count += 2;
  }
  return count;
}
