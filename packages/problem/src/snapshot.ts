import { split } from "@weakform/assembly";
import { constant, type Expression, type Operand, replace } from "@weakform/forms";
import type { Mesh } from "@weakform/mesh";
import { InputError } from "@weakform/runtime";
import { asPointwise } from "./formulas/accept.js";
import { terminalsOf, type Value } from "./formulas/inspect.js";
import type { ProbeValue } from "./keys/probes.js";
import type { Model } from "./model.js";
import { measured } from "./recording.js";

/** A copy of one solution of a problem. It stays as it is when the problem goes on, changes or is disposed. */
export interface Snapshot {
  /** The mesh that the values lie on. */
  readonly mesh: Mesh;
  /** The time, in a problem in time. */
  readonly t?: number;
  /** The number of unknowns, constrained ones included. */
  readonly unknowns: number;
  /** The fields, and then those entries of `let` that have a value at each point and vary from place to place. */
  readonly values: Readonly<Record<string, Expression>>;
  /** Here, a report or a probe that is not finite is NaN. */
  readonly report: Record<string, number>;
  /** The value of each probe, by name. */
  readonly probes: Record<string, ProbeValue>;
}

/** A definition as a function of position, unless it is uniform, a form, or has a value only on facets. */
function varying({ formulas, mesh }: Model, definition: Value): Expression | undefined {
  const terminals = terminalsOf(definition);
  const isUniform = terminals.every(({ source }) => source.role === "constant" || source.role === "time");
  const needsFacet = terminals.some(
    ({ source, side }) => side !== undefined || (source.role === "geometry" && /facet/i.test(source.quantity)),
  );
  if (isUniform || needsFacet) return undefined;
  try {
    return asPointwise(formulas.atPresent?.(definition) ?? definition, mesh);
  } catch (error) {
    if (error instanceof InputError) return undefined;
    throw error;
  }
}

/** Copies the solution that a model's fields hold. */
export function snapshotOf(model: Model): Snapshot {
  const { mesh, unknowns, moment, formulas } = model;
  const whole = unknowns.whole.clone();
  const copies: [Operand, Operand][] = [[unknowns.whole, whole]];
  if (moment?.rates) copies.push([moment.rates.whole, moment.rates.whole.clone()]);
  for (const number of [...formulas.parameters.values(), ...(moment ? [moment.now] : [])]) {
    copies.push([number, constant(number.values[0])]);
  }
  const names = Object.keys(unknowns.fields);
  const values = split(whole).map((part, index): [string, Expression] => [names[index], part]);
  for (const [name, definition] of model.definitions) {
    const value = varying(model, definition);
    if (value) values.push([name, replace(value, copies)]);
  }
  return {
    mesh,
    t: moment?.now.values[0],
    unknowns: whole.space.ownership.totalCount,
    values: Object.fromEntries(values),
    report: Object.fromEntries([...model.report].map(([name, form]) => [name, measured(() => form.assemble())])),
    probes: Object.fromEntries([...model.probes].map(([name, probe]) => [name, measured(probe)])),
  };
}
