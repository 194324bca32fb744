import {
  assembleMatrix,
  Constraints,
  type Field,
  type FunctionSpace,
  field,
  type SystemOptions,
} from "@weakform/assembly";
import { Form } from "@weakform/forms";
import { amg, type EigenOptions, type Eigenpairs, type Preconditioner } from "@weakform/iterative";
import { eigenpairsInPlace } from "@weakform/iterative/internal";
import { galerkinProduct, type SparseMatrix } from "@weakform/linalg";
import { checkMesh } from "@weakform/mesh/internal";
import { InputError, SolveError, warn } from "@weakform/runtime";
import { asPart, checkChoice, checkOptions, during, withinMemory } from "@weakform/runtime/internal";
import { chooseForModes, type ModalProblem, modalContext } from "../automatic/modes.js";
import { elementOf } from "../spaces/parts.js";
import { checkMatrixFits, warnOfUncoveredCells } from "./diagnosis.js";
import { fieldPairsOf } from "./structure.js";

/** Which modes to find. They vanish where a Dirichlet condition holds, whatever its value. */
export interface EigenmodeOptions
  extends Pick<EigenOptions, "count" | "target" | "tolerance" | "preconditioner">,
    Pick<SystemOptions, "dirichlet" | "time"> {
  /**
   * "lanczos" factorises, and "lobpcg" iterates with a preconditioner. The default, "automatic", takes the latter if a
   * preconditioner is given, or if the lowest modes are wanted and factors would cost more.
   */
  readonly method?: "automatic" | "lanczos" | "lobpcg";
}

const LANCZOS = "shift-and-invert Lanczos";

/** Solutions of a(u, v) = λ m(u, v). */
export interface Eigenmodes {
  /** Ascending. For vibrations they are the squares of the angular frequencies. */
  readonly values: Float64Array;
  /** Orthonormal in the inner product m. */
  readonly modes: readonly Field[];
  /** The method in words, with one that was given up. */
  readonly solver: string;
  /** What the method was chosen for, unless it was given. */
  readonly reason?: string;
  /** The iterations of LOBPCG. The Lanczos method has none. */
  readonly iterations: number;
}

/**
 * A few eigenvalues of two symmetric bilinear forms, of which the second is semidefinite, with their modes.
 *
 * @example
 * ```ts
 * import { dirichlet, eigenmodes, form, functionSpace, testFunction, trialFunction, unitInterval } from "weakform";
 *
 * const V = functionSpace(unitInterval(16), "Lagrange", 2);
 * const scope = { u: trialFunction(V), v: testFunction(V) };
 * const [stiffness, mass] = [form("u.dx(0)*v.dx(0)*dx", scope), form("u*v*dx", scope)];
 * const { values } = eigenmodes(stiffness, mass, { dirichlet: [dirichlet(V, "boundary", 0)] });
 * console.log(Math.sqrt(values[0]).toFixed(4)); // → 3.1416
 * ```
 */
export function eigenmodes(stiffness: Form, mass: Form, options: EigenmodeOptions = {}): Eigenmodes {
  checkOptions("eigenmodes", options, [
    "count",
    "target",
    "tolerance",
    "dirichlet",
    "time",
    "method",
    "preconditioner",
  ]);
  checkChoice("The method of eigenmodes", options.method ?? "automatic", ["automatic", "lanczos", "lobpcg"]);
  const forms = [stiffness, mass];
  if (!forms.every((form) => form instanceof Form && form.rank === 2)) {
    throw new InputError(
      "eigenmodes expects two bilinear forms, in a trial and a test function: the stiffness and then the mass.",
    );
  }
  const space = stiffness.arguments[0].space as FunctionSpace;
  checkMesh("eigenmodes", space.mesh);
  if (forms.some((form) => form.arguments.some((argument) => argument.space !== space))) {
    throw new InputError("The test and trial functions of both forms of eigenmodes must lie in one space.");
  }
  return withinMemory(`the modes of ${space.dofCount} unknowns`, () =>
    asPart(1, () => findModes(forms, space, options)),
  );
}

function findModes(forms: readonly Form[], space: FunctionSpace, options: EigenmodeOptions): Eigenmodes {
  const { dirichlet = [], time, ...search } = options;
  const pairs = fieldPairsOf(forms[0], space);
  checkMatrixFits(pairs, space);
  const constraints = new Constraints(space, dirichlet, { time });
  warnOfUncoveredCells(pairs, space, "the stiffness", constraints.dofs);
  const basis = constraints.freeBasis();
  const [a, m] = forms.map((form) => {
    const matrix = during("assembly", () => assembleMatrix(form, { time }));
    return basis ? galerkinProduct(matrix, basis) : matrix;
  });
  const problem = { space, stiffness: forms[0], matrix: a, basis, constraints, time, count: search.count ?? 1 };
  const { values, vectors, iterations, solver, reason } = findPairs(problem, m, search);
  if (search.target === undefined && elementOf(space).sobolev === "Hcurl" && hasNoEnergy(a, values[0], vectors[0])) {
    warn("The lowest modes are gradients, with the eigenvalue 0. To pass over them, give the target { above: 0 }.");
  }
  const modes = vectors.map((vector) => field(space, { values: basis ? basis.multiply(vector) : vector }));
  return { values, modes, solver, reason, iterations };
}

function findPairs(
  problem: ModalProblem,
  mass: SparseMatrix,
  options: EigenmodeOptions,
): Eigenpairs & Pick<Eigenmodes, "solver" | "reason"> {
  const { method = "automatic", preconditioner: given, ...search } = options;
  const { matrix, basis, constraints } = problem;
  const common = { ...search, mass, exclude: basis ? [] : constraints.dofs };
  const byFactors = () => ({
    ...eigenpairsInPlace(matrix, { ...common, method: "lanczos", preconditioner: given }),
    solver: LANCZOS,
  });
  const byIteration = (preconditioner: Preconditioner, isAffordable?: (applications: number) => boolean) => ({
    ...eigenpairsInPlace(matrix, { ...common, preconditioner, context: modalContext(problem), isAffordable }),
    solver: `LOBPCG with ${preconditioner.description}`,
  });
  if (method === "lanczos") return byFactors();
  if (method === "lobpcg" || given) return byIteration(given ?? amg());
  if ((search.target ?? "smallest") !== "smallest")
    return { ...byFactors(), reason: "a target other than the smallest" };
  const { reason, preconditioner, isAffordable } = during("setUp", () => chooseForModes(problem));
  if (!preconditioner) return { ...byFactors(), reason };
  if (mass.diagonal().includes(0)) return { ...byFactors(), reason: "a singular mass" };
  try {
    return { ...byIteration(preconditioner, isAffordable), reason };
  } catch (error) {
    if (!(error instanceof SolveError)) throw error;
    return { ...byFactors(), solver: `${LANCZOS}, after giving up LOBPCG with ${preconditioner.description}`, reason };
  }
}

/** Whether an eigenvalue is round-off beside the terms of its mode's energy. */
function hasNoEnergy(stiffness: SparseMatrix, value: number, mode: Float64Array): boolean {
  const terms = stiffness.diagonal().reduce((sum, entry, row) => sum + Math.abs(entry) * mode[row] ** 2, 0);
  return Math.abs(value) <= 100 * Number.EPSILON * terms;
}
