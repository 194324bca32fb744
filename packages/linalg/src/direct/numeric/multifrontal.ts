import { type Arena, type ArenaArray, reportProgress, SolveError } from "@weakform/runtime";
import { TILE, triangleBytes } from "../kernels/layout.js";
import type { AssemblyTree } from "../symbolic/assembly-tree.js";
import { eliminationFlops } from "../symbolic/elimination-tree.js";
import type { Scaling } from "./equilibrate.js";
import type { FactorStore } from "./factor-store.js";
import { Panel } from "./panel.js";
import { PivotSearch } from "./pivoting.js";
import type { StoredMatrix } from "./stored-matrix.js";
import { Workspace } from "./workspace.js";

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

/** What a front leaves on the stack: the lists of its delayed rows and columns, and then its triangles. */
interface Contribution {
  readonly address: number;
  readonly size: number;
  readonly delayed: number;
  /** The address of the unknowns of its other rows. */
  readonly border: number;
}

const FLOPS_PER_REPORT = 2e9;
/** Room for what a tile spills past the end of a triangle. */
const SPILL_BYTES = 8 * TILE * TILE;

/** Factorises front by front. A pivot that is unstable in its own front is delayed to the parent. */
export class Multifrontal {
  private readonly tree: Omit<AssemblyTree, "unknowns">;
  private readonly unknowns: ArenaArray<Int32Array>;
  /** The place of each unknown in the present front. */
  private readonly places: ArenaArray<Int32Array>;
  private readonly offsets: ArenaArray<Int32Array>;
  private readonly rowScales: ArenaArray<Float64Array>;
  private readonly columnScales: ArenaArray<Float64Array>;
  private readonly space: Workspace;
  private readonly panel: Panel;
  private readonly stack: Contribution[] = [];
  private top = 0;
  private sides = 1;
  private nextReport = 0;

  constructor(
    private readonly matrix: StoredMatrix,
    { unknowns, ...tree }: AssemblyTree,
    arena: Arena,
    private readonly store: FactorStore,
  ) {
    this.tree = tree;
    this.unknowns = arena.copy(Int32Array, unknowns);
    this.places = arena.allocate(Int32Array, matrix.size);
    this.offsets = arena.allocate(Int32Array, matrix.size);
    this.rowScales = arena.allocate(Float64Array, matrix.size);
    this.columnScales = arena.allocate(Float64Array, matrix.size);
    this.space = new Workspace(arena);
    this.panel = new Panel(this.space, store, matrix.size);
  }

  /** Fills the store with the factors of the scaled matrix. With pivoting, no multiplier exceeds `bound`. */
  factorise(method: Method, scaling: Scaling, bound: number): Outcome {
    const { tree, panel } = this;
    this.rowScales.view.set(scaling.rows);
    this.columnScales.view.set(scaling.columns);
    this.sides = method === "lu" ? 2 : 1;
    this.stack.length = 0;
    this.top = this.space.start;
    this.nextReport = FLOPS_PER_REPORT;
    this.store.clear(this.expectedBytes());
    const outcome: Outcome = { entries: 0, flops: 0, delayedPivots: 0, negativePivots: 0, breakdown: undefined };
    const search = new PivotSearch(panel, bound);
    for (let front = 0; front < tree.frontCount; front++) {
      this.assemble(front);
      if (method !== "cholesky") this.eliminate(search, bound, outcome);
      else if (!this.eliminateDefinite(outcome)) return outcome;
      outcome.delayedPivots += panel.candidates;
      this.push(front);
    }
    if (outcome.flops > FLOPS_PER_REPORT) reportProgress({ task: "Factorising", fraction: 1 });
    outcome.breakdown = search.undetermined;
    return outcome;
  }

  /** A generous guess at the size of the factors, since memory that stays untouched is free. */
  private expectedBytes(): number {
    const { frontCount, pivotCounts, starts } = this.tree;
    let entries = 0;
    for (let front = 0; front < frontCount; front++) {
      const pivots = pivotCounts[front];
      entries += (pivots + 1) * (starts[front + 1] - starts[front] + 2 * TILE - pivots / 2);
    }
    return 1.25 * 8 * this.sides * entries;
  }

  /** Builds a front above the stack, from the matrix and its children. Their delayed pivots come first in it. */
  private assemble(front: number): void {
    const { tree, space, panel, stack, sides } = this;
    const { kernels } = space;
    const firstChild = stack.length - tree.childCounts[front];
    let delayed = 0;
    for (let child = firstChild; child < stack.length; child++) delayed += stack[child].delayed;
    const size = delayed + tree.starts[front + 1] - tree.starts[front];
    const candidates = delayed + tree.pivotCounts[front];
    const listBytes = alignToLine(8 * size);
    const sideBytes = alignToLine(triangleBytes(size) + SPILL_BYTES);
    const rows = this.top;
    const columns = rows + (sides - 1) * listBytes;
    const lower = columns + listBytes;
    const upper = lower + (sides - 1) * sideBytes;
    panel.rows = rows;
    panel.columns = columns;
    panel.lower = lower;
    panel.upper = upper;
    panel.open(size, candidates, upper + sideBytes);

    const { doubles, integers } = space;
    const places = this.places.address;
    const offsets = this.offsets.address;
    const unknowns = (this.unknowns.address >>> 2) + tree.starts[front];
    for (let i = delayed; i < size; i++) {
      integers[(rows >>> 2) + i] = integers[unknowns + i - delayed];
      integers[(columns >>> 2) + i] = integers[unknowns + i - delayed];
    }
    doubles.fill(0, lower >>> 3, (upper + sideBytes) >>> 3);
    const [rowStarts, entryColumns, values, mirrors] = this.matrix.addresses;
    // biome-ignore format: one line for the front and one for the matrix
    kernels.scatterEntries(
      lower, upper, size, rows, delayed, candidates, places,
      rowStarts, entryColumns, values, mirrors, this.rowScales.address, this.columnScales.address,
    );

    let place = 0;
    for (let index = firstChild; index < stack.length; index++) {
      const child = stack[index];
      kernels.locateRows(child.border, child.size, child.delayed, place, places, offsets);
      for (let i = 0; i < child.delayed; i++, place++) {
        integers[(rows >>> 2) + place] = integers[(child.address >>> 2) + 2 * i];
        integers[(columns >>> 2) + place] = integers[(child.address >>> 2) + 2 * i + 1];
      }
      const source = child.address + 8 * child.delayed;
      kernels.extendAdd(source, child.size, lower, size, offsets);
      if (sides === 2) kernels.extendAdd(source + triangleBytes(child.size), child.size, upper, size, offsets);
    }
    kernels.retire(rows, delayed, candidates, places);
    if (firstChild < stack.length) this.top = stack[firstChild].address;
    stack.length = firstChild;
  }

  /** Returns whether all pivots were positive. */
  private eliminateDefinite(outcome: Outcome): boolean {
    const { panel } = this;
    while (panel.candidates > 0) {
      const end = Math.min(panel.width, panel.candidates);
      panel.takeDiagonalPivots(Infinity, end);
      if (panel.pivots < end) {
        outcome.breakdown = this.space.integers[(panel.rows >>> 2) + panel.pivots];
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
    if (sides === 1) outcome.negativePivots += countNegative(this.space.doubles, panel.inverses >>> 3, pivots);
    panel.close();
    if (outcome.flops < this.nextReport) return;
    this.nextReport = outcome.flops + FLOPS_PER_REPORT;
    reportProgress({ task: "Factorising", fraction: Math.min(0.99, outcome.flops / (sides * this.tree.flops)) });
  }

  /** Moves what is left of the front down to the top of the stack. */
  private push(front: number): void {
    const { panel, top: address } = this;
    const { doubles, integers } = this.space;
    const { size, candidates: delayed } = panel;
    if (size === 0) return;
    // The lists wait in an idle buffer, since their target may overlap them.
    const lists = panel.multipliers >>> 2;
    for (let i = 0; i < delayed; i++) {
      integers[lists + 2 * i] = integers[(panel.rows >>> 2) + i];
      integers[lists + 2 * i + 1] = integers[(panel.columns >>> 2) + i];
    }
    const bytes = triangleBytes(size);
    const target = address + 8 * delayed;
    doubles.copyWithin(target >>> 3, panel.lower >>> 3, (panel.lower + bytes) >>> 3);
    if (this.sides === 2) doubles.copyWithin((target + bytes) >>> 3, panel.upper >>> 3, (panel.upper + bytes) >>> 3);
    if (delayed > 0) integers.copyWithin(address >>> 2, lists, lists + 2 * delayed);
    const border = this.unknowns.address + 4 * (this.tree.starts[front] + this.tree.pivotCounts[front]);
    this.stack.push({ address, size, delayed, border });
    this.top = alignToLine(target + this.sides * bytes);
  }
}

function alignToLine(bytes: number): number {
  return 64 * Math.ceil(bytes / 64);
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
