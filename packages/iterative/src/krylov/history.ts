import { reportProgress, SolveError } from "@weakform/runtime";

/** Why an iteration gave no answer. */
export type ConvergenceFailure =
  "iterations" | "stagnation" | "divergence" | "breakdown" | "indefinite" | "nonsymmetric" | "nan";

/** An iteration gave no answer. Another solver may. */
export class ConvergenceError extends SolveError {
  /** The name of the error's class. */
  override name = "ConvergenceError";

  /** @param residuals The relative residual at the start and after each iteration. */
  constructor(
    message: string,
    /** Why the iteration was given up. */
    readonly reason: ConvergenceFailure,
    /** The relative residual at the start and after each iteration. */
    readonly residuals: readonly number[],
  ) {
    super(message);
  }
}

/** Is told the relative residual at the start, as iteration 0, and after each iteration. */
export type IterationMonitor = (iteration: number, residual: number) => void;

const MOST_GROWTH = 1e12;

let isObserved = true;

/** Does solves that are a check of our own: monitors are not told of them, and no solver remembers them. */
export function unobserved<Result>(work: () => Result): Result {
  return observed(work, false);
}

/** Does solves whose monitor is to be told of them, even within a check. */
export function observed<Result>(work: () => Result, isTold = true): Result {
  const former = isObserved;
  isObserved = isTold;
  try {
    return work();
  } finally {
    isObserved = former;
  }
}

/** The course of one solve. Methods record each iteration in it, and learn from it when to stop. */
export class History {
  readonly residuals: number[] = [];
  /** CG's step lengths α, and the ratios β between them, up to its first restart. */
  readonly lanczos: { steps: number[]; ratios: number[] } = { steps: [], ratios: [] };
  /** The relative residual at which a method hands back control. */
  target = 0;
  readonly isObserved = isObserved;
  private start = 0;

  constructor(
    private readonly description: string,
    /** The norm of the right-hand side. */
    readonly reference: number,
    private readonly limit: number,
    /** Whether nobody will look at the last residual, as in a smoother. */
    private readonly isSilent: boolean,
    private readonly monitor?: IterationMonitor,
  ) {}

  get iterations(): number {
    return this.residuals.length - 1;
  }

  /** Notes the present residual in a new norm, from which growth is then measured. */
  restartAt(norm: number): void {
    this.start = this.iterations;
    this.residuals[this.start] = norm / this.reference;
  }

  /** Ends the last iteration without its residual, if nobody will look at it. Says whether it did. */
  endUnmeasured(): boolean {
    if (!this.isSilent || this.iterations + 1 < this.limit) return false;
    this.residuals.push(Number.NaN);
    return true;
  }

  /** Notes the norm of the residual after an iteration, and says whether to stop. */
  record(norm: number): boolean {
    const residual = norm / this.reference;
    this.residuals.push(residual);
    this.checkFinite(residual);
    if (this.isObserved) this.monitor?.(this.iterations, residual);
    if (!this.isSilent && this.iterations > 0 && this.iterations % 10 === 0) {
      const fraction = Math.min(1, Math.max(0, Math.log(residual) / Math.log(this.target)));
      const detail = `iteration ${this.iterations}, residual ${residual.toExponential(1)}`;
      reportProgress({ task: "Solving", fraction, detail });
    }
    if (residual > MOST_GROWTH * Math.max(1, this.residuals[this.start])) {
      this.fail("divergence", "the residual grows without bound. The matrix may be singular, or not suit the method");
    }
    return residual <= this.target || this.iterations >= this.limit;
  }

  /** Fails on a NaN or an infinity. */
  checkFinite(value: number): void {
    if (Number.isFinite(value)) return;
    this.fail("nan", `it met ${value}. Look for a NaN or an infinity in the matrix and the preconditioner`);
  }

  fail(reason: ConvergenceFailure, cause: string): never {
    const reached = this.residuals.findLast(Number.isFinite)?.toExponential(1) ?? "NaN";
    const state = `after ${this.iterations} iterations, at a relative residual of ${reached}`;
    throw new ConvergenceError(`${this.description} failed ${state}: ${cause}.`, reason, this.residuals);
  }
}
