import type { Form } from "@weakform/forms";
import type { SparseMatrix } from "@weakform/linalg";
import { InputError } from "@weakform/runtime";
import { cached, checkOptions, makeLongLived } from "@weakform/runtime/internal";
import { Constraints } from "../constraints/constraints.js";
import type { DirichletCondition } from "../constraints/dirichlet.js";
import type { TimeOptions } from "../time-options.js";
import type { Assembler } from "./assembler.js";
import { type AssemblerOptions, checkRank } from "./integrals.js";
import { MatrixAssembler } from "./matrix.js";
import { ScalarAssembler } from "./scalar.js";
import { VectorAssembler } from "./vector.js";

/** The options of a single assembly. */
export interface AssembleOptions extends AssemblerOptions, TimeOptions {}

const assemblers = new WeakMap<Form, Map<unknown, Assembler>>();

/** A form keeps its assembler, so that assembling it in a loop sets up only once. */
function assemblerOf<Kind extends Assembler>(
  kind: new (form: Form, options: AssemblerOptions) => Kind,
  rank: number,
  form: Form,
  options: AssembleOptions,
): Kind {
  checkRank(form, rank);
  checkOptions("Assembly", options, ["schedule", "time"]);
  const { schedule } = options;
  const known = cached(assemblers, form, () => new Map());
  if (known.get(schedule)?.isStale) known.delete(schedule);
  return cached(known, schedule, () => new kind(form, { schedule })) as Kind;
}

/**
 * The value of a functional: a form with no test function.
 *
 * @example
 * ```ts
 * import { assembleScalar, form, unitSquare } from "weakform";
 *
 * const mesh = unitSquare(4);
 * console.log(assembleScalar(form('x[0]*ds("top")', { mesh })).toFixed(2)); // → 0.50
 * ```
 */
export function assembleScalar(form: Form, options: AssembleOptions = {}): number {
  return assemblerOf(ScalarAssembler, 0, form, options).assemble({ time: options.time });
}

/** Each cell's share of a functional, in the mesh's order of cells. An interior facet gives half to each side. */
export function assemblePerCell(form: Form, options: AssembleOptions = {}): Float64Array {
  return assemblerOf(ScalarAssembler, 0, form, options).assemblePerCell({ time: options.time });
}

/**
 * The vector of a linear form.
 *
 * @example
 * ```ts
 * import { assembleVector, form, functionSpace, testFunction, unitInterval } from "weakform";
 *
 * const v = testFunction(functionSpace(unitInterval(1), "Lagrange", 1));
 * console.log(assembleVector(form("v*dx", { v }))[0].toFixed(2)); // → 0.50
 * ```
 */
export function assembleVector(form: Form, options: AssembleOptions = {}): Float64Array {
  return assemblerOf(VectorAssembler, 1, form, options).assemble({ time: options.time });
}

/** The options of an assembly with Dirichlet conditions. */
export interface SystemOptions extends AssembleOptions {
  /** Where two share an unknown, the later wins. */
  readonly dirichlet?: readonly DirichletCondition[];
}

function constrainedMatrix(form: Form, options: SystemOptions): { matrix: SparseMatrix; constraints: Constraints } {
  checkOptions("Assembly", options, ["schedule", "time", "dirichlet"]);
  const { schedule, time, dirichlet = [] } = options;
  const assembler = makeLongLived(() => new MatrixAssembler(form, { schedule }));
  const [test, trial] = assembler.spaces;
  const constraints = new Constraints(trial, dirichlet, { time });
  if (dirichlet.length > 0 && test !== trial) {
    throw new InputError("Dirichlet conditions need a form whose test and trial functions lie in one space.");
  }
  return { matrix: assembler.assemble({ time }), constraints };
}

/**
 * A new matrix of a bilinear form. Constrained unknowns keep only their diagonal entries, so symmetry is kept.
 *
 * @example
 * ```ts
 * import { assembleMatrix, form, functionSpace, testFunction, trialFunction, unitInterval } from "weakform";
 *
 * const V = functionSpace(unitInterval(1), "Lagrange", 1);
 * const mass = assembleMatrix(form("u*v*dx", { u: trialFunction(V), v: testFunction(V) }));
 * console.log(mass.get(0, 0).toFixed(3), mass.get(0, 1).toFixed(3)); // → 0.333 0.167
 * ```
 */
export function assembleMatrix(form: Form, options: SystemOptions = {}): SparseMatrix {
  const { matrix, constraints } = constrainedMatrix(form, options);
  return constraints.constrain(matrix);
}

/** The linear system of a(u, v) = L(v), with Dirichlet conditions eliminated from both sides. */
export function assembleSystem(
  a: Form,
  L: Form,
  options: SystemOptions = {},
): { matrix: SparseMatrix; vector: Float64Array } {
  const { matrix, constraints } = constrainedMatrix(a, options);
  const vector = assembleVector(L, { schedule: options.schedule, time: options.time });
  if (L.arguments[0].space !== a.arguments[0].space)
    throw new InputError("The two sides of a system must have one test function.");
  return { matrix: constraints.constrain(matrix, { rightSide: vector }), vector };
}
