import { sizeOf } from "@weakform/runtime/internal";
import type { Domain } from "../domain.js";
import { FormError } from "../errors.js";
import { Condition, Expression, mergeOrigins, type Operand, type Origins } from "../expression/expression.js";
import { describe, toExpression } from "../expression/operands.js";
import { argument } from "../expression/terminals.js";
import { zero } from "../scalar/build.js";
import { differentiate } from "../scalar/chain-rule.js";
import type { ArgumentSource, Scalar, Source, Terminal } from "../scalar/scalar.js";
import { isSameSource, sourceDomain } from "../scalar/sources.js";
import { argumentName } from "../scalar/terms.js";
import { substitute, terminalsOf } from "../scalar/traverse.js";
import { Form, formOf, originsOf } from "./form.js";
import { checkIntegrand } from "./integrate.js";
import { Substitution } from "./substitution.js";

/** Pairs of what to replace and what to put in its place, such as an array of pairs or a Map. */
export type Replacements = Iterable<readonly [Operand, Operand]>;

type Subject = Expression | Form;

function toSubject(given: Operand | Form): Subject {
  return given instanceof Form || given instanceof Condition ? (given as Subject) : toExpression(given);
}

function rootsOf(subject: Subject): readonly Scalar[] {
  return subject instanceof Form ? subject.integrals.map(({ integrand }) => integrand) : subject.components;
}

function withRoots(subject: Subject, roots: readonly Scalar[], parts: readonly Origins[]): Subject {
  if (!(subject instanceof Form)) {
    const Kind = subject instanceof Condition ? Condition : Expression;
    return new Kind(subject.shape, subject.freeIndices, roots, mergeOrigins(parts));
  }
  const integrals = subject.integrals.map((integral, position) => ({ ...integral, integrand: roots[position] }));
  for (const { integrand, measure, place } of integrals) checkIntegrand(integrand, measure, { place });
  return formOf(integrals, parts);
}

/**
 * Replaces fields, their parts, arguments, constants, `t`, `Dt(u)` or `Dt(u, 2)`, all at once. The derivatives and
 * sides of what is replaced carry over.
 */
export function replace(form: Form, replacements: Replacements): Form;
/** The same substitution in an expression. */
export function replace(operand: Operand, replacements: Replacements): Expression;
export function replace(given: Operand | Form, replacements: Replacements): Subject {
  const subject = toSubject(given);
  const substitution = new Substitution("replace");
  for (const [target, value] of pairsOf(replacements)) substitution.set(target, value);
  const roots = substitute(
    rootsOf(subject),
    (terminal) => substitution.get(terminal) ?? terminal,
    (terminal) => substitution.breaksRates(terminal),
  );
  return withRoots(subject, roots, originsAfter(subject, substitution));
}

/** The arguments and meshes that a substitution leaves in place, and those that it brings in. */
function originsAfter(subject: Subject, substitution: Substitution): Origins[] {
  const origins = subject instanceof Form ? originsOf(subject) : subject;
  const terminals = terminalsOf(rootsOf(subject));
  const kept = terminals.filter((terminal) => substitution.get(terminal) === undefined).map(({ source }) => source);
  const present = [...new Set([...origins.arguments, ...terminals.map(({ source }) => source)])];
  const applied = substitution.pairs.filter(({ keys }) => present.some((source) => holds(keys, source)));

  const isGone = (source: ArgumentSource): boolean => {
    const pairs = applied.filter(({ keys }) => holds(keys, source));
    if (pairs.length === 0 || kept.some((other) => isSameSource(other, source))) return false;
    // Setting some parts of an argument to zero picks a block of the form, which keeps its rank even if it is empty.
    const isWhole = pairs.flatMap(({ keys }) => keys).length >= sizeOf(source.space.shape);
    return isWhole || pairs.some(({ value }) => value.components.some(({ terms }) => terms !== 0));
  };
  const hasMoved = (domain: Domain): boolean =>
    !kept.some((source) => sourceDomain(source) === domain) &&
    applied.some(({ keys, value }) => value.domains.length > 0 && sourceDomain(keys[0].source) === domain);

  const remaining = {
    arguments: origins.arguments.filter((source) => !isGone(source)),
    domains: origins.domains.filter((domain) => !hasMoved(domain)),
  };
  return [remaining, ...applied.map(({ value }) => value)];
}

function holds(keys: readonly Terminal[], source: Source): boolean {
  return keys.some((key) => isSameSource(key.source, source));
}

function pairsOf(replacements: Replacements): (readonly [Operand, Operand])[] {
  const pairs = replacements instanceof Object && Symbol.iterator in replacements ? [...replacements] : undefined;
  if (pairs?.every((pair) => Array.isArray(pair) && pair.length === 2)) return pairs;
  throw new FormError(
    `replace expects pairs, as [[u, w]] in code or {u: w} in text, but got ${describe(replacements)}.`,
  );
}

/**
 * The Gateaux derivative with respect to a field, a part of one, a constant or a list of them. The default direction
 * is the next argument on the field's whole space; for a scalar constant it is 1.
 *
 * @example
 * ```ts
 * import { derivative, field, form, functionSpace, unitSquare } from "weakform";
 *
 * const u = field(functionSpace(unitSquare(4), "Lagrange", 1));
 * const energy = form("sqrt(1 + inner(grad(u), grad(u)))*dx", { u });
 * const residual = derivative(energy, u);
 * console.log(residual.rank, derivative(residual, u).rank); // → 1 2
 * ```
 */
export function derivative(form: Form, by: Operand, direction?: Operand): Form;
/** The Gateaux derivative of an expression, in the same way as that of a form. */
export function derivative(operand: Operand, by: Operand, direction?: Operand): Expression;
export function derivative(given: Operand | Form, by: Operand, direction?: Operand): Subject {
  const subject = toSubject(given);
  const variation = new Substitution("derivative");
  const targets = Array.isArray(by) && by.length > 0 ? by : [by];
  const keys = targets.flatMap((target) => variation.keysOf(target));
  if (keys.some(({ source }) => source.role === "argument" || source.role === "geometry")) {
    throw new FormError(
      "derivative differentiates by fields and constants, not by arguments. Shape derivatives are not supported.",
    );
  }
  if (Array.isArray(by) && Array.isArray(direction) && by.length === direction.length) {
    for (const [position, target] of targets.entries()) variation.set(target, direction[position]);
  } else if (direction === undefined) {
    variation.set(flatten(targets), defaultDirection(subject, keys));
  } else if (Array.isArray(by) || (Array.isArray(direction) && toExpression(by).shape.length === 1)) {
    // One side is a mixed function, and the other lists its parts.
    variation.set(flatten(targets), flatten(Array.isArray(direction) ? direction : [direction]));
  } else {
    variation.set(by, direction);
  }
  const directions = variation.pairs.map(({ value }) => value);
  for (const { number } of directions.flatMap((value) => value.arguments)) {
    if (subject.arguments.some((source) => source.number === number)) {
      throw new FormError(`The direction holds ${argumentName(number)}, which is in use. Leave the direction out.`);
    }
  }
  const roots = differentiate(rootsOf(subject), (terminal) => variation.get(terminal) ?? zero);
  return withRoots(subject, roots, [subject instanceof Form ? originsOf(subject) : subject, ...directions]);
}

function flatten(operands: readonly Operand[]): Expression {
  const parts = operands.map(toExpression);
  const indexed = parts.find(({ freeIndices }) => freeIndices.length > 0);
  if (indexed !== undefined) throw new FormError(`derivative cannot take ${describe(indexed)}.`);
  const components = parts.flatMap((part) => part.components);
  return new Expression([components.length], [], components, mergeOrigins(parts));
}

function defaultDirection(subject: Subject, keys: readonly Terminal[]): Expression {
  const { source } = keys[0];
  if (source.role !== "coefficient" && keys.length === 1) return toExpression([1]);
  if (source.role !== "coefficient" || keys.some((key) => key.source !== source)) {
    throw new FormError(
      "derivative needs a direction here: it has a default only for one field or one scalar constant.",
    );
  }
  const next = argument(source.space, (subject.arguments.at(-1)?.number ?? -1) + 1);
  return new Expression(
    [keys.length],
    [],
    keys.map(({ component }) => next.components[component]),
    next,
  );
}
