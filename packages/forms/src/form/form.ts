import type { Domain } from "../domain.js";
import { FormError, type TextPlace } from "../errors.js";
import { lacksTestFunction } from "../expression/arithmetic.js";
import { mergeOrigins, type Origins } from "../expression/expression.js";
import { describe } from "../expression/operands.js";
import { limits, spend } from "../limits.js";
import { inspect, printScalar } from "../scalar/print.js";
import type { ArgumentSource, Scalar } from "../scalar/scalar.js";
import { argumentName, productsIn, withoutTestFunction } from "../scalar/terms.js";
import type { Measure } from "./measure.js";

/** One term of a form. Its integrand may be the number 0. */
export interface Integral {
  /** What is integrated. */
  readonly integrand: Scalar;
  /** Where and how it is integrated. */
  readonly measure: Measure;
  /** Where it stands in the user's text, for `new FormError(reason, place)`. */
  readonly place?: TextPlace;
}

/** An immutable sum of integrals over one mesh, linear in each of its arguments. */
export class Form {
  /** The integrals whose sum it is. */
  readonly integrals: readonly Integral[];
  /** By number: the test function first. A form keeps its arguments even if it is zero. */
  readonly arguments: readonly ArgumentSource[];
  /** The mesh that it lies on. */
  readonly domain: Domain;
  /** The number of arguments: 0 for a functional, 1 for a vector, 2 for a matrix. */
  readonly rank: number;

  constructor(integrals: readonly Integral[], formArguments: readonly ArgumentSource[], domain: Domain) {
    if (integrals.length > limits.integrals)
      throw new FormError(`A form can have ${limits.integrals} integrals at most.`);
    spend(integrals.length / 100);
    if (formArguments.length > 0) {
      const untested = integrals.find(({ integrand }) => integrand.terms & withoutTestFunction);
      if (untested !== undefined) throw new FormError(lacksTestFunction, untested.place);
    }
    const missing = formArguments.findIndex(({ number }, position) => number !== position);
    if (missing >= 0) {
      const present = argumentName(formArguments[missing].number);
      throw new FormError(`This form has ${present} but lacks ${argumentName(missing)}.`);
    }
    this.integrals = integrals;
    this.arguments = formArguments;
    this.domain = domain;
    this.rank = formArguments.length;
  }

  /** The form as text. */
  toString(): string {
    const shown = this.integrals.slice(0, 4);
    const terms = shown.map(
      ({ integrand, measure }) => `${printScalar(integrand, 40 / shown.length, true)}*${measure}`,
    );
    if (this.integrals.length > shown.length) terms.push(`… (${this.integrals.length} integrals)`);
    return terms.join(" + ").replaceAll(" + -", " - ");
  }

  /** How `console.log` shows it in Node. */
  [inspect](): string {
    return `Form of rank ${this.rank}: ${this.toString()}`;
  }
}

/** The arguments and the mesh of a form. */
export function originsOf(form: Form): Origins {
  return { arguments: form.arguments, domains: [form.domain] };
}

/** The form of `integrals`, built from `parts`, which must lie on one mesh. */
export function formOf(integrals: readonly Integral[], parts: readonly Origins[]): Form {
  const origins = mergeOrigins(parts);
  if (origins.domains.length === 0) {
    throw new FormError("Nothing in this integral tells which mesh it is over. Name one: dx({ domain: mesh }).");
  }
  if (origins.domains.length > 1) {
    throw new FormError("A form must lie on one mesh, but this one has two. Interpolate its fields onto one mesh.");
  }
  return new Form(integrals, origins.arguments, origins.domains[0]);
}

/** Returns `form`, or refuses it in the name of `owner` if it is none. */
export function checkForm(form: Form, owner: string): Form {
  if (!(form instanceof Form)) throw new FormError(`${owner} expects a form, but got ${describe(form)}.`);
  return form;
}

/** Refuses a form unless each of its terms has every argument, as assembly needs. */
export function checkHomogeneous(form: Form): void {
  const all = (1 << form.rank) - 1;
  for (const { integrand, place } of form.integrals) {
    const partial = productsIn(integrand.terms).find((product) => product !== all);
    if (partial === undefined) continue;
    const [missing] = productsIn(all & ~partial);
    throw new FormError(
      `This form has rank ${form.rank}, but a term here lacks ${argumentName(missing)}. ` +
        "Take the bilinear and linear parts with lhs(F) and rhs(F).",
      place,
    );
  }
}
