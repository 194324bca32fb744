// What stands under Dt: the unknown, data, or an expression g of them, such as an enthalpy.
import { Field } from "@weakform/assembly";
import { Form, postOrder, type Scalar, type Terminal } from "@weakform/forms";
import { differentiate, quantitiesIn, replaceRates, scalar, terminalsOf } from "@weakform/forms/internal";
import { degreeIn } from "@weakform/solvers/internal";
import type { ChangingData, Datum } from "./changing-data.js";

/** The terminals of some nodes, and of all that stands under Dt in them. */
export function allTerminalsOf(roots: readonly Scalar[]): Terminal[] {
  return roots.length === 0 ? [] : [...terminalsOf(roots), ...allTerminalsOf(quantitiesIn(roots))];
}

/** Whether a quantity is a function of `t` and the position alone. Its `Dt` is taken at a fixed place. */
export function isFormula(quantity: Scalar): boolean {
  const roles = allTerminalsOf([quantity]).map(({ source }) => source.role);
  return roles.includes("time") && !roles.includes("coefficient");
}

/** Whether a terminal depends on the shape of its cell. */
export function readsShape({ source, derivatives }: Terminal): boolean {
  return derivatives.length > 0 || (source.role === "geometry" && source.quantity !== "x");
}

/** Whether a terminal is of a field whose basis turns and stretches with the cells, as that of H(div) does. */
export function isMapped({ source, component }: Terminal): boolean {
  if (!(source instanceof Field)) return false;
  const { leaves, components } = source.space;
  return leaves[components[component].leaf].dofMap.elements[0].pullback !== "identity";
}

/** The fields and constants in some quantities, other than the unknown, and the mesh if they depend on it. */
export function dataIn(quantities: readonly Scalar[], unknown: Field): Datum[] {
  const data = allTerminalsOf(quantities).flatMap((terminal): Datum[] => {
    const { source } = terminal;
    const isDatum = source.role === "constant" || (source instanceof Field && source !== unknown);
    const readsMesh = source.role === "geometry" || readsShape(terminal) || isMapped(terminal);
    return [...(isDatum ? [source as Datum] : []), ...(readsMesh ? [unknown.space.mesh] : [])];
  });
  return [...new Set(data)];
}

/** The changing datum that a terminal of a quantity stands for, if any. */
export function changingIn(quantity: Scalar, data: ChangingData): (terminal: Terminal) => Datum | undefined {
  const isAtFixedPlace = isFormula(quantity);
  return (terminal) => (isAtFixedPlace && terminal.source.role === "geometry" ? undefined : data.datumOf(terminal));
}

/** `Dt(quantity)` by the chain rule, through the time, the unknown and the data that change. */
export function chainRule(quantity: Scalar, unknown: Field, data: ChangingData): Scalar {
  const datumOf = changingIn(quantity, data);
  const inner = replaceRates([quantity], (own) => chainRule(own, unknown, data));
  return differentiate(inner, (terminal) => {
    if (terminal.source.role === "time") return scalar.one;
    if (terminal.source === unknown) return { ...terminal, timeDerivative: terminal.timeDerivative + 1 };
    const datum = datumOf(terminal);
    return datum ? { ...terminal, source: data.rateOf(datum) } : scalar.zero;
  })[0];
}

/**
 * Whether a scheme must take differences of the quantity itself. It need not if that is a steady, linear function of
 * the unknown plus a continuous formula, for which the chain rule loses nothing.
 */
export function needsDifferences(quantity: Scalar, unknown: Field, data: ChangingData, model: Form): boolean {
  if (allTerminalsOf([quantity]).some(changingIn(quantity, data))) return true;
  const slope = differentiate([quantity], (terminal) => (terminal.source === unknown ? terminal : scalar.zero));
  return isNonlinear(quantity, unknown, model) || readsTime(slope) || readsTime(postOrder([quantity]).filter(isJump));
}

/** Whether a quantity in some form is not an affine function of the unknown. */
export function isNonlinear(quantity: Scalar, unknown: Field, { integrals, domain }: Form): boolean {
  return degreeIn(new Form([{ ...integrals[0], integrand: quantity }], [], domain), unknown) > 1;
}

/** Whether some nodes depend on `t`. */
export function readsTime(roots: readonly Scalar[]): boolean {
  return terminalsOf(roots).some(({ source }) => source.role === "time");
}

/** Whether a node is discontinuous in its operands. */
export function isJump(node: Scalar): boolean {
  if (node.kind === "compare") return node.operator !== "eq" && node.operator !== "ne";
  return node.kind === "call" && node.name === "sign";
}
