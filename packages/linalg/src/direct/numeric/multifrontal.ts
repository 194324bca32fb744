import { type Arena, reportProgress, SolveError } from "@weakform/runtime";
import { checkMemory } from "@weakform/runtime/internal";
import { HEADER, sideEntries, WIDEST_PANEL } from "../kernels/layout.js";
import { type Format, PRECISIONS } from "../kernels/precision.js";
import type { AssemblyTree } from "../symbolic/assembly-tree.js";
import { eliminationFlops } from "../symbolic/elimination-tree.js";
import type { Scaling } from "./equilibrate.js";
import type { FactorStore } from "./factor-store.js";
import { FrontStack } from "./front-stack.js";
import { Panel } from "./panel.js";
import { PivotSearch } from "./pivoting.js";
import type { StoredMatrix } from "./stored-matrix.js";
import { Subtrees } from "./subtrees.js";

/** A kind of factorisation. */
export type Method = "cholesky" | "ldlt" | "lu";

/** What a numerical factorisation found. */
export interface Outcome {
  entries: number;
  flops: number;
  delayedPivots: number;
  negativePivots: number;
  /** Whether each pivot was on the diagonal and positive, and was taken in its turn. */
  isDefinite: boolean;
  /** An unknown whose column became zero or, for Cholesky, whose pivot was not positive. */
  breakdown: number | undefined;
}

/** What to compute. */
export interface Task {
  readonly method: Method;
  readonly scaling: Scaling;
  readonly format: Format;
  /** The largest multiplier that pivoting allows. */
  readonly bound: number;
  /**
   * For LDLᵀ: whether the matrix is likely to be positive definite. Positive pivots then need no bound, as in Cholesky's
   * method. The work starts again only if one has passed the bound and the matrix turns out to be indefinite.
   */
  readonly mayBeDefinite?: boolean;
  /** Set if only the signs of the pivots are wanted, so that the factors need not be stored. */
  readonly isCounting?: boolean;
}

const FLOPS_PER_REPORT = 2e9;

/** Factorises front by front. A pivot that is unstable in its own front is delayed to the parent. */
export class Multifrontal {
  private readonly fronts: FrontStack;
  private readonly panel: Panel;
  private readonly subtrees: Subtrees | undefined;
  private readonly plan: Omit<AssemblyTree, "unknowns">;
  private readonly sideEntries: number;
  private sides = 1;
  private checkedBytes = 0;
  private nextReport = 0;
  private hasPassedBound = false;

  constructor(
    matrix: StoredMatrix,
    tree: AssemblyTree,
    arena: Arena,
    private readonly store: FactorStore,
  ) {
    const { frontCount, childCounts, pivotCounts, starts, flops } = tree;
    const plan = { frontCount, childCounts, pivotCounts, starts, flops };
    this.plan = plan;
    this.sideEntries = expectedSideEntries(tree);
    this.subtrees = arena.threads > 1 ? new Subtrees(plan, matrix.size, arena) : undefined;
    this.fronts = new FrontStack(matrix, plan, tree.unknowns, arena);
    this.panel = new Panel(this.fronts.space, matrix.size);
  }

  /** Fills the store with the factors of the scaled matrix. A breakdown ends the work of Cholesky's method, or in floats. */
  factorise(task: Task): Outcome {
    const { plan, fronts, panel } = this;
    const { method, format, bound } = task;
    this.reset(task);
    const outcome: Outcome = {
      entries: 0,
      flops: 0,
      delayedPivots: 0,
      negativePivots: 0,
      isDefinite: method !== "lu",
      breakdown: undefined,
    };
    const search = new PivotSearch(panel, bound);
    for (let front = this.harvest(0, outcome); front < plan.frontCount; front = this.harvest(front + 1, outcome)) {
      fronts.assemble(front, panel);
      if (front === plan.frontCount - 1 && !task.isCounting) {
        fronts.settle(panel);
        // A whole square is more than the records of a triangle can take.
        const entries = this.sides * (panel.size + WIDEST_PANEL) ** 2;
        this.store.finishIn(panel.space, panel.end, PRECISIONS[format.stored].bytes * entries);
      }
      if (method !== "cholesky") this.eliminate(search, task, outcome);
      else if (!this.eliminateDefinite(outcome)) return outcome;
      if (this.hasPassedBound && !outcome.isDefinite) break;
      if (format.working === "f32" && search.undetermined !== undefined) break;
      outcome.delayedPivots += panel.candidates;
      fronts.push(front, panel);
    }
    if (this.hasPassedBound && !outcome.isDefinite) return this.factorise({ ...task, mayBeDefinite: false });
    if (outcome.flops > FLOPS_PER_REPORT) reportProgress({ task: "Factorising", fraction: 1 });
    outcome.breakdown = search.undetermined;
    return outcome;
  }

  private reset({ method, scaling, format, bound, isCounting }: Task): void {
    this.sides = method === "lu" ? 2 : 1;
    const bytes = isCounting ? 0 : this.sides * this.sideEntries * PRECISIONS[format.stored].bytes;
    if (bytes > this.checkedBytes)
      checkMemory("the factorisation", bytes, "Use an iterative solver, or a coarser mesh.");
    this.checkedBytes = Math.max(this.checkedBytes, bytes);
    this.nextReport = FLOPS_PER_REPORT;
    this.hasPassedBound = false;
    this.panel.store = isCounting ? undefined : this.store;
    this.fronts.space.use(format);
    this.fronts.reset({ rows: scaling.signedRows, columns: scaling.columns }, this.sides);
    this.subtrees?.reset(this.sides, method === "cholesky" ? Infinity : bound, format);
    this.store.clear(bytes, format.stored);
  }

  /** Takes over what threads have done from this front on, and returns the first front that is still to do. */
  private harvest(first: number, outcome: Outcome): number {
    const { plan, fronts } = this;
    for (let front = first; ; ) {
      const harvest = this.subtrees?.harvest(front, fronts);
      if (!harvest) return front;
      const { space } = fronts;
      for (const record of harvest.records) {
        this.panel.store?.append(space, record);
        this.countSigns(record + HEADER.end, space.integers[(record + HEADER.pivots) >>> 2], outcome);
      }
      for (; front < harvest.nextFront; front++) {
        this.countWork(plan.pivotCounts[front], plan.starts[front + 1] - plan.starts[front], outcome);
      }
    }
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
  private eliminate(search: PivotSearch, { bound, mayBeDefinite }: Task, outcome: Outcome): void {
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
      if (panel.pivots < end && mayBeDefinite && outcome.isDefinite && search.takePositive()) {
        this.hasPassedBound = true;
      } else if (panel.pivots < end) {
        outcome.isDefinite = false;
        const isTaken = this.sides === 2 ? search.takeUnsymmetric() : search.takeSymmetric();
        if (!isTaken) panel.swapSymmetric(panel.pivots, panel.candidates - ++refused, panel.pivots);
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
    const { panel } = this;
    const { pivots, size } = panel;
    this.countSigns(panel.inverses, pivots, outcome);
    panel.close();
    this.countWork(pivots, size, outcome);
  }

  private countSigns(inverses: number, pivots: number, outcome: Outcome): void {
    if (this.sides === 1) outcome.negativePivots += countNegative(this.panel.space.doubles, inverses >>> 3, pivots);
    if (outcome.negativePivots > 0) outcome.isDefinite = false;
  }

  private countWork(pivots: number, size: number, outcome: Outcome): void {
    const { sides } = this;
    outcome.entries += sides * pivots * (size - (pivots + 1) / 2) + pivots;
    outcome.flops += sides * eliminationFlops(pivots, size - pivots);
    if (outcome.flops < this.nextReport) return;
    this.nextReport = outcome.flops + FLOPS_PER_REPORT;
    reportProgress({ task: "Factorising", fraction: Math.min(0.99, outcome.flops / (sides * this.plan.flops)) });
  }
}

/** A generous guess at the numbers in one triangular factor, since memory that stays untouched is free. */
function expectedSideEntries({ frontCount, pivotCounts, starts }: AssemblyTree): number {
  let entries = 0;
  for (let front = 0; front < frontCount; front++) {
    entries += sideEntries(pivotCounts[front], starts[front + 1] - starts[front]);
  }
  return 1.25 * entries;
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
