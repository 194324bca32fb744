import { type FunctionSpace, mixedSpace } from "@weakform/assembly";
import type { SolverContext } from "@weakform/iterative";
import type { SparseMatrix } from "@weakform/linalg";
import { WeakformError } from "@weakform/runtime";
import { cached, range } from "@weakform/runtime/internal";
import { extended, solverContext } from "../spaces/context.js";
import { originOf } from "../spaces/origin.js";
import { leafNames, leavesOf } from "../spaces/parts.js";
import type { Balance } from "./balance.js";
import { Coefficients, sampleOf } from "./coefficients.js";
import {
  type CoefficientReader,
  complementWeights,
  describeOperator,
  guessOperator,
  type OperatorDescription,
} from "./description.js";
import { inTurn, type Method, methodFor } from "./table.js";

/** Finds the method for each matrix of a system, from the forms that it came from. */
export class Planner {
  /** The system's context, with one field for each leaf of its space, as the methods name them. */
  readonly context: SolverContext;
  private readonly names: string[];
  /** The readers of a sample of the cells, and of all. */
  private readonly readers = new Map<boolean, Coefficients>();
  private readonly descriptions = new Map<number, OperatorDescription>();

  constructor(
    private readonly space: FunctionSpace,
    private readonly given: SolverContext,
    private readonly balance: Balance,
  ) {
    const names = leafNames(space, "the unknown");
    // A name that is a number would be listed out of turn.
    const isUsable = new Set(names).size === names.length && !names.some((name) => /^\d+$/.test(name));
    this.names = isUsable ? names : names.map((name, leaf) => `${name} (${leaf + 1})`);
    const leaves = leavesOf(space).map((part, leaf) => [this.names[leaf], part.space]);
    const flat = leaves.length > 1 ? solverContext(mixedSpace(Object.fromEntries(leaves))) : given;
    const fields = Object.entries(flat.fields ?? {}).filter(([name]) => this.names.includes(name));
    this.context = leaves.length > 1 ? extended(given, { fields: Object.fromEntries(fields) }) : given;
  }

  /** The method for the present matrix, once it is balanced, or else why it has to be factorised. */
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
          complementWeights: (u, p) => complementWeights(space, this.reader(space, stage, true), u, p),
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
    for (const reader of this.readers.values()) reader.dispose();
  }

  private describe(space: FunctionSpace, stage: number): OperatorDescription {
    const volumes = this.coefficients(space, false).volumes();
    return describeOperator(space, this.reader(space, stage, false), volumes);
  }

  private coefficients(space: FunctionSpace, isWhole: boolean): Coefficients {
    return cached(this.readers, isWhole, () => new Coefficients(space, isWhole ? undefined : sampleOf(space.mesh)));
  }

  private reader(space: FunctionSpace, stage: number, isWhole: boolean): CoefficientReader {
    const coefficients = this.coefficients(space, isWhole);
    const { equations, time } = (originOf(this.given) as NonNullable<ReturnType<typeof originOf>>).making();
    const first = stage * space.leaves.length;
    return (test, trial, probes) => {
      const factor = this.balance.factorOf(first + test, first + trial);
      const forms = equations.terms().map(({ form, weights }) => ({ form, weight: factor * weights[stage][stage] }));
      return coefficients.byCell(forms, test, trial, probes, time);
    };
  }
}
