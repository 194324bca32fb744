// DG for shallow water, with the velocity as a field of its own so that every flux is a polynomial.
import {
  assembleMatrix,
  constant,
  type Expression,
  expression,
  type Field,
  type Form,
  factorise,
  field,
  form,
  functionSpace,
  interpolate,
  MatrixAssembler,
  type Mesh,
  mixedSpace,
  type Operand,
  project,
  split,
  testFunction,
  trialFunction,
  VectorAssembler,
} from "weakform";

const g = 9.81;
const TENSOR = { schedule: "tensor" } as const;

/** An exact elevation ξ and discharge q, as text in x and t, with the rates of friction and of Coriolis's force. */
export interface Sea {
  readonly ξ: string;
  readonly q: string;
  readonly bed: string;
  readonly friction?: number;
  readonly coriolis?: number;
}

/** The equations on one mesh. */
export interface Scheme {
  /** The fields ξ, U and V. */
  readonly state: Field;
  /** All the terms that hold the state. */
  readonly interior: Form;
  /** Sets the speeds in the Lax-Friedrichs flux from the state. */
  updateSpeeds(): void;
  /** The state's time derivative. */
  rateAt(time: number): Float64Array;
}

/** The flux of (ξ, U, V), by rows, with the velocity u and the bed's depth hb. */
function flux(ξ: Operand, q: Operand, u: Operand, hb: Operand): Expression {
  const momentum = expression("outer(q, u) + g*ξ*(ξ/2 + hb)*Identity(2)", { ξ, q, u, hb, g });
  return expression("as_matrix([q, momentum[0, :], momentum[1, :]])", { q, momentum });
}

/** The force that makes the sea's ξ and q a solution. */
export function forceOn(mesh: Mesh, sea: Sea): Expression {
  const [ξ, q, hb] = [sea.ξ, sea.q, sea.bed].map((text) => expression(text, { mesh }));
  const scope = { ξ, q, hb, g, τ: constant(sea.friction ?? 0), f: constant(sea.coriolis ?? 0) };
  return expression("Dt(q) + div(outer(q, q)/(hb + ξ)) + g*(hb + ξ)*grad(ξ) + τ*q + f*perp(q)", scope);
}

/** Starts from the projection of the sea at t = 0. */
export function scheme(mesh: Mesh, degree: number, sea: Sea): Scheme {
  const P = functionSpace(mesh, "DG", degree, { variant: "orthonormal" });
  const W = mixedSpace([P, P, P]);
  const state = field(W);
  const [ξ, U, V] = split(state);
  const [u, v] = [field(P), field(P)];
  const hb = interpolate(functionSpace(mesh, "Lagrange", 1), sea.bed);
  const [ξ0, q0] = [sea.ξ, sea.q].map((text) => expression(text, { mesh }));
  const exact = expression("as_vector([ξ0, q0[0], q0[1]])", { ξ0, q0 });
  project(state, exact, { time: 0 });

  // The speed λ must be constant on an edge, so it comes from the cells' means of H, u and v.
  const means = field(functionSpace(mesh, "DG", 0, { shape: [3] }));
  const λ = expression("sqrt(g*means[0]) + abs(dot(means[1:], n))", { means, g });
  const [q, velocity] = ["as_vector([U, V])", "as_vector([u, v])"].map((text) => expression(text, { U, V, u, v }));
  const scope = {
    ...{ c: state, ξ, q, hb, λ, g, φ: testFunction(W), A: flux(ξ, q, velocity, hb) },
    ...{ τ: constant(sea.friction ?? 0), f: constant(sea.coriolis ?? 0), F: forceOn(mesh, sea) },
    ...{ exact, exterior: flux(ξ0, q0, expression("q0/(hb + ξ0)", { q0, ξ0, hb }), hb) },
  };
  const interior = form(
    `(inner(A, grad(φ)) + dot(g*ξ*grad(hb) - τ*q - f*perp(q), φ[1:]))*dx
     - dot(avg(A)*n('+') + max_value(λ('+'), λ('-'))/2*jump(c), jump(φ))*dS - dot(A*n + λ*c, φ)/2*ds`,
    scope,
  );
  // The data are no polynomials. Integrating them against the basis is their projection.
  const rule = `degree=${2 * degree + 2}`;
  const data = form(`dot(F, φ[1:])*dx(${rule}) - dot(exterior*n - λ*exact, φ)/2*ds(${rule})`, scope);
  const [terms, loads] = [new VectorAssembler(interior, TENSOR), new VectorAssembler(data)];

  const local = { ξ, hb, u, v, p: trialFunction(P), ψ: testFunction(P), m: testFunction(means.space) };
  const averages = new VectorAssembler(form("dot(as_vector([hb + ξ, u, v]), m)/CellVolume()*dx", local), TENSOR);
  const mass = assembleMatrix(form("p*ψ*dx", local)).diagonal();
  const depth = new MatrixAssembler(form("(hb + ξ)*p*ψ*dx", local), TENSOR);
  const factors = factorise(depth.assemble());
  function updateVelocity(): void {
    factors.refactorise(depth.assemble());
    u.values.set(factors.solve(U.values.map((value, k) => mass[k] * value)));
    v.values.set(factors.solve(V.values.map((value, k) => mass[k] * value)));
  }
  updateVelocity();

  return {
    state,
    interior,
    updateSpeeds: () => means.values.set(averages.assemble()),
    rateAt(time) {
      updateVelocity();
      const load = loads.assemble({ time });
      return terms.assemble().map((term, k) => (term + load[k]) / mass[k % mass.length]);
    },
  };
}

/** The three stages of SSP-RK3: the share of the step at which each starts, and its weight against the old state. */
const STAGES = [
  { share: 0, weight: 1 },
  { share: 1, weight: 1 / 4 },
  { share: 1 / 2, weight: 2 / 3 },
];

/** Takes equal steps from t = 0 to `end`, none longer than `longest`. */
export function advance({ state: { values }, updateSpeeds, rateAt }: Scheme, end: number, longest: number): void {
  const count = Math.ceil(end / longest);
  const step = end / count;
  for (let taken = 0; taken < count; taken++) {
    const old = values.slice();
    updateSpeeds();
    for (const { share, weight } of STAGES) {
      const rate = rateAt((taken + share) * step);
      for (let k = 0; k < values.length; k++) values[k] = old[k] + weight * (values[k] + step * rate[k] - old[k]);
    }
  }
}
