import { InputError, SolveError } from "@weakform/runtime";
import type { LinearSolver } from "../api.js";
import { isolatedRows } from "../support/inspection.js";
import { iterativeSolver } from "./iterative-solver.js";
import type { Iteration, IterativeOptions, KrylovSystem } from "./method.js";
import { estimateSpectrum } from "./spectrum.js";

/** The options of `chebyshev`. */
export interface ChebyshevOptions extends IterativeOptions {
  /**
   * The interval of eigenvalues of the preconditioned matrix on which the error is damped. By default it is
   * estimated: the whole spectrum, or with a fixed number of iterations its upper part, as suits a smoother.
   */
  readonly spectrum?: readonly [number, number];
}

/** Estimates of the largest eigenvalue fall short, and whatever lies beyond the interval is amplified. */
const SAFETY = 1.1;
const SMOOTHED_FROM = 0.15;

/** Chebyshev iteration, for a positive spectrum. With fixed `iterations` it is a linear map, and a good smoother. */
export function chebyshev(options: ChebyshevOptions = {}): LinearSolver {
  const spectrum = options?.spectrum;
  if (spectrum !== undefined && !(spectrum[0] > 0 && spectrum[0] < spectrum[1] && Number.isFinite(spectrum[1]))) {
    throw new InputError(`Expected a spectrum [smallest, largest] with 0 < smallest < largest, but got ${spectrum}.`);
  }
  const prepare = (system: KrylovSystem): Iteration =>
    iteration(system, spectrum ?? estimateBounds(system, options.iterations !== undefined));
  const method = { id: "chebyshev", name: "Chebyshev", extraOptions: ["spectrum"], isStationary: true, prepare };
  return iterativeSolver(method, options);
}

function estimateBounds(system: KrylovSystem, isSmoother: boolean): [number, number] {
  if (isSmoother) {
    const { largest } = estimateSpectrum(system, 12);
    return [SMOOTHED_FROM * largest, SAFETY * largest];
  }
  const { smallest, largest } = estimateSpectrum(system, 100, isolatedRows(system.matrix));
  if (smallest !== undefined) return [smallest / SAFETY, SAFETY * largest];
  throw new SolveError(
    "Chebyshev can estimate the spectrum only for a symmetric positive definite system. Give the option spectrum.",
  );
}

function iteration({ matrix, preconditioner, vectors }: KrylovSystem, spectrum: readonly [number, number]): Iteration {
  const centre = (spectrum[1] + spectrum[0]) / 2;
  const halfWidth = (spectrum[1] - spectrum[0]) / 2;
  const [step, z] = ["step", "z"].map((name) => vectors.vector(name));
  return (x, r, history) => {
    preconditioner.apply(r.view, z.view);
    vectors.scale(step, 1 / centre, z);
    // The ratio of two successive Chebyshev polynomials at centre / halfWidth.
    for (let ratio = halfWidth / centre; ; ) {
      vectors.add(x, 1, step);
      if (history.endUnmeasured()) return;
      matrix.apply(step.view, z.view);
      if (history.record(vectors.addAndNorm(r, -1, z))) return;
      preconditioner.apply(r.view, z.view);
      const next = 1 / ((2 * centre) / halfWidth - ratio);
      vectors.combine(step, next * ratio, step, (2 * next) / halfWidth, z);
      ratio = next;
    }
  };
}
