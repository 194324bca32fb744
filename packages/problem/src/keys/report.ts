import { NonFiniteError, ScalarAssembler } from "@weakform/assembly";
import { Constant, constant, Expression, evaluateScalars, Form, FormError } from "@weakform/forms";
import { InputError } from "@weakform/runtime";
import { cached } from "@weakform/runtime/internal";
import * as z from "zod/mini";
import { asForm } from "../formulas/accept.js";
import type { Formulas } from "../formulas/formulas.js";
import { namesIn, terminalsOf, type Value } from "../formulas/inspect.js";

/** `report`: functionals of the solution, by name. */
export const reportKey = z.record(
  z.string(),
  z.string("a functional, such as u*dx"),
  "functionals by name, such as {mean: u*dx}",
);

/** What gives a report's value for the present solution. */
type Functional = Pick<ScalarAssembler, "assemble" | "dispose">;

/** One report. Reports of one solution may share a map of the values found so far, so that none is computed twice. */
export interface Report {
  assemble(known?: Map<object, number>): number;
  dispose(): void;
}

/** A report that those below it can use. */
interface Entry {
  /** Stands for its value in their texts. */
  readonly standIn: Constant;
  readonly own: Functional;
  /** The reports that it uses, directly or not, in the file's order. */
  readonly needs: readonly Entry[];
}

/** Compiles the functionals, so that a fault in one shows before the solve. */
export function buildReport(formulas: Formulas, key: z.infer<typeof reportKey> = {}): Map<string, Report> {
  const above = new Map<string, Entry>();
  const report = new Map<string, Report>();
  for (const [name, text] of Object.entries(key)) {
    const path = ["report", name];
    const mentions = namesIn(text).filter((mention) => above.has(mention.name));
    const clash = mentions.find((mention) => formulas.defines(mention.name));
    const used = [...above].filter(
      ([own]) => !formulas.defines(own) && mentions.some((mention) => mention.name === own),
    );
    const accept = (value: Value): Form | Expression => {
      if (value instanceof Form) return value;
      if (clash)
        throw new FormError(`"${clash.name}" is a report, but has another meaning too. Rename the report.`, clash);
      return used.length > 0 && isNumber(value) ? value : asForm(value, "u*dx");
    };
    const scope = Object.fromEntries(used.map(([own, { standIn }]) => [own, standIn]));
    const value = formulas.withNames(scope, () => formulas.readPresent(path, text, accept));
    const own = formulas.source.at(path, () => functionalOf(value));
    const needed = new Set(used.flatMap(([, entry]) => [entry, ...entry.needs]));
    const needs = [...above.values()].filter((entry) => needed.has(entry));
    const assemble = (known = new Map<object, number>()): number => {
      for (const entry of needs) entry.standIn.value = cached(known, entry.own, () => entry.own.assemble());
      return cached(known, own, () => own.assemble());
    };
    above.set(name.normalize("NFKC"), { standIn: constant(0), own, needs });
    report.set(name, { assemble, dispose: () => own.dispose() });
  }
  return report;
}

function isNumber(value: Value): value is Expression {
  if (!(value instanceof Expression) || value.components.length !== 1) return false;
  return terminalsOf(value).every(({ source }) => source instanceof Constant);
}

function functionalOf(value: Form | Expression): Functional {
  if (value instanceof Form) {
    if (value.rank > 0) throw new InputError("A report is a number, so it cannot hold a test function.");
    return new ScalarAssembler(value);
  }
  const assemble = (): number => {
    const [result] = evaluateScalars(
      value.components,
      ({ source, component }) => (source as Constant).values[component],
    );
    if (Number.isFinite(result)) return result;
    throw new NonFiniteError(`This is ${result} for the values of the reports that it uses.`);
  };
  return { assemble, dispose() {} };
}
