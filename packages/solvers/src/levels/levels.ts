import { type FunctionSpace, field, interpolate, MatrixAssembler, NonFiniteError } from "@weakform/assembly";
import {
  eliminateFixed,
  type LevelTransfer,
  levelTransfer,
  SinglePrecisionOperator,
} from "@weakform/assembly/internal";
import type { Preconditioner, SolverContext } from "@weakform/iterative";
import {
  type Bottom,
  Component,
  type CycleSettings,
  DECLARED,
  FloatCycle,
  FloatLevel,
  isNullVector,
  type Rung,
} from "@weakform/iterative/internal";
import type { SparseMatrix } from "@weakform/linalg";
import { SolveError } from "@weakform/runtime";
import { extended, solverContext } from "../spaces/context.js";
import { LevelForm } from "./level-form.js";
import type { OperatorSource } from "./source.js";

/** How the levels below an operator are made and visited. */
export interface LevelPlan extends Omit<CycleSettings, "coarseSolver"> {
  /** The coarser spaces, finest first. The last is assembled. Without any, the operator is only smoothed. */
  readonly spaces: readonly FunctionSpace[];
  readonly coarseSolver: Preconditioner;
}

/** A level whose form is applied without a matrix. */
interface FreeLevel {
  readonly form: LevelForm;
  readonly operator: SinglePrecisionOperator;
  readonly level: FloatLevel;
  readonly transfer: LevelTransfer | undefined;
  smoother?: Component;
}

/** A lower rule of quadrature serves as long as it changes no entry of the diagonal by more than this factor. */
const MOST_DEVIATION = 2;

/** The Chebyshev steps of a sweep. The diagonal says less of the operator as the degree rises, above all on simplices. */
function chebyshevSteps({ degree, mesh }: FunctionSpace): number {
  return 1 + (mesh.blocks[0].cell.isSimplex ? degree : Math.ceil(degree / 2));
}

/** The levels of multigrid for some forms, each made from the forms themselves. */
export class Levels {
  private readonly free: FreeLevel[] = [];
  private readonly coarse: { form: LevelForm; assembler: MatrixAssembler; solver?: Component } | undefined;

  /** @param isEconomical Whether the levels take short cuts, such as a lower rule of quadrature. */
  constructor(
    source: OperatorSource,
    private readonly plan: LevelPlan,
    private readonly context: SolverContext,
    private readonly isEconomical: boolean,
  ) {
    const spaces = [source.space, ...plan.spaces];
    for (const [depth, space] of spaces.entries()) {
      const form = new LevelForm(source, space);
      const below = spaces.at(depth + 1);
      if (depth > 0 && !below) {
        this.coarse = { form, assembler: new MatrixAssembler(form.form) };
        continue;
      }
      const operator = new SinglePrecisionOperator(form.form, isEconomical);
      const transfer = below && levelTransfer(operator.arena, below, space);
      this.free.push({ form, operator, transfer, level: new FloatLevel(operator) });
    }
  }

  get finest(): FloatLevel {
    return this.free[0].level;
  }

  /**
   * Takes in the present data, with the forms multiplied by `factor`, and gives the cycle. It gives none if a short cut
   * has failed, as when the operator's own diagonal shows that the lower rule misses what the data do within the cells.
   */
  update(source: OperatorSource, factor: number, diagonal: Float64Array): FloatCycle | undefined {
    const { plan, coarse } = this;
    const weights = source.weights.map((weight) => factor * weight);
    const rungs: Rung[] = [];
    let isFixed = source.isConstrained;
    for (const [depth, free] of this.free.entries()) {
      free.form.update(weights);
      const isFaithful = (own: Float64Array): boolean => depth > 0 || isNear(own, factor, diagonal, isFixed);
      if (!this.refresh(free, source.time, isFixed, isFaithful)) return undefined;
      if (!free.level.prepareSmoothing()) {
        if (this.isEconomical) return undefined;
        throw new SolveError(
          "Multigrid without matrices needs a positive definite operator whose coefficients span no more than single " +
            "precision holds. Leave out matrixFree, or use another preconditioner.",
        );
      }
      rungs.push({ ...free, smoother: this.smootherOf(free, depth) });
      isFixed = free.transfer?.reaching(isFixed) ?? isFixed;
    }
    coarse?.form.update(weights);
    return new FloatCycle(rungs, this.bottom(source, isFixed), plan.sweeps, plan.revisitedShare > 1 ? 2 : 1);
  }

  dispose(): void {
    for (const { operator, smoother } of this.free) for (const part of [operator, smoother]) part?.dispose();
    this.coarse?.solver?.dispose();
    this.coarse?.assembler.dispose();
  }

  private refresh(
    { operator, level }: FreeLevel,
    time: number | undefined,
    isFixed: Uint8Array,
    isFaithful: (diagonal: Float64Array) => boolean,
  ): boolean {
    try {
      operator.update({ time });
      return operator.withDiagonal((diagonal) => {
        if (this.isEconomical && !isFaithful(diagonal)) return false;
        // A coarse rule may miss a coefficient altogether. Such unknowns are left to the finer levels.
        for (let row = 0; row < diagonal.length; row++) if (!(diagonal[row] > 0)) isFixed[row] = 1;
        level.setDiagonal(diagonal, isFixed);
        return true;
      });
    } catch (error) {
      // A coefficient may be undefined in the middle of a cell, where the form's own rule has no point.
      if (this.isEconomical && error instanceof NonFiniteError) return false;
      throw error;
    }
  }

  private smootherOf(free: FreeLevel, depth: number): Rung["smoother"] {
    const { level, form } = free;
    const recipe = this.plan.smootherAt(depth);
    if (!recipe) return chebyshevSteps(form.space);
    free.smoother?.update(level.asOperator());
    free.smoother ??= new Component(recipe, level.asOperator(), this.contextOn(form.space));
    return free.smoother;
  }

  private bottom(source: OperatorSource, isFixed: Uint8Array): Bottom | undefined {
    const { coarse } = this;
    if (!coarse) return undefined;
    const { space } = coarse.form;
    const matrix = coarse.assembler.assemble({ time: source.time });
    eliminateFixed(matrix, isFixed);
    coarse.solver?.update(matrix);
    coarse.solver ??= new Component(
      this.plan.coarseSolver,
      matrix,
      extended(this.contextOn(space), { nullSpace: this.nullVectorsOf(matrix, space, source.space) }),
    );
    return { solver: coarse.solver, isFixed };
  }

  private contextOn(space: FunctionSpace): SolverContext {
    // An assembled level finds out for itself whether it is symmetric.
    const { origin } = this.context;
    return extended(solverContext(space), { origin: origin?.restrictedTo(new Int32Array(0)) });
  }

  /** The declared null vectors that a coarse space holds too. */
  private nullVectorsOf(matrix: SparseMatrix, coarse: FunctionSpace, fine: FunctionSpace): Float64Array[] | undefined {
    return this.context.nullSpace
      ?.map((values) => interpolate(coarse, field(fine, { values }), { outside: "nearest" }).values)
      .filter((vector) => isNullVector(matrix, vector, DECLARED));
  }
}

function isNear(own: Float64Array, factor: number, given: Float64Array, isFixed: Uint8Array): boolean {
  for (let row = 0; row < own.length; row++) {
    const ratio = own[row] / (factor * given[row]);
    if (!isFixed[row] && !(ratio < MOST_DEVIATION && ratio > 1 / MOST_DEVIATION)) return false;
  }
  return true;
}
