import { Field } from "@weakform/assembly";
import { action, derivative, Form, lhs, negate, rhs, subtract, trialFunction } from "@weakform/forms";
import { InputError } from "@weakform/runtime";
import { isSmall } from "../automatic/cost.js";
import type { VariationalSolverOptions } from "./api.js";
import { degreeIn } from "./linearity.js";

/** A problem as a residual and the bilinear form that linearises it. */
export interface Equation {
  readonly residual: Form;
  readonly jacobian: Form;
  /** Whether one linear solve is enough. */
  readonly isLinear: boolean;
  /** Whether the residual is a function of the unknown. If not, it is the residual at zero. */
  readonly holdsUnknown: boolean;
  /** Whether its matrix may leave out the entries between components of a field that no term joins. */
  readonly isLean: boolean;
}

/** Works out what kind of problem a form states. */
export function equationOf(form: Form, unknown: Field, options: VariationalSolverOptions): Equation {
  checkProblem(form, unknown, options);
  const isIterated = Boolean(options.bounds || options.matrixFree || options.picard || options.jacobian);
  const isLean = mayBeLean(unknown, options);
  if (form.rank === 2) {
    const jacobian = lhs(form);
    const residual = options.picard ? inField(form, unknown) : negate(rhs(form));
    return { residual, jacobian, isLinear: !isIterated, holdsUnknown: options.picard === true, isLean };
  }
  const degree = degreeIn(form, unknown);
  if (degree === 0) {
    throw new InputError(
      `The equation does not depend on the unknown, ${unknown}. Write it in that field, or in a trial function.`,
    );
  }
  const jacobian = options.jacobian ?? derivative(form, unknown, trialFunction(unknown.space));
  return { residual: form, jacobian, isLinear: degree === 1 && !isIterated, holdsUnknown: true, isLean };
}

/**
 * Without those entries an iteration on a flow takes half the time. But they give all components of a node one pattern,
 * which speeds up the ordering for a factorisation, and is room for the ties of a slip wall and for a user's own solver.
 */
function mayBeLean({ space }: Field, { solver, dirichlet }: VariationalSolverOptions): boolean {
  const hasTies = Array.isArray(dirichlet) && dirichlet.some((condition) => condition?.mayTieComponents);
  return !solver && !hasTies && space.mesh.dimension === 3 && !space.mesh.distribution && !isSmall(space);
}

/** A residual in a trial function, with a field in that function's place. */
export function inField(form: Form, value: Field): Form {
  return subtract(action(lhs(form), value), rhs(form));
}

/** Refuses a form, an unknown and options that do not fit together. */
export function checkProblem(equation: Form, unknown: Field, options: VariationalSolverOptions): void {
  const { jacobian, picard, bounds, nullSpace } = options;
  if (!(equation instanceof Form) || !(unknown instanceof Field)) {
    throw new InputError("solve expects a form and then the field to solve for, as in solve(F, u, { dirichlet }).");
  }
  if (equation.rank !== 1 && equation.rank !== 2) {
    const remedy = equation.rank === 0 ? " To minimise a functional, solve for its derivative: derivative(E, u)." : "";
    throw new InputError(
      `An equation has a test function and at most one trial function, but this form has rank ${equation.rank}.${remedy}`,
    );
  }
  if (jacobian && (jacobian.rank !== 2 || equation.rank !== 1)) {
    throw new InputError(
      "The option jacobian takes a bilinear form, for an equation that is written in the unknown field.",
    );
  }
  if (picard && equation.rank !== 2) {
    throw new InputError(
      "Picard's method needs a linear problem in a trial function, with the unknown field in its coefficients, " +
        'as in "(1 + u**2)*inner(grad(w), grad(v))*dx - f*v*dx" for the trial function w.',
    );
  }
  if (bounds && nullSpace) {
    throw new InputError(
      "Bounds cannot be combined with a null space. Fix the free part by a condition or a multiplier.",
    );
  }
  const stranger = [...equation.arguments, ...(jacobian?.arguments ?? [])].find(({ space }) => space !== unknown.space);
  if (stranger) {
    throw new InputError(
      `The ${stranger.number === 0 ? "test" : "trial"} function lies in another space (${stranger.space}) than the ` +
        `unknown (${unknown.space}). Make both from one space.`,
    );
  }
}
