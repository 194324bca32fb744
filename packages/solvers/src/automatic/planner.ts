import type { FunctionSpace } from "@weakform/assembly";
import { joinedSpace } from "@weakform/assembly/internal";
import type { SolverContext } from "@weakform/iterative";
import type { SparseMatrix } from "@weakform/linalg";
import { WeakformError } from "@weakform/runtime";
import { cached, range } from "@weakform/runtime/internal";
import { extended, solverContext } from "../spaces/context.js";
import { originOf } from "../spaces/origin.js";
import { fieldNamesOf, leavesOf } from "../spaces/parts.js";
import { Coefficients, sampleOf } from "./coefficients.js";
import { type CoefficientReader, describeOperator, guessOperator, type OperatorDescription } from "./description.js";
import type { Signs } from "./signs.js";
import { inTurn, type Method, methodFor } from "./table.js";

/** Finds the method for each matrix of a system, from the forms that it came from. */
export class Planner {
  /** The system's context, with one field for each leaf of its space, as the methods name them. */
  readonly context: SolverContext;
  private readonly names: string[];
  private coefficients: Coefficients | undefined;
  private readonly descriptions = new Map<number, OperatorDescription>();

  constructor(
    private readonly space: FunctionSpace,
    private readonly given: SolverContext,
    private readonly signs: Signs,
  ) {
    this.names = fieldNamesOf(space);
    const leaves = leavesOf(space).map((part, leaf) => [this.names[leaf], part.space]);
    const flat = leaves.length > 1 ? solverContext(joinedSpace(Object.fromEntries(leaves))) : given;
    const fields = Object.entries(flat.fields ?? {}).filter(([name]) => this.names.includes(name));
    this.context = leaves.length > 1 ? extended(given, { fields: Object.fromEntries(fields) }) : given;
  }

  /** The method for the present matrix, once it has its signs, or else why it has to be factorised. */
  plan(matrix: SparseMatrix): Method | string {
    const origin = originOf(this.given);
    const making = origin && !origin.rows ? origin.making() : undefined;
    const guessed = (): Method | string => {
      const description = guessOperator(this.space, matrix.diagonal());
      return methodFor({ space: this.space, names: this.names, describe: () => description });
    };
    const terms = making?.equations.terms() ?? [];
    if (terms.length === 0) return guessed();
    const space = terms[0].form.arguments[0].space as FunctionSpace;
    const count = space.leaves.length;
    try {
      const stages = range(this.space.leaves.length / count).map((stage) =>
        methodFor({
          space,
          names: this.names.slice(stage * count, (stage + 1) * count),
          describe: () => cached(this.descriptions, stage, () => this.describe(space, stage)),
          hasTies: making?.constraints.tiedDofs.length !== 0,
        }),
      );
      return stages.find((method) => typeof method === "string") ?? inTurn(stages as Method[]);
    } catch (error) {
      // A coefficient may be undefined in the middle of a cell, where the form's own rule has no point.
      if (error instanceof WeakformError) return guessed();
      throw error;
    }
  }

  /** Drops what was read from the forms, whose coefficients have changed. */
  forget(): void {
    this.descriptions.clear();
  }

  dispose(): void {
    this.coefficients?.dispose();
  }

  private describe(space: FunctionSpace, stage: number): OperatorDescription {
    this.coefficients ??= new Coefficients(space, sampleOf(space.mesh));
    const { coefficients } = this;
    const { equations, time } = (originOf(this.given) as NonNullable<ReturnType<typeof originOf>>).making();
    const first = stage * space.leaves.length;
    const read: CoefficientReader = (test, trial, probes) => {
      const factor = this.signs.of(first + test);
      const forms = equations.terms().map(({ form, weights }) => ({ form, weight: factor * weights[stage][stage] }));
      return coefficients.byCell(forms, test, trial, probes, time);
    };
    return describeOperator(space, read, coefficients.volumes());
  }
}
