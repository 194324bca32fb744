import type { LinearOperator } from "@weakform/linalg";
import type { Arena } from "@weakform/runtime";
import { randomStream } from "@weakform/runtime/internal";
import { lanczosSpectrum } from "../krylov/spectrum.js";
import { dotPass, type Floats, floatPass } from "./float-loops.js";

/** A square operator in single precision, whose vectors lie in its own arena. */
export interface FloatOperator {
  readonly arena: Arena;
  readonly operand: Floats;
  readonly result: Floats;
  /** result += A operand. */
  accumulate(): void;
}

const LANCZOS_STEPS = 10;
/** Estimates of the largest eigenvalue fall short, and whatever lies beyond the interval is amplified. */
const SAFETY = 1.1;
/** Rounding hides what is left of a residual below this share of its first energy. */
const EXHAUSTED = 1e-10;

const beginPass = /* @__PURE__ */ floatPass("begin", ["step", "x", "defect", "inverse"], (v, _, gain) => {
  const step = gain.mul(v.inverse).mul(v.defect);
  return { step, x: step };
});
const continuePass = /* @__PURE__ */ floatPass("continue", ["step", "x", "defect", "inverse"], (v, keep, gain) => {
  const step = keep.mul(v.step).add(gain.mul(v.inverse).mul(v.defect));
  return { step, x: v.x.add(step) };
});
const addPass = /* @__PURE__ */ floatPass("add", ["x", "step"], ({ x, step }) => ({ x: x.add(step) }));
const directionPass = /* @__PURE__ */ floatPass("direction", ["step", "x", "defect", "inverse"], (v, ratio, zero) => ({
  step: ratio.mul(v.step).add(v.inverse.mul(v.x)),
  defect: zero,
}));
const descentPass = /* @__PURE__ */ floatPass("descent", ["x", "defect", "inverse"], (v, length) => {
  const x = v.x.sub(length.mul(v.defect));
  return { x, sum: x.mul(v.inverse).mul(x) };
});

/**
 * One level of a cycle, with Chebyshev smoothing on the diagonal. It keeps a solution x and its defect A x − b. Each
 * step that is added to x is the operator's operand, and the defect is its result, so a product keeps the defect up to
 * date and b is never stored. Fixed unknowns stay zero, and their defects mean nothing.
 */
export class FloatLevel {
  readonly vectors: Record<"x" | "step" | "defect" | "inverse", Floats>;
  isFixed: Uint8Array = new Uint8Array(0);
  /** A bound on the eigenvalues of D⁻¹A. */
  private largest: number | undefined;

  constructor(readonly operator: FloatOperator) {
    const { arena, operand: step, result: defect } = operator;
    const [x, inverse] = [0, 1].map(() => arena.allocate(Float32Array, step.length));
    this.vectors = { x, step, defect, inverse };
  }

  /** Takes in the diagonal of a changed operator. It must be positive where the unknowns are not fixed. */
  setDiagonal(diagonal: Float64Array, isFixed: Uint8Array): void {
    const inverse = this.vectors.inverse.view;
    for (let row = 0; row < inverse.length; row++) inverse[row] = isFixed[row] ? 0 : 1 / diagonal[row];
    this.isFixed = isFixed;
    this.largest = undefined;
  }

  /** Estimates the spectrum, as `smooth` needs, and says whether it is finite and positive. That overwrites the vectors. */
  prepareSmoothing(): boolean {
    const { vectors, operator } = this;
    const [residual, inverse, random] = [vectors.x.view, vectors.inverse.view, randomStream(4)];
    for (let row = 0; row < residual.length; row++) {
      residual[row] = inverse[row] > 0 ? (random() - 0.5) / Math.sqrt(inverse[row]) : 0;
    }
    const lanczos: Record<"steps" | "ratios", number[]> = { steps: [], ratios: [] };
    const first = descentPass(vectors, 0);
    for (let energy = first, ratio = 0; lanczos.steps.length < LANCZOS_STEPS && energy > EXHAUSTED * first; ) {
      directionPass(vectors, ratio);
      operator.accumulate();
      const length = energy / dotPass({ x: vectors.step, y: vectors.defect });
      // An operator that is not quite symmetric or definite may end the recurrence early.
      if (!(length > 0 && length < Infinity)) break;
      if (ratio > 0) lanczos.ratios.push(ratio);
      lanczos.steps.push(length);
      const next = descentPass(vectors, length);
      ratio = next / energy;
      energy = next;
    }
    if (first !== 0 && lanczos.steps.length === 0) return false;
    this.largest = first === 0 ? 1 : SAFETY * lanczosSpectrum(lanczos).largest;
    return true;
  }

  /** Adds the step to x. The defect is out of date until the next product. */
  takeStep(): void {
    addPass(this.vectors);
  }

  /**
   * So many steps of Chebyshev's iteration of the fourth kind (Lottes, "Optimal polynomial smoothers for multigrid
   * V-cycles"), which needs no lower end of an interval. The last step is left out of the defect.
   */
  smooth(steps: number, isFromZero: boolean): void {
    const { vectors, largest = Number.NaN } = this;
    (isFromZero ? beginPass : continuePass)(vectors, 0, -4 / (3 * largest));
    for (let k = 1; k < steps; k++) {
      this.operator.accumulate();
      continuePass(vectors, (2 * k - 1) / (2 * k + 3), -(8 * k + 4) / ((2 * k + 3) * largest));
    }
  }

  /** The level as an operator on doubles, for a smoother of the user's. A product leaves x and the defect as they are. */
  asOperator(): LinearOperator {
    const { operator, isFixed, vectors } = this;
    const size = isFixed.length;
    const fixedRows = Int32Array.from(isFixed.keys()).filter((row) => isFixed[row] === 1);
    const defect = new Float32Array(size);
    const apply = (x: Float64Array, y: Float64Array): void => {
      const [operand, result] = [operator.operand.view, operator.result.view];
      defect.set(result);
      result.fill(0);
      operand.set(x);
      for (const row of fixedRows) operand[row] = 0;
      operator.accumulate();
      y.set(result);
      for (const row of fixedRows) y[row] = x[row];
      result.set(defect);
    };
    const diagonal = (): Float64Array => Float64Array.from(vectors.inverse.view, (inverse) => 1 / (inverse || 1));
    return { rowCount: size, columnCount: size, apply, diagonal, fixedRows };
  }
}
