import type { DirichletCondition } from "@weakform/assembly";
import { type Form, replace, trialFunction } from "@weakform/forms";
import { checkHomogeneous } from "@weakform/forms/internal";
import { InputError } from "@weakform/runtime";
import { type EigenmodeOptions, eigenmodes, type SolveReport } from "@weakform/solvers";
import * as z from "zod/mini";
import { knownSpelling, mapping, numeric } from "../document/schema.js";
import { asForm } from "../formulas/accept.js";
import type { Formulas } from "../formulas/formulas.js";
import { methodKey, readPreconditioner } from "./linear-solver.js";
import type { Unknowns } from "./unknowns.js";

const TARGET = "smallest, largest, a number, or a bound such as {above: 0}";

/** `eigen`: makes the problem equation = λ × mass. */
export const eigenKey = mapping(
  {
    mass: z.string("the form that the eigenvalue multiplies, such as u*v*dx"),
    count: z.optional(numeric),
    target: z.optional(z.union([numeric, mapping({ above: numeric }, TARGET)], TARGET)),
    tolerance: z.optional(numeric),
    mode: z.optional(numeric),
    method: z.optional(z.string("automatic, lanczos or lobpcg")),
    preconditioner: z.optional(methodKey),
  },
  "settings such as {mass: u*v*dx, count: 4}",
);

/** What solves a problem, and leaves its answer in the fields. */
export interface ProblemSolver {
  solve(): Omit<SolveReport, "timings"> & { readonly eigenvalues?: number[] };
  dispose(): void;
}

/** A solver that finds the eigenvalues, and puts one mode into the fields. */
export function buildEigenSolver(
  formulas: Formulas,
  unknowns: Unknowns,
  equation: Form,
  dirichlet: DirichletCondition[],
  key: z.infer<typeof eigenKey>,
): ProblemSolver {
  const { source } = formulas;
  const stiffness = source.at(["equation"], () => bilinear(equation, unknowns));
  const mass = formulas.read(["eigen", "mass"], key.mass, (value) => bilinear(asForm(value, "u*v*dx"), unknowns));
  const whole = (name: "count" | "mode", most: number): number => {
    const value = formulas.number(["eigen", name], key[name] ?? 1);
    if (Number.isInteger(value) && value >= 1 && value <= most) return value;
    throw source.error(["eigen", name], `Expected a whole number from 1 to ${most}, but got ${value}.`);
  };
  const count = whole("count", unknowns.whole.space.dofCount);
  const mode = whole("mode", count);
  const { target: given = "smallest" } = key;
  const target =
    typeof given === "object"
      ? { above: formulas.number(["eigen", "target", "above"], given.above) }
      : (knownSpelling(String(given), ["smallest", "largest"]) ?? formulas.number(["eigen", "target"], given));
  const tolerance = formulas.setting(["eigen", "tolerance"], key.tolerance);
  const method = key.method?.toLowerCase() as EigenmodeOptions["method"];
  const preconditioner =
    key.preconditioner === undefined
      ? undefined
      : readPreconditioner(formulas, ["eigen", "preconditioner"], key.preconditioner);
  return {
    solve() {
      const { values, modes, solver, reason, iterations } = source.at(["eigen"], () =>
        eigenmodes(stiffness, mass, { dirichlet, count, target, tolerance, method, preconditioner }),
      );
      unknowns.whole.values.set(modes[mode - 1].values);
      return { solver, reason, steps: [], linearIterations: iterations, eigenvalues: [...values] };
    },
    dispose() {},
  };
}

function bilinear(given: Form, { whole }: Unknowns): Form {
  const rule = "In an eigenproblem, every term is linear in the fields and in the test functions, so there is no load.";
  try {
    const form = given.rank === 1 ? replace(given, [[whole, trialFunction(whole.space)]]) : given;
    checkHomogeneous(form);
    if (given.rank === 1 && form.rank === 2) return form;
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
  }
  throw new InputError(rule);
}
