// The benchmark 2D-1, at Reynolds number 20.
import {
  type Field,
  type FunctionSpace,
  field,
  form,
  functionSpace,
  mixedSpace,
  plotField,
  solve,
  split,
  testFunctions,
} from "weakform";
import type { Gallery } from "../../api.js";
import { channel, conditions, forceGauge, momentum, pressureDrop } from "./channel.js";

const QUANTITIES = [
  { name: "drag", printed: 5.57953523384, relative: 1e-4, withMini: 0.012 },
  { name: "lift", printed: 0.010618948146, relative: 1e-2, withMini: 0.006 },
  { name: "pressure drop", printed: 0.11752016697, relative: 1e-2, withMini: 0.015 },
];

/** Newton's method goes straight to the state that the paper reaches by stepping. */
function steady(velocities: FunctionSpace, pressureDegree: number): { state: Field; measured: number[] } {
  const W = mixedSpace({ u: velocities, p: functionSpace(velocities.mesh, "Lagrange", pressureDegree) });
  const state = field(W);
  const [[u, p], [v, q]] = [split(state), testFunctions(W)];
  const F = form(`(${momentum("grad(u)*u")} - q*div(u))*dx`, { u, p, v, q });
  solve(F, state, { dirichlet: conditions(W, "0.3"), reuseJacobian: true, tolerance: 1e-8 });
  return { state, measured: [...forceGauge(state, 0.2)(), pressureDrop(state)] };
}

/** MINI is held to the paper's own errors, and Taylor-Hood on curved cells to the reference values themselves. */
export function steadyFlow({ full, compare, draw }: Gallery): void {
  const straight = full ? channel(128, 0.0135) : channel(64, 0.04);
  const mini = steady(functionSpace(straight, "MINI", 1, { shape: [2] }), 1);
  const curved = full ? channel(64, 0.04, { degree: 3 }) : channel(24, 0.09, { degree: 3, growth: 0.3 });
  const cubic = steady(functionSpace(curved, "Lagrange", 3, { shape: [2] }), 2);
  for (const [k, { name, printed, relative, withMini }] of QUANTITIES.entries()) {
    compare(`2D-1, MINI: ${name}`, mini.measured[k], { printed, absolute: withMini });
    compare(`2D-1, curved P3-P2: ${name}`, cubic.measured[k], { printed, relative });
  }
  const [u, p] = split(cubic.state);
  draw("steady.png", () => plotField(p, { label: "pressure", streamlines: u, title: "DFG 2D-1" }));
}
