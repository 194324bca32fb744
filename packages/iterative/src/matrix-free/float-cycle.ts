import type { LinearOperator } from "@weakform/linalg";
import type { FloatLevel } from "./float-level.js";
import type { Floats } from "./float-loops.js";

/** Interpolation P from the next coarser level, and its transpose. */
export interface FloatTransfer {
  /** fine = P coarse. */
  prolong(coarse: Float32Array, fine: Floats): void;
  /** coarse = Pᵀ fine. */
  restrict(fine: Floats, coarse: Float32Array): void;
}

/** A level in its place in a cycle. */
export interface Rung {
  readonly level: FloatLevel;
  /** Missing on a last level that is only smoothed. */
  readonly transfer?: FloatTransfer;
  /** The number of Chebyshev steps in a sweep, or another approximate inverse. */
  readonly smoother: number | LinearOperator;
}

/** The level below the last transfer. */
export interface Bottom {
  readonly solver: LinearOperator;
  readonly isFixed: Uint8Array;
}

/** A multigrid cycle in single precision over levels that have no matrices. */
export class FloatCycle {
  private readonly coarse: Float32Array;
  /** By inverse, its operand and its result. */
  private readonly doubles = new Map<LinearOperator, [Float64Array, Float64Array]>();

  /** @param visits How often each coarser level is visited: 1 for a V-cycle, and 2 for a W-cycle. */
  constructor(
    private readonly rungs: readonly Rung[],
    private readonly bottom: Bottom | undefined,
    private readonly sweeps: number,
    private readonly visits: number,
  ) {
    this.coarse = new Float32Array(bottom?.isFixed.length ?? 0);
  }

  /** Takes −b in the finest level's defect, and leaves about A⁻¹ b in its x. */
  run(): void {
    this.visit(0, true);
  }

  private visit(depth: number, isFromZero: boolean): void {
    const rung = this.rungs[depth];
    const { level, transfer } = rung;
    this.smooth(rung, isFromZero);
    if (!transfer) return;
    level.operator.accumulate();
    const below = this.rungs.at(depth + 1)?.level;
    transfer.restrict(level.vectors.defect, below?.vectors.defect.view ?? this.coarse);
    if (below) {
      this.visit(depth + 1, true);
      for (let visit = 1; visit < this.visits; visit++) {
        below.operator.accumulate();
        this.visit(depth + 1, false);
      }
    } else if (this.bottom) {
      this.invert(this.bottom.solver, this.bottom.isFixed, this.coarse, this.coarse);
    }
    transfer.prolong(below?.vectors.x.view ?? this.coarse, level.vectors.step);
    level.takeStep();
    level.operator.accumulate();
    this.smooth(rung, false);
  }

  /** The last step is left out of the defect. */
  private smooth({ level, smoother }: Rung, isFromZero: boolean): void {
    const { x, step, defect } = level.vectors;
    if (typeof smoother === "number") {
      level.smooth(this.sweeps * smoother, isFromZero);
      return;
    }
    if (isFromZero) x.arena.clear(x);
    for (let sweep = 0; sweep < this.sweeps; sweep++) {
      if (sweep > 0) level.operator.accumulate();
      this.invert(smoother, level.isFixed, defect.view, step.view);
      level.takeStep();
    }
  }

  /** Finds the step that an inverse in doubles takes against a defect. */
  private invert(inverse: LinearOperator, isFixed: Uint8Array, defect: Float32Array, step: Float32Array): void {
    const size = isFixed.length;
    const [load, solution] = this.doubles.get(inverse) ?? [new Float64Array(size), new Float64Array(size)];
    this.doubles.set(inverse, [load, solution]);
    for (let row = 0; row < size; row++) load[row] = isFixed[row] ? 0 : -defect[row];
    inverse.apply(load, solution);
    for (let row = 0; row < size; row++) step[row] = isFixed[row] ? 0 : solution[row];
  }
}
