import { terminalsOf } from "@weakform/forms/internal";
import { InputError, warn } from "@weakform/runtime";
import type { BoundaryMethod, StageUnknowns, StepperOptions } from "../api.js";
import type { Semidiscrete } from "../equation/semidiscrete.js";
import { rootsOf } from "../equation/watch.js";
import type { RungeKuttaScheme, Scheme } from "../schemes/api.js";
import { gaussLegendre, radauIIA } from "../schemes/implicit.js";
import { inverse } from "../schemes/rows.js";
import { isCollocation, isExplicit, isLower, isStifflyAccurate } from "../schemes/tableau.js";
import { checkLumpable } from "../stages/lumping.js";
import type { StageSolver } from "../stages/stage-solver.js";
import { checkIndex } from "./algebraic-errors.js";
import type { Method } from "./api.js";
import { Bdf } from "./bdf.js";
import type { Consistency } from "./consistency.js";
import { isHalfExplicit, RungeKutta } from "./runge-kutta.js";
import { coefficientsOf } from "./stage-plan.js";

const OWN_EQUATION = ", and does not follow from the values of the others by the equations of the algebraic fields";

type Options = Partial<StepperOptions>;

/**
 * RadauIIA, which suits any algebraic unknowns. Waves without those get Gauss-Legendre, which conserves their energy,
 * and those with them get a third stage, which damps little. `lacksMass` says whether the mass is singular, or nearly.
 */
export function defaultScheme(equation: Semidiscrete, lacksMass: () => boolean): Scheme {
  const { order, structure, hasQuantities, fieldOrders } = equation;
  // Gauss-Legendre cannot conserve a quantity of a field of first order beside a wave.
  const suitsGauss = order === 2 && structure.index === 0 && !(hasQuantities && fieldOrders.includes(1));
  if (suitsGauss && !lacksMass()) return gaussLegendre(2);
  return radauIIA(Math.max(order + 1, structure.index));
}

/** Sets a scheme to work on an equation, or refuses a pairing that cannot work. */
export function methodFor(scheme: Scheme, solver: StageSolver, consistency: Consistency): Method {
  const { equation, options } = solver.setting;
  const refuseIf = (isWrong: unknown, reason: string): void => {
    if (isWrong) throw new InputError(`${scheme.name} ${reason}`);
  };
  const isPair = scheme.kind === "rungeKutta" && scheme.explicit !== undefined;
  refuseIf(
    equation.order === 2 && options.bounds,
    "cannot keep bounds in an equation with Dt(u, 2). Add a field for Dt(u).",
  );
  if (options.lumped) {
    refuseIf(
      scheme.kind === "bdf" || !isExplicit(scheme),
      "is implicit, and gains nothing by the option lumped. Leave it out, or lump the form's mass by its quadrature.",
    );
    refuseIf(
      !equation.residual.isLinearIn([equation.order]),
      "can lump only an equation that is linear in its highest time derivative.",
    );
    checkLumpable(equation.space.leaves.filter((_, field) => equation.fieldOrders[field] > 0));
  }
  if (scheme.kind === "bdf") {
    refuseIf(
      options.unknowns || (options.boundary ?? "dae") !== "dae",
      "has no stages. Leave out the options unknowns and boundary.",
    );
    if (scheme.order > 2 && equation.order === 2 && !equation.residual.isRead[1]) {
      warn(`${scheme.name} makes undamped waves grow. Use gaussLegendre(2), or bdf(2), which damps them.`);
    }
    checkIndex(scheme, solver.setting);
    return new Bdf(scheme.order, solver, consistency);
  }
  refuseIf(options.extrapolated, "does not extrapolate. Use bdf(2) with the option extrapolated.");
  refuseIf(scheme.nystrom && equation.order === 1, "is for equations with Dt(u, 2). Use rk4() or radauIIA(2).");
  refuseIf(isPair && !options.explicit, "needs the terms to treat explicitly, as the option explicit.");
  refuseIf(
    !isPair && options.explicit,
    "has no explicit half. Use imex(2) or bdf(2), or add those terms to the equation.",
  );
  refuseIf(
    isPair && !equation.residual.isAffineIn([equation.order]),
    "needs an equation that is linear in its highest time derivative.",
  );
  checkLowerOrders(scheme, equation);
  checkIndex(scheme, solver.setting);
  if (equation.explicit && equation.fieldOrders.includes(0)) {
    const isAlgebraic = (component: number): boolean =>
      equation.fieldOrders[equation.space.components[component].leaf] === 0;
    const tested = terminalsOf(rootsOf(equation.explicit)).filter(({ source }) => source.role === "argument");
    refuseIf(
      tested.some(({ component }) => isAlgebraic(component)) || equation.algebraic.isRead[1],
      "takes neither explicit terms nor time derivatives in the equation of an algebraic field. Use bdf(2), which does.",
    );
  }
  const unknowns = unknownsFor(scheme, equation, options);
  return new RungeKutta(
    scheme,
    solver,
    consistency,
    unknowns,
    options.boundary ?? boundaryFor(scheme, equation, options),
  );
}

/** Fields without the highest derivative are fixed by stages that are implicit, or else by equations of their own. */
function checkLowerOrders(scheme: RungeKuttaScheme, equation: Semidiscrete): void {
  const { fieldOrders, order, space } = equation;
  const isSolvable = (field: number): boolean =>
    isHalfExplicit(scheme, equation) &&
    fieldOrders[field] === 0 &&
    equation.algebraic.reads(field) &&
    !equation.algebraic.isRead.slice(1).includes(true);
  const lowest = fieldOrders.findIndex((own, field) => own < order && !isSolvable(field));
  if (lowest < 0) return;
  const { matrices } = coefficientsOf(scheme, order);
  const hasExplicitStart =
    order === 1 && isStifflyAccurate(scheme) && scheme.b.length > 1 && !scheme.A[0].some(Boolean);
  const implicitPart = hasExplicitStart ? [scheme.A.slice(1).map((row) => row.slice(1))] : matrices;
  if (implicitPart.every(inverse) && (!scheme.explicit || isStifflyAccurate(scheme))) return;
  const name = space.subspaces.length === fieldOrders.length ? (space.names[lowest] ?? lowest) : lowest;
  throw new InputError(
    `${scheme.name} cannot step this equation, as field ${name} has no ${order === 1 ? "" : "second "}time derivative` +
      (isHalfExplicit(scheme, equation) && fieldOrders[lowest] === 0 ? OWN_EQUATION : "") +
      ". Use an implicit scheme, such as radauIIA(2).",
  );
}

function unknownsFor(scheme: RungeKuttaScheme, equation: Semidiscrete, { bounds, unknowns }: Options): StageUnknowns {
  const { name } = scheme;
  const stifflyAccurate = isStifflyAccurate(scheme);
  const chosen = unknowns ?? (equation.order === 2 ? "derivative" : bounds && !stifflyAccurate ? "bernstein" : "value");
  const isRegular = inverse(scheme.A) !== undefined;
  if (bounds && (isExplicit(scheme) || !(stifflyAccurate || isCollocation(scheme)))) {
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
  if (bounds && chosen === "value" && !stifflyAccurate) {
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
