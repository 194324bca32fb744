import type { Constraints, Data, FunctionSpace, TimeOptions } from "@weakform/assembly";
import type { OperatorWithDiagonal } from "@weakform/assembly/internal";
import { nodalValues } from "@weakform/assembly/internal";
import { Expression, indexed } from "@weakform/forms";
import type { BoxBounds } from "@weakform/iterative";
import { checkBounds } from "@weakform/iterative/internal";
import { largestEntry } from "@weakform/linalg/internal";
import { InputError, SolveError, warn } from "@weakform/runtime";
import { constantModes, isScalarElement, singleCopy } from "../spaces/modes.js";
import { elementOf, fieldStartsOf, leavesOf, type Part, partsNamed } from "../spaces/parts.js";

/** A limit on every component of a field, or a list with one for each. `null` is no limit. */
export type Bound = Data | null | readonly (Data | null)[];

/** The lower and the upper bound of the unknown, or those of its fields by name or position. */
export type BoundsOption = readonly [Bound, Bound] | Readonly<Record<string, readonly [Bound, Bound]>>;

/**
 * The bounds on each unknown of a space, which are the interpolants of those on its fields. Bernstein elements then keep
 * within them everywhere, and Lagrange elements at their nodes.
 */
export function boundsOn(space: FunctionSpace, option: BoundsOption, { time }: TimeOptions = {}): BoxBounds {
  const sides = [-Infinity, Infinity].map((none) => new Float64Array(space.dofCount).fill(none));
  for (const [part, pair] of boundedParts(space, option)) {
    if (!Array.isArray(pair) || pair.length !== 2) {
      throw new InputError(`Bounds are a pair [lower, upper], with null for none, such as [0, null], but got ${pair}.`);
    }
    for (const leaf of leavesOf(part.space, part.offset)) {
      checkBoundable(leaf.space);
      for (const [side, values] of sides.entries()) writeBound(values, leaf, pair[side], time);
    }
  }
  const [lower, upper] = sides;
  checkBounds({ lower, upper }, space.dofCount);
  return { lower, upper };
}

function boundedParts(space: FunctionSpace, option: BoundsOption): [Part, readonly [Bound, Bound]][] {
  if (Array.isArray(option) || typeof option !== "object" || option === null) {
    return [[{ name: "", space, offset: 0 }, option as [Bound, Bound]]];
  }
  return Object.entries(option).flatMap(([name, pair]) =>
    partsNamed(space, name, "bounds").map((part): [Part, [Bound, Bound]] => [part, pair]),
  );
}

function checkBoundable(leaf: FunctionSpace): void {
  const isValued = isScalarElement(leaf) && constantModes(singleCopy(leaf))[0].every((one) => Math.abs(one - 1) < 1e-8);
  if (isValued) return;
  throw new InputError(
    `Bounds need unknowns that are values or Bernstein coefficients, and those of this ${elementOf(leaf).family} element are not. ` +
      "Use Lagrange, Bernstein or nodal DG elements.",
  );
}

function writeBound(values: Float64Array, { space, offset }: Part, bound: Bound, time: number | undefined): void {
  const { components, leaves } = space;
  const { copies, dofMap } = leaves[0];
  const isVector = bound instanceof Expression && bound.shape.length === 1;
  const listed = isVector ? bound.components.map((_, k) => indexed(bound, k)) : bound;
  const limits: readonly (Data | null)[] = Array.isArray(listed) ? listed : components.map(() => listed);
  if (limits.length !== components.length) {
    throw new InputError(
      `Expected one bound, or one for each of ${components.length} components, but got ${limits.length}.`,
    );
  }
  for (const [index, limit] of limits.entries()) {
    if (limit === null || limit === undefined) continue;
    const nodal = typeof limit === "number" ? undefined : nodalValues(singleCopy(space), limit, time);
    for (let node = 0; node < dofMap.nodeCount; node++) {
      values[offset + node * copies + components[index].copy] = nodal ? nodal[node] : (limit as number);
    }
  }
}

/** Warns of Dirichlet values that take precedence over the bounds. */
export function warnOfValuesOutside({ lower, upper }: BoxBounds, { dofs, values }: Constraints): void {
  const size = dofs.reduce((most, dof) => Math.max(most, Math.abs(values[dof])), 0);
  const range = [lower, upper].reduce(
    (most, side) => side.reduce((own, limit) => (Number.isFinite(limit) ? Math.max(own, Math.abs(limit)) : own), most),
    size,
  );
  const excess = dofs.reduce((most, dof) => Math.max(most, lower[dof] - values[dof], values[dof] - upper[dof]), 0);
  if (excess > 1e-8 * range) {
    warn(
      `A Dirichlet value lies outside the bounds, by ${excess.toPrecision(2)}. The condition is kept there, not the bound.`,
    );
  }
}

/** The bounds as Newton's method takes them: on the free unknowns, with the sign of each field's equations. It clamps the state. */
export function boundsUnder(
  given: BoxBounds,
  constraints: Constraints,
  space: FunctionSpace,
  state: Float64Array,
  jacobian: () => OperatorWithDiagonal,
): BoxBounds {
  const [lower, upper] = [given.lower.slice(), given.upper.slice()];
  for (let k = 0; k < state.length; k++) state[k] = Math.min(upper[k], Math.max(lower[k], state[k]));
  for (const dof of [...constraints.dofs, ...constraints.tiedDofs]) [lower[dof], upper[dof]] = [-Infinity, Infinity];
  const diagonal = jacobian().diagonal();
  space.ownership.accumulate(diagonal);
  const starts = fieldStartsOf(space);
  // F = 0 and -F = 0 are one equation, so they must be one inequality too.
  const isReversed = starts
    .slice(1)
    .map((end, field) => !space.mesh.ranks.some(!diagonal.subarray(starts[field], end).every((value) => value < 0)));
  return { lower, upper, isReversed };
}

/** Refuses a solution that breaks a bound on a tied unknown, which the active-set method cannot hold by itself. */
export function checkTiedBounds(
  { lower, upper }: BoxBounds,
  constraints: Constraints,
  space: FunctionSpace,
  state: Float64Array,
): void {
  const { tiedDofs } = constraints;
  const own = tiedDofs.reduce((most, dof) => Math.max(most, lower[dof] - state[dof], state[dof] - upper[dof]), 0);
  const [excess, size] = space.mesh.ranks.max([own, largestEntry(state)]);
  if (excess <= 1e-8 * size) return;
  throw new SolveError(
    `The solution passes a bound by ${excess.toPrecision(2)} where a condition ties several unknowns together, as on an ` +
      "inclined wall. A bound cannot act there. Impose one of the two weakly, by a penalty term.",
  );
}
