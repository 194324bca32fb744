// Carbon C and nitrogen N feed phytoplankton P, which dies to detritus D. None of them can be negative.
import {
  expression,
  form,
  functionSpace,
  interpolate,
  plotLines,
  radauIIA,
  type StepperOptions,
  testFunction,
  timeStepper,
  unitInterval,
} from "weakform";
import type { Gallery } from "../../api.js";

const SAMPLES = 1000;

/** The final state, and the nitrogen at closely spaced times from 12 to 13, where it runs out. */
function bloom(options: Partial<StepperOptions>): { final: Float64Array; nitrogen: number[] } {
  const V = functionSpace(unitInterval(1), "DG", 0, { shape: [4] });
  const y = interpolate(V, [29.98, 9.98, 0.01, 0.01]);
  const growth = expression("y[0]/(1 + y[0])*y[1]/(1 + y[1])*y[2]", { y });
  const F = form("inner(Dt(y) - as_vector([-g, -g, g - 0.3*y[2], 0.3*y[2]]), v)*dx", {
    y,
    g: growth,
    v: testFunction(V),
  });
  const stepper = timeStepper(F, y, { scheme: radauIIA(2), step: 1, ...options });
  const nitrogen: number[] = [];
  for (let k = 0; k <= SAMPLES; k++) {
    const t = 12 + k / SAMPLES;
    while (stepper.time < t) stepper.advance();
    nitrogen.push(stepper.at(t).values[1]);
  }
  stepper.advanceTo(20);
  return { final: y.values, nitrogen };
}

const bounds = [0, null] as const;
const RUNS = [
  {
    label: "small steps",
    options: { scheme: radauIIA(3), step: 1 / 16 },
    final: [20.00000002, 1.6e-8, 0.50920744, 9.49079254],
    least: 0.001757,
  },
  {
    label: "Lagrange in time",
    options: { bounds, unknowns: "value" },
    final: [19.97152729, 0, 0.51524014, 9.51323257],
    least: -0.005517,
  },
  {
    label: "Bernstein in time",
    options: { bounds, unknowns: "bernstein" },
    final: [19.91970345, 0, 0.5204595, 9.55983706],
    least: 0,
  },
] as const;

/** Steps of 1 by RadauIIA with two stages. Active bounds add nitrogen, but keep the carbon. */
export function phytoplankton({ compare, draw }: Gallery): void {
  const curves = RUNS.map(({ label, options, ...expected }) => {
    const { final, nitrogen } = bloom(options);
    const name = `phytoplankton, ${label}`;
    for (const [k, letter] of [..."CNPD"].entries()) {
      compare(`${name}, ${letter}(20)`, final[k], { recomputed: expected.final[k], absolute: 1e-6 });
    }
    compare(`${name}, C + P + D`, final[0] + final[2] + final[3], { exact: 30, relative: 1e-9 });
    compare(`${name}, least N`, Math.min(...nitrogen), { recomputed: expected.least, absolute: 1e-6 });
    return { label, y: nitrogen };
  });
  const free = { label: "no bounds", y: bloom({}).nitrogen };
  compare("phytoplankton, no bounds, N(13)", free.y[SAMPLES], { recomputed: -0.01186, absolute: 1e-5 });

  const x = free.y.map((_, k) => 12 + k / SAMPLES);
  const lines = [...curves, free].map((curve) => ({ x, ...curve }));
  draw("nitrogen.svg", () => plotLines(lines, { xLabel: "t", yLabel: "N", title: "The step in which N runs out" }));
}
