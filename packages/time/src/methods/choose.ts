import { InputError, warn } from "@weakform/runtime";
import type { BoundaryMethod, StageUnknowns, StepperOptions } from "../api.js";
import type { Semidiscrete } from "../equation/semidiscrete.js";
import type { RungeKuttaScheme, Scheme } from "../schemes/api.js";
import { inverse } from "../schemes/rows.js";
import { isCollocation, isExplicit, isLower, isStifflyAccurate } from "../schemes/tableau.js";
import { checkLumpable } from "../stages/mass-solver.js";
import type { StageSolver } from "../stages/stage-solver.js";
import type { Method } from "./api.js";
import { Bdf } from "./bdf.js";
import { RungeKutta } from "./runge-kutta.js";
import { coefficientsOf } from "./stage-plan.js";

type Options = Partial<StepperOptions>;

/** Sets a scheme to work on an equation, or refuses a pairing that cannot work. */
export function methodFor(scheme: Scheme, solver: StageSolver): Method {
  const { equation, options } = solver.setting;
  const refuseIf = (isWrong: unknown, reason: string): void => {
    if (isWrong) throw new InputError(`${scheme.name} ${reason}`);
  };
  const isPair = scheme.kind === "rungeKutta" && scheme.explicit !== undefined;
  if (equation.order === 2) {
    refuseIf(
      scheme.kind === "bdf" || isPair,
      "cannot step an equation with Dt(u, 2). Use gaussLegendre(2), or add a field for Dt(u).",
    );
    refuseIf(options.bounds, "cannot keep bounds in an equation with Dt(u, 2). Add a field for Dt(u).");
  }
  refuseIf(
    options.adaptive && (scheme.kind === "bdf" || isPair),
    "has no estimate of its error. For adaptive steps use radauIIA(3) or dirk(4).",
  );
  if (options.lumped) {
    refuseIf(
      scheme.kind === "bdf" || !isExplicit(scheme),
      "is implicit, and gains nothing by the option lumped. Leave it out, or lump the form's mass by its quadrature.",
    );
    refuseIf(
      !equation.isLinearIn([equation.order]),
      "can lump only an equation that is linear in its highest time derivative.",
    );
    checkLumpable(equation.space);
  }
  if (scheme.kind === "bdf") {
    refuseIf(
      options.unknowns || (options.boundary ?? "dae") !== "dae",
      "has no stages. Leave out the options unknowns and boundary.",
    );
    return new Bdf(scheme.order, solver);
  }
  refuseIf(options.extrapolated, "does not extrapolate. Use bdf(2) with the option extrapolated.");
  refuseIf(scheme.nystrom && equation.order === 1, "is for equations with Dt(u, 2). Use rk4() or radauIIA(2).");
  refuseIf(isPair && !options.explicit, "needs the terms to treat explicitly, as the option explicit.");
  refuseIf(
    !isPair && options.explicit,
    "has no explicit half. Use imex(2) or bdf(2), or add those terms to the equation.",
  );
  refuseIf(isPair && !equation.isAffineIn([1]), "needs an equation that is linear in Dt(u).");
  checkLowerOrders(scheme, equation);
  const unknowns = unknownsFor(scheme, equation, options);
  return new RungeKutta(scheme, solver, unknowns, options.boundary ?? boundaryFor(scheme, equation, options));
}

/** Fields without the highest derivative are fixed only by stages that are implicit. */
function checkLowerOrders(scheme: RungeKuttaScheme, { fieldOrders, order, space }: Semidiscrete): void {
  const lowest = fieldOrders.findIndex((own) => own < order);
  if (lowest < 0) return;
  const { matrices } = coefficientsOf(scheme, order);
  const hasExplicitStart =
    order === 1 && isStifflyAccurate(scheme) && scheme.b.length > 1 && !scheme.A[0].some(Boolean);
  const implicitPart = hasExplicitStart ? [scheme.A.slice(1).map((row) => row.slice(1))] : matrices;
  if (implicitPart.every(inverse) && (!scheme.explicit || isStifflyAccurate(scheme))) {
    if (order === 2 && fieldOrders.includes(0) && !isStifflyAccurate(scheme)) {
      warn(`${scheme.name} never forgets an error in the initial value of an algebraic field. RadauIIA does.`);
    }
    return;
  }
  const name = space.subspaces.length === fieldOrders.length ? (space.names[lowest] ?? lowest) : lowest;
  throw new InputError(
    `${scheme.name} cannot step this equation, as field ${name} has no ${order === 1 ? "" : "second "}time derivative. ` +
      "Use an implicit scheme, such as radauIIA(2).",
  );
}

function unknownsFor(scheme: RungeKuttaScheme, equation: Semidiscrete, { bounds, unknowns }: Options): StageUnknowns {
  const { name } = scheme;
  const endsOnStage = isStifflyAccurate(scheme);
  const chosen = unknowns ?? (equation.order === 2 ? "derivative" : bounds && !endsOnStage ? "bernstein" : "value");
  const isRegular = inverse(scheme.A) !== undefined;
  if (bounds && (isExplicit(scheme) || !(endsOnStage || isCollocation(scheme)))) {
    throw new InputError(`${name} cannot keep bounds. Use radauIIA(2), gaussLegendre(2), dirk(2) or bdf(2).`);
  }
  if (bounds && chosen === "derivative") {
    throw new InputError('Bounds need the unknowns "value" or "bernstein", but got "derivative".');
  }
  if (chosen === "bernstein" && (equation.order === 2 || !isCollocation(scheme) || isExplicit(scheme))) {
    throw new InputError(
      `The unknowns "bernstein" need a collocation scheme, such as radauIIA(2), and an equation of first order, but got ${name} and order ${equation.order}.`,
    );
  }
  if (chosen === "bernstein" && !isRegular && equation.fieldOrders.includes(0)) {
    throw new InputError(`${name} cannot step an algebraic field with the unknowns "bernstein". Use radauIIA(2).`);
  }
  if (bounds && chosen === "value" && !endsOnStage) {
    warn(
      `With the unknowns "value", ${name} keeps the bounds at its stages but not at the end of a step. "bernstein" does.`,
    );
  }
  return chosen;
}

/** Conditions on the stages' values keep the full order only where the last stage ends the step and all are accurate. */
function boundaryFor(scheme: RungeKuttaScheme, { order }: Semidiscrete, { bounds }: Options): BoundaryMethod {
  if (!isStifflyAccurate(scheme) || isExplicit(scheme)) return "ode";
  const isCoupled = inverse(scheme.A) !== undefined && (scheme.b.length === 1 || !isLower(scheme.A, 1));
  if (order === 2) return isCoupled ? "differentiatedDae" : "ode";
  return isCoupled || bounds ? "dae" : "ode";
}
