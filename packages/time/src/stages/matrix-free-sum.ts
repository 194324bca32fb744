import { type FunctionSpace, MatrixFreeOperator } from "@weakform/assembly";
import type { OperatorWithDiagonal } from "@weakform/assembly/internal";
import { terminalsOf } from "@weakform/forms/internal";
import type { PartialJacobian } from "../equation/partial-jacobian.js";
import { rootsOf, Watch } from "../equation/watch.js";
import type { Coupling, StageSum, Visit } from "./api.js";
import { type StageTerm, stageOperator } from "./stage-operator.js";

/** One part as operators, each of which holds the data of a stage. Stages at which it is the same share one. */
class PartOperators {
  version = 0;
  private readonly watch: Watch;
  private readonly made: MatrixFreeOperator[] = [];
  private latest: MatrixFreeOperator | undefined;

  constructor(
    private readonly part: PartialJacobian,
    space: FunctionSpace,
    private readonly storeFactors: boolean | undefined,
  ) {
    this.watch = new Watch(terminalsOf(rootsOf(part.form)), space.mesh);
  }

  isCurrent(time: number): boolean {
    return this.watch.isUnchanged(time);
  }

  /** The operator of the present levels. Those that `taken` holds are left as they are. */
  at(time: number, taken: readonly StageTerm[]): MatrixFreeOperator {
    if (this.latest && this.isCurrent(time)) return this.latest;
    this.watch.forget();
    this.version++;
    const spare = this.made.find((own) => taken.every(({ operator }) => operator !== own));
    spare?.update({ time });
    const { form, schedule } = this.part;
    this.latest = spare ?? new MatrixFreeOperator(form, { time, schedule, storeFactors: this.storeFactors });
    if (!spare) this.made.push(this.latest);
    this.watch.mark(time);
    return this.latest;
  }

  dispose(): void {
    for (const operator of this.made.splice(0)) operator.dispose();
    this.watch.forget();
  }
}

/** The Jacobian of some stages, applied without being stored. */
export class MatrixFreeSum implements StageSum {
  operator: OperatorWithDiagonal;
  private readonly parts: readonly PartOperators[];

  /** @param levels For each part, the level by which it is the derivative. */
  constructor(
    private readonly space: FunctionSpace,
    parts: readonly PartialJacobian[],
    private readonly levels: readonly number[],
    private readonly count: number,
    storeFactors?: boolean,
  ) {
    this.parts = parts.map((part) => new PartOperators(part, space, storeFactors));
    this.operator = stageOperator([], count, space.dofCount);
  }

  get version(): string {
    return this.parts.map(({ version }) => version).join();
  }

  isCurrent(time: number): boolean {
    return this.parts.every((part) => part.isCurrent(time));
  }

  evaluate({ slopes, mixing }: Coupling, visit: Visit): boolean {
    const terms: StageTerm[] = [];
    for (let stage = 0; stage < this.count; stage++) {
      const time = visit(stage);
      for (const [index, part] of this.parts.entries()) {
        const weights = { mixing: mixing.map((row) => row[stage]), slopes: slopes[this.levels[index]][stage] };
        terms.push({ operator: part.at(time, terms), ...weights });
      }
    }
    this.operator = stageOperator(terms, this.count, this.space.dofCount);
    return new Set(terms.map(({ operator }) => operator)).size === this.parts.length;
  }

  dispose(): void {
    for (const part of this.parts) part.dispose();
  }
}
