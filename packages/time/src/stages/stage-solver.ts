import { addScaled } from "@weakform/linalg/internal";
import { cached } from "@weakform/runtime/internal";
import type { Limits } from "../equation/limits.js";
import { type Sum, term, ZERO } from "../sums.js";
import { combination } from "../vectors.js";
import type { Coupling, Setting, Stages, Task } from "./api.js";
import { StageSystem } from "./stage-system.js";

/** All the systems that a stepper solves. Stages that have one matrix share a system, and so its factors. */
export class StageSolver {
  private readonly systems = new Map<string, StageSystem>();
  /** The iterations of systems that are gone. */
  private readonly released = [0, 0];
  private latest: StageSystem | undefined;

  constructor(
    readonly setting: Setting,
    readonly limits: Limits | undefined,
  ) {}

  /** The iterations so far, of Newton's method and of the linear solvers. */
  get iterations(): [number, number] {
    const all = [...this.systems.values()];
    return [
      all.reduce((sum, { newtonIterations }) => sum + newtonIterations, this.released[0]),
      all.reduce((sum, { linearIterations }) => sum + linearIterations, this.released[1]),
    ];
  }

  /** The linear solver of the last stages, in words. */
  get description(): string {
    return this.latest?.description ?? "no solver";
  }

  /** The system that goes by a name. */
  system(name: string, coupling: Coupling): StageSystem {
    this.latest = cached(this.systems, name, () => new StageSystem(this.setting, this.taskOf(coupling), this.limits));
    return this.latest;
  }

  /** The inverse of the residual's derivative by its highest level, where the lower ones are given. */
  massInverse(time: number, lower: readonly Sum[]): (load: Float64Array) => Float64Array {
    const slopes = [...lower.map(() => [[0]]), [[1]]];
    const origin = this.setting.equation.unknown.values;
    const stages = { slopes, mixing: [[1]], times: [time], known: [[...lower, ZERO]], origin, boundary: [ZERO] };
    return this.system("mass", stages).inverse(stages);
  }

  /** Sets the algebraic fields of a solution to those that meet their equations, and their conditions, at a time. */
  complete(time: number, value: Float64Array): void {
    const { boundary, equation } = this.setting;
    const gap = combination(boundary.at(time).values, [-1], [value]);
    const isDifferential = equation.differentialMask();
    for (let k = 0; k < gap.length; k++) if (isDifferential[k]) gap[k] = 0;
    const stages = this.algebraicStages(time, value, term(gap));
    addScaled(value, 1, this.algebraicSystem().solve(stages)[0]);
  }

  /** The inverse of the algebraic equations' derivative by their own fields, at a solution. */
  algebraicInverse(time: number, value: Float64Array): (load: Float64Array) => Float64Array {
    return this.algebraicSystem().inverse(this.algebraicStages(time, value, ZERO));
  }

  /** Lets go of the matrix and the solver of a system that has done its work. */
  release(name: string): void {
    const system = this.systems.get(name);
    if (!system) return;
    this.released[0] += system.newtonIterations;
    this.released[1] += system.linearIterations;
    system.dispose();
    this.systems.delete(name);
  }

  dispose(): void {
    for (const name of this.systems.keys()) this.release(name);
  }

  private taskOf({ slopes, mixing, frozen, residual = this.setting.equation.residual }: Coupling): Task {
    const { equation } = this.setting;
    const entered = [...slopes.keys()].filter((level) => slopes[level].flat().some(Boolean));
    const isImplicit = entered.includes(0);
    return {
      kind: isImplicit ? "implicit" : "rates",
      residual,
      levels: entered.filter((level) => residual.jacobians[level]),
      count: mixing.length,
      frozen: frozen ?? (!isImplicit && equation.lowerOrderMask().includes(1) ? equation.lowerOrderMask() : undefined),
      isLinear: residual.isLinearIn(entered) && !(isImplicit && this.limits),
    };
  }

  private algebraicSystem(): StageSystem {
    return cached(this.systems, "algebraic", () => {
      const { algebraic: residual, differentialMask } = this.setting.equation;
      const task = { residual, levels: [0], count: 1, frozen: differentialMask(), isLinear: residual.isLinearIn([0]) };
      return new StageSystem(this.setting, { kind: "algebraic", ...task }, undefined);
    });
  }

  private algebraicStages(time: number, origin: Float64Array, boundary: Sum): Stages {
    return { slopes: [[[1]]], mixing: [[1]], times: [time], known: [[term(origin)]], origin, boundary: [boundary] };
  }
}
