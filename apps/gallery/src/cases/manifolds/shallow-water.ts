// Nonlinear shallow water on the Earth, by the midpoint rule with anticipated potential vorticity, and its two solvers.
import {
  assembleScalar,
  constant,
  expression,
  type Field,
  type FunctionSpace,
  field,
  form,
  icosahedralSphere,
  mixedSpace,
  project,
  type Scope,
  split,
  testFunction,
  testFunctions,
  VariationalSolver,
} from "weakform";
import { perpOn, spacesOf, type Triple } from "./triples.js";

/** The Earth's radius, rate of rotation and gravity, in metres and seconds. */
export const EARTH = { a: 6.37122e6, Ω: 7.292e-5, g: 9.80616 };

/** A balanced zonal flow: its speed and the surface's height at the equator, and the ground's height. */
export interface Zonal {
  readonly speed: number;
  readonly height: number;
  readonly ground: string;
}

/** The velocity and depth at the present time, over the ground b. */
export interface Flow extends Record<"u" | "D" | "b", Field> {
  readonly E: FunctionSpace;
}

/** The initial state, by L² projection. */
export function zonalFlow(level: number, triple: Triple, { speed, height, ground }: Zonal): Flow {
  const { E, V, Q } = spacesOf(icosahedralSphere(level, { radius: EARTH.a }), triple);
  const scope = { ...EARTH, speed, height };
  const b = project(Q, ground, { scope });
  const u = project(V, "speed/a*as_vector([-x[1], x[0], 0])", { scope });
  const D = project(Q, "height - (a*Ω*speed + speed**2/2)*(x[2]/a)**2/g - b", { scope: { ...scope, b } });
  return { E, u, D, b };
}

/** The equations of a step from (u0, D0) to (u, D), with the mass flux F and the potential vorticity q. */
const MOMENTUM = `(dot(w, u - u0 + Δt*(q - Δt/2*dot(uMid, grad(q)))*perp(F))
  - Δt*div(w)*(g*(DMid + b) + dot(uMid, uMid)/2))*dx`;
const CONTINUITY = "φ*(D - D0 + Δt*div(F))*dx";
const VORTICITY = "(γ*(q*DMid - f) + dot(perp(grad(γ)), uMid))*dx";
const FLUX = "dot(z, F - uMid*DMid)*dx";

function scopeOf({ u: u0, D: D0, b }: Flow, u: Field, D: Field, step: number): Scope {
  const scope = { ...EARTH, u, D, u0, D0, b, Δt: constant(step), perp: perpOn(b.space.mesh) };
  const [uMid, DMid, f] = ["(u + u0)/2", "(D + D0)/2", "2*Ω*x[2]/a"].map((text) => expression(text, scope));
  return { ...scope, uMid, DMid, f };
}

function copy(from: Pick<Flow, "u" | "D">, to: Pick<Flow, "u" | "D">): void {
  to.u.values.set(from.u.values);
  to.D.values.set(from.D.values);
}

/** Returns a function that takes one step, by Newton's method on all four fields. */
export function newtonStepper(flow: Flow, step: number): () => void {
  const W = mixedSpace([flow.u.space, flow.D.space, flow.E, flow.u.space]);
  const state = field(W);
  const [[u, D, q, F], [w, φ, γ, z]] = [split(state), testFunctions(W)];
  const scope = { ...scopeOf(flow, u, D, step), q, F, w, φ, γ, z };
  const solver = new VariationalSolver(form([MOMENTUM, CONTINUITY, VORTICITY, FLUX].join(" + "), scope), state);
  return () => {
    copy(flow, { u, D });
    solver.solve();
    copy({ u, D }, flow);
  };
}

/** Returns a function that takes one step, by a number of corrections with the matrix of linear waves. */
export function semiImplicitStepper(flow: Flow, step: number, corrections: number): () => void {
  const [V, Q] = [flow.u.space, flow.D.space];
  const [u, F, δu, D, q] = [V, V, V, Q, flow.E].map((space) => field(space));
  const H = constant(assembleScalar(form("D*dx", { D: flow.D })) / assembleScalar(form("1*dx", { mesh: V.mesh })));
  const [w, φ, γ] = [V, Q, flow.E].map((space) => testFunction(space));
  const scope = { ...scopeOf(flow, u, D, step), q, F, δu, H, w, φ, γ, z: w };

  // Since div V = Q, the depth's correction is eliminated point by point.
  const waves = `(dot(w, δu + Δt/2*f*perp(δu)) + Δt/2*g*div(w)*(Δt/2*H*div(δu) + D - D0 + Δt*div(F)))*dx`;
  const solvers = [
    new VariationalSolver(form(VORTICITY, scope), q),
    new VariationalSolver(form(FLUX, scope), F),
    new VariationalSolver(form(`${MOMENTUM} + ${waves}`, scope), δu),
    new VariationalSolver(form(`${CONTINUITY} + φ*Δt/2*H*div(δu)*dx`, scope), D),
  ];
  return () => {
    copy(flow, { u, D });
    for (let count = 0; count < corrections; count++) {
      for (const solver of solvers) solver.solve();
      u.values.set(u.values.map((value, k) => value + δu.values[k]));
    }
    copy({ u, D }, flow);
  };
}
