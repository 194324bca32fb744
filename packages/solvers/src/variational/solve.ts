import type { Field, TimeOptions } from "@weakform/assembly";
import type { Form } from "@weakform/forms";
import { checkOptions } from "@weakform/runtime/internal";
import { SOLVER_OPTIONS, type SolveReport, type VariationalSolverOptions } from "./api.js";
import { VariationalSolver } from "./variational-solver.js";

/** How to solve a variational problem once. */
export interface SolveOptions extends VariationalSolverOptions, TimeOptions {}

/**
 * Solves F = 0 for a field, by Newton's method unless F is linear. F may be written in the field itself or, if linear,
 * in a trial function. A failure throws, and leaves the field as it was.
 *
 * @example
 * ```ts
 * import { dirichlet, evaluate, field, form, functionSpace, solve, testFunction, unitInterval } from "weakform";
 *
 * const V = functionSpace(unitInterval(4), "Lagrange", 2);
 * const u = field(V);
 * const F = form("inner(grad(u), grad(v))*dx - v*dx", { u, v: testFunction(V) });
 * solve(F, u, { dirichlet: [dirichlet(V, "boundary", 0)] });
 * console.log(evaluate(u, [0.5])[0].toFixed(4)); // → 0.1250
 * ```
 */
export function solve(equation: Form, unknown: Field, options: SolveOptions = {}): SolveReport {
  checkOptions("solve", options, [...SOLVER_OPTIONS, "time"]);
  const { time, ...settings } = options;
  const solver = new VariationalSolver(equation, unknown, settings);
  try {
    return solver.solve({ time });
  } finally {
    solver.dispose();
  }
}
