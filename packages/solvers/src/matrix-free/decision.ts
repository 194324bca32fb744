import type { Constraints, FunctionSpace } from "@weakform/assembly";
import { joinedSpace } from "@weakform/assembly/internal";
import type { Form } from "@weakform/forms";
import type { FieldIndices, LinearSolver } from "@weakform/iterative";
import { isBlockMesh } from "@weakform/mesh/internal";
import { InputError, WeakformError } from "@weakform/runtime";
import { shownBytes } from "@weakform/runtime/internal";
import { Coefficients, sampleOf } from "../automatic/coefficients.js";
import { isSmall, slenderness } from "../automatic/cost.js";
import {
  type CoefficientReader,
  complementWeights,
  describeOperator,
  type OperatorDescription,
} from "../automatic/description.js";
import type { Equations } from "../spaces/origin.js";
import { elementOf, fieldNamesOf, leavesOf, type Part, range } from "../spaces/parts.js";
import { type FreeChoice, PreparedMatrixFree } from "./matrix-free-solver.js";
import { type Coupling, type MatrixSize, matrixSizeOf } from "./matrix-size.js";
import { type FreeMethod, freeMethodFor, oneAfterAnother } from "./methods.js";

/** A matrix lies in one WebAssembly memory. Beyond the lower figure it leaves its solver's set-up too little room there. */
const [ROOMY_BYTES, MOST_BYTES] = [2 ** 31, 2 ** 32];
/** For each unknown, a solve without a matrix takes as long as one with a matrix that has so many nodes in a row. */
const EQUIVALENT_ROW_LENGTH = 22;
/** In the same measure, unknowns times nodes, compiling the levels' kernels takes as long as this. */
const OVERHEAD = 4e6;
/** A sequence of time steps repays a matrix, and often its factors, up to this many times the size. */
const IN_SEQUENCE = 8;
/** Beyond these, smoothing on the diagonal is slow, and factors are cheap or the only sure way. */
const [MOST_INCOMPRESSIBILITY, MOST_SLENDERNESS] = [10, 3];

/** The cycles that a solve may take if it can fall back on a matrix: for one field, and for several, which need more. */
const [AFFORDABLE_CYCLES, AFFORDABLE_BLOCK_CYCLES] = [150, 600];
/** The same if there is no such way out. */
const MOST_CYCLES = 3000;

/** What is known of a system before anything is assembled. */
export interface Outline {
  /** The space of one copy of the unknown. */
  readonly space: FunctionSpace;
  /** The forms of the Jacobian, and the fields that they couple. */
  readonly forms: readonly Form[];
  readonly couplings: readonly Coupling[];
  /** The number of coupled stages, for a time step. */
  readonly stages?: number;
  readonly options: { readonly solver?: LinearSolver; readonly matrixFree?: boolean; readonly bounds?: unknown };
}

/** The forms of a system, with their weights between the stages, at the time at which they are read. */
interface Reading {
  readonly space: FunctionSpace;
  readonly terms: ReturnType<Equations["terms"]>;
  readonly time: number | undefined;
}

/** The decision whether a system for which no solver is named goes without its matrix. */
export class MatrixFreeDecision {
  private constructor(
    private readonly outline: Outline,
    private readonly size: MatrixSize,
  ) {}

  /** The decision to be made once the data are at hand, unless the sizes alone speak for the usual way. */
  static pending(outline: Outline): MatrixFreeDecision | undefined {
    const { space, forms, couplings, stages = 1, options } = outline;
    if (options.solver || options.matrixFree === false || space.mesh.distribution) return undefined;
    // Without a matrix, a block mesh needs no table of its cells' nodes, and the levels would build several.
    if (options.matrixFree && isBlockMesh(space.mesh)) return undefined;
    const openFor = ({ entries, bytes }: MatrixSize): MatrixFreeDecision | undefined => {
      const decision = new MatrixFreeDecision(outline, { entries, bytes: stages ** 2 * bytes });
      const isOpen = options.matrixFree ? !isSmall(space) : decision.isCrowded || decision.mayBeCheaper;
      return isOpen ? decision : undefined;
    };
    return (
      openFor(matrixSizeOf(couplings, space)) &&
      openFor(matrixSizeOf(couplings, space, forms, outline.stages === undefined))
    );
  }

  /** The solver for the operator without entries, or nothing if the usual way is better. It throws if there is no way. */
  solverFor(terms: Reading["terms"], constraints: Constraints, time?: number): LinearSolver | undefined {
    const { space, stages = 1, options } = this.outline;
    const whole = stages > 1 ? joinedSpace(new Array(stages).fill(space)) : space;
    const names = fieldNamesOf(whole);
    const plans = Array.from(range(0, stages), (stage) =>
      planStage({ space, terms, time }, stage, names.slice(stage * space.leaves.length)),
    );
    const obstacle = plans.find((plan) => typeof plan === "string");
    const methods = plans.filter((plan) => typeof plan !== "string");
    const hasFallBack = options.matrixFree === true || this.size.bytes <= MOST_BYTES;
    if (obstacle !== undefined) {
      if (hasFallBack) return undefined;
      throw this.refusal(obstacle);
    }
    const method = oneAfterAnother(methods);
    const affordable = method.cycle ? AFFORDABLE_CYCLES : AFFORDABLE_BLOCK_CYCLES;
    const mostCycles = hasFallBack && !options.matrixFree ? affordable : MOST_CYCLES;
    const because = (circumstance: string): LinearSolver =>
      solverOf({ method, hasFallBack, mostCycles, reason: `${method.reason}, ${circumstance}` }, whole, names);
    if (options.matrixFree) return because("without a matrix as was asked");
    if (this.isCrowded) return because(`whose matrix would take about ${shownBytes(this.size.bytes)}`);
    const isPlain = !options.bounds && constraints.tiedDofs.length === 0;
    return isPlain && methods.every((own) => own.isEasy) ? because("which costs less without a matrix") : undefined;
  }

  /** Whether the operator is to keep its factors. Around an inner iteration it takes too few products for that to pay. */
  get storeFactors(): false | undefined {
    const { space, stages = 1 } = this.outline;
    return space.leaves.length * stages === 1 ? false : undefined;
  }

  private get isCrowded(): boolean {
    return this.size.bytes > ROOMY_BYTES;
  }

  private get mayBeCheaper(): boolean {
    const { space, stages } = this.outline;
    const { entries } = this.size;
    const { family, degree } = elementOf(space);
    const hasLevels = space.leaves.length === 1 && family === "Lagrange" && degree > 1 && !isSmall(space);
    const saving = entries / space.leaves[0].copies - EQUIVALENT_ROW_LENGTH * space.dofCount;
    return hasLevels && saving > OVERHEAD * (stages === undefined ? 1 : IN_SEQUENCE);
  }

  private refusal(obstacle: string): InputError {
    return new InputError(
      `Out of memory: the matrix of ${this.outline.space.dofCount} unknowns needs about ${shownBytes(this.size.bytes)}, ` +
        `and one matrix holds 4 GiB. The solver that needs no matrix does not serve ${obstacle}. Use a coarser mesh or a ` +
        "lower degree, spread the mesh over several ranks with PETSc, or give the option matrixFree and a solver.",
    );
  }
}

/** Whether few cycles will do. */
function isEasy({ fields: [{ operator, incompressibility }] }: OperatorDescription, { mesh }: FunctionSpace): boolean {
  if (operator !== "elasticity") return true;
  return incompressibility <= MOST_INCOMPRESSIBILITY && slenderness(mesh) <= MOST_SLENDERNESS;
}

/** Does some work with a reader of one stage's coefficients, in some cells or in all. */
function reading<Result>(
  { space, terms, time }: Reading,
  stage: number,
  cells: Int32Array | undefined,
  work: (read: CoefficientReader, coefficients: Coefficients) => Result,
): Result {
  const coefficients = new Coefficients(space, cells);
  const forms = terms.map(({ form, weights }) => ({ form, weight: weights[stage][stage] }));
  try {
    return work((...asked) => coefficients.byCell(forms, ...asked, time), coefficients);
  } finally {
    coefficients.dispose();
  }
}

/** The method for one stage, and whether few cycles will do; or else what stands in the way. */
function planStage(
  given: Reading,
  stage: number,
  names: readonly string[],
): (FreeMethod & { isEasy: boolean }) | string {
  const { space } = given;
  const weights = (u: number, p: number): Float64Array =>
    reading(given, stage, undefined, (read) => complementWeights(space, read, u, p));
  try {
    return reading(given, stage, sampleOf(space.mesh), (read, coefficients) => {
      const description = describeOperator(space, read, coefficients.volumes());
      const method = freeMethodFor(space, names, description, weights);
      return typeof method === "string" ? method : { ...method, isEasy: isEasy(description, space) };
    });
  } catch (error) {
    if (error instanceof WeakformError) return "coefficients that are undefined in the middle of a cell";
    throw error;
  }
}

function solverOf(choice: FreeChoice, space: FunctionSpace, names: readonly string[]): LinearSolver {
  const fieldOf = ({ space: leaf, offset }: Part): FieldIndices => ({
    space: leaf,
    indices: range(offset, leaf.dofCount),
  });
  const leaves = names.length > 1 ? leavesOf(space) : [];
  const fields = Object.fromEntries(leaves.map((part, leaf) => [names[leaf], fieldOf(part)]));
  return {
    description: choice.method.preconditioner.description,
    // The rest of the context, such as the matrices of its prolongations, would be worked out for nothing.
    setUp: (operator, { nullSpace, leftNullSpace, origin } = {}) =>
      new PreparedMatrixFree(choice, operator, { space, fields, nullSpace, leftNullSpace, origin }, space),
  };
}
