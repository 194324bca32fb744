import { type Field, field, split } from "@weakform/assembly";
import { type Constant, constant, Dt, Expression, Form, type Operand, replace, time } from "@weakform/forms";
import { InputError } from "@weakform/runtime";
import type { VariationalSolverOptions } from "@weakform/solvers";
import type { StepperOptions } from "@weakform/time";
import * as z from "zod/mini";
import { choice, flag, mapping, numeric, oneOrMore } from "../document/schema.js";
import { asForm } from "../formulas/accept.js";
import type { Formulas } from "../formulas/formulas.js";
import { terminalsOf, type Value } from "../formulas/inspect.js";
import { readScheme, schemeKeys } from "./scheme.js";
import type { Unknowns } from "./unknowns.js";

/** `time`: makes the problem one in time, and says how to step. */
export const timeKey = mapping(
  {
    ...schemeKeys,
    step: numeric,
    start: z.optional(numeric),
    end: numeric,
    tolerance: z.optional(numeric),
    minStep: z.optional(numeric),
    maxStep: z.optional(numeric),
    scale: z.optional(oneOrMore(numeric, "a size, or one for each field")),
    boundary: z.optional(choice("dae", "differentiatedDae", "ode")),
    unknowns: z.optional(choice("value", "derivative", "bernstein")),
    explicit: z.optional(z.string("the terms to treat explicitly, such as u**3*v*dx")),
    lumped: z.optional(flag),
  },
  "settings such as {scheme: RadauIIA, stages: 2, step: 0.1, end: 1}",
);

/** More fixed steps than this are taken for a slip. */
const MOST_STEPS = 1e8;

/** What stands for `t` and for `Dt(u)` in the initial values and the results. */
export interface Moment {
  readonly now: Constant;
  /** In a problem of second order: the rates of the fields. */
  readonly rates: Unknowns | undefined;
}

/** Makes the stand-ins, and has the formulas use them. */
export function buildMoment(formulas: Formulas, unknowns: Unknowns, equation: Form): Moment {
  const { whole, fields } = unknowns;
  const now = constant(0, { name: "t" });
  const rate = terminalsOf(equation).some(({ timeDerivative }) => timeDerivative > 1) ? field(whole.space) : undefined;
  const moving = terminalsOf(equation).filter(({ timeDerivative }) => timeDerivative > 0);
  const { components } = whole.space;
  const hasRate = (component: number): boolean =>
    moving.some((own) => components[own.component].leaf === components[component].leaf);
  const pairs: [Operand, Operand][] = rate ? [[Dt(whole), rate]] : [];
  formulas.atPresent = (value: Value): Value => {
    const isKnown = terminalsOf(value).every(
      ({ timeDerivative, component }) => timeDerivative === 0 || (rate && timeDerivative === 1 && hasRate(component)),
    );
    if (!isKnown) {
      throw new InputError(
        "A result can hold Dt(u) only in a problem with Dt(u, 2), and no higher derivative. Add a field for this rate.",
      );
    }
    if (value instanceof Form) return replace(value, [[time, now], ...pairs]);
    return value instanceof Expression ? replace(value, [[time, now], ...pairs]) : value;
  };
  const byName = (parts: Field[]): Record<string, Field> =>
    Object.fromEntries(Object.keys(fields).map((name, index) => [name, parts[index]]));
  return { now, rates: rate && { whole: rate, fields: byName(split(rate)), scope: {} } };
}

/** The options of the stepper, and the time to end at. */
export function readTime(
  formulas: Formulas,
  key: z.infer<typeof timeKey>,
  { rates }: Moment,
  solving: VariationalSolverOptions,
): { options: StepperOptions; end: number } {
  const { source } = formulas;
  const number = (name: "start" | "tolerance" | "minStep" | "maxStep"): number | undefined =>
    key[name] === undefined ? undefined : formulas.number(["time", name], key[name]);
  const start = number("start") ?? 0;
  const [step, end] = (["step", "end"] as const).map((name) => formulas.number(["time", name], key[name]));
  if (!(step > 0)) throw source.error(["time", "step"], `Expected a positive step, but got ${step}.`);
  if (!(end >= start))
    throw source.error(["time", "end"], `Expected an end after the start, ${start}, but got ${end}.`);

  const tolerance = number("tolerance");
  const stray = (["minStep", "maxStep", "scale"] as const).find((name) => key[name] !== undefined);
  if (stray && tolerance === undefined) {
    throw source.keyError(
      ["time", stray],
      'This key is for adaptive steps. Add a "tolerance" under "time", or remove it.',
    );
  }
  if (tolerance === undefined && (end - start) / step > MOST_STEPS) {
    const count = ((end - start) / step).toExponential(0);
    throw source.error(["time", "step"], `This makes ${count} steps, and the limit is ${MOST_STEPS.toExponential()}.`);
  }
  const scales = formulas.numbers(["time", "scale"], key.scale ?? 0);
  const scale = Array.isArray(key.scale) ? scales : scales[0];
  const adaptive =
    tolerance === undefined ? undefined : { tolerance, minStep: number("minStep"), maxStep: number("maxStep"), scale };
  const explicit =
    key.explicit === undefined
      ? undefined
      : formulas.read(["time", "explicit"], key.explicit, (value) => asForm(value, "u**3*v*dx"));
  const namesScheme = Object.keys(schemeKeys).some((name) => key[name as keyof typeof schemeKeys] !== undefined);
  const options = {
    ...solving,
    scheme: namesScheme ? readScheme(formulas, key, rates ? "GaussLegendre" : "RadauIIA") : undefined,
    step,
    start,
    adaptive,
    explicit,
    rate: rates?.whole,
    boundary: key.boundary,
    unknowns: key.unknowns,
    lumped: key.lumped,
  };
  return { options, end };
}
