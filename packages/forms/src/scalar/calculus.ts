import { isManifold } from "../domain.js";
import { FormError } from "../errors.js";
import { limits } from "../limits.js";
import { one, rate, zero } from "./build.js";
import { differentiate } from "./chain-rule.js";
import type { GeometricQuantity, Scalar, Side, Terminal } from "./scalar.js";
import { sourceDomain } from "./sources.js";
import { substitute } from "./traverse.js";

/** The quantities that vary within a cell; all the sizes are constant there. */
const varying: readonly GeometricQuantity[] = [
  "x",
  "facetNormal",
  "cellNormal",
  "jacobian",
  "jacobianInverse",
  "jacobianDeterminant",
];

/** Refuses an order of differentiation past the limit. */
export function checkOrder(order: number): number {
  if (order > limits.derivativeOrder) {
    throw new FormError(`Derivatives of order ${limits.derivativeOrder} at most can be taken, but this has ${order}.`);
  }
  return order;
}

/** The derivatives of `roots` along one physical direction. */
export function partialDerivative(roots: readonly Scalar[], direction: number): Scalar[] {
  const slopeOf = (terminal: Terminal): Scalar => {
    const { source } = terminal;
    const domain = sourceDomain(source);
    if (domain === undefined) return zero;
    if (source.role === "geometry") {
      if (!varying.includes(source.quantity)) return zero;
      if (source.quantity === "x" && !isManifold(domain)) return terminal.component === direction ? one : zero;
    }
    const derivatives = [...terminal.derivatives, direction];
    checkOrder(derivatives.length);
    return { ...terminal, derivatives: isManifold(domain) ? derivatives : derivatives.sort((a, b) => a - b) };
  };
  return differentiate(roots, slopeOf, { axis: direction });
}

/** The derivatives of `roots` in time. Test functions, constants and the mesh stand still. */
function timeDerivative(roots: readonly Scalar[]): Scalar[] {
  return differentiate(roots, (terminal) => {
    const { source } = terminal;
    if (source.role === "time") return one;
    const evolves = source.role === "coefficient" || (source.role === "argument" && source.number > 0);
    return evolves ? { ...terminal, timeDerivative: checkOrder(terminal.timeDerivative + 1) } : zero;
  });
}

/** `Dt` of each of `roots`. Its value is that of the chain rule, and it remembers the quantity for the time steppers. */
export function ratesOf(roots: readonly Scalar[]): Scalar[] {
  return timeDerivative(roots).map((slope, k) => {
    const quantity = roots[k];
    const isPlain = quantity.kind === "terminal" && quantity.derivatives.length === 0 && slope.terms !== 0;
    return isPlain ? slope : rate(slope, { quantity, directions: [] });
  });
}

/** The values of `roots` on one side of an interior facet. */
export function restriction(roots: readonly Scalar[], side: Side): Scalar[] {
  return substitute(roots, (terminal) => {
    if (sourceDomain(terminal.source) === undefined) return terminal;
    if (terminal.side !== undefined) {
      throw new FormError(
        `This is restricted twice: it already has the side '${terminal.side}'. Mind that jump and avg restrict too.`,
      );
    }
    return { ...terminal, side };
  });
}

/** Does to `value` what has been done to `terminal`, except for the first `timeOrder` derivatives in time. */
export function carryOver(terminal: Terminal, value: Scalar, timeOrder: number): Scalar {
  let roots = [value];
  for (let order = timeOrder; order < terminal.timeDerivative; order++) roots = ratesOf(roots);
  for (const direction of terminal.derivatives) roots = partialDerivative(roots, direction);
  return terminal.side === undefined ? roots[0] : restriction(roots, terminal.side)[0];
}
