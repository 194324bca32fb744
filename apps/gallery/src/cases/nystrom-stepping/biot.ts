// Biot's dynamic equations for the displacement u, the fluid's flux w and its pressure p.
import {
  constant,
  Dt,
  type Expression,
  expression,
  type Field,
  type Form,
  field,
  form,
  functionSpace,
  type Mesh,
  mixedSpace,
  type Scope,
  split,
  testFunctions,
} from "weakform";

/** The paper's material, in which the Biot-Willis coefficient is 1, with its stress σ. */
export function material(ν: number, K = 1e6): Scope {
  const E = 3e4;
  const [μ, λ] = [constant(E / (2 + 2 * ν)), constant((E * ν) / ((1 - 2 * ν) * (1 + ν)))];
  const σ = (u: Expression): Expression => expression("2*μ*sym(grad(u)) + λ*div(u)*Identity(2)", { μ, λ, u });
  return { μ, λ, σ, K: constant(K), s0: 1e-6, ρ: 550, ρf: 1000, ρw: 1e4 };
}

/** The displacement lies in H(div), so an interior penalty joins its tangential part, and holds it to `g` on `held`. */
const BIOT = `
  (inner(ρ*acceleration + ρf*Dt(w), v) + inner(σ(u), grad(v)) - p*div(v))*dx
  + (inner(ρf*acceleration + ρw*Dt(w) + w/K, z) - p*div(z))*dx
  + (s0*Dt(p) + div(Dt(u)) + div(w))*q*dx
  + 2*μ*(penalty/avg(h)*inner(jump(u), jump(v))
    - inner(avg(sym(grad(u)))*n('+'), jump(v)) - inner(avg(sym(grad(v)))*n('+'), jump(u)))*dS
  + 2*μ*(penalty/h*inner(u - g, v) - inner(sym(grad(u))*n, v) - inner(sym(grad(v))*n, u - g))*ds(held)`;

/** Our choice: the paper gives none. */
const penalty = (degree: number): number => 5 * degree * (degree + 1);

/** The unknown, the residual without loads, and the names in which to write those. */
export interface Biot {
  unknown: Field;
  residual: Form;
  scope: Scope;
}

/** The equations in BDM × BDM × DG. `data` holds the material, `g` and `held`. */
export function biot(mesh: Mesh, degree: number, data: Scope): Biot {
  const V = functionSpace(mesh, "BDM", degree);
  const W = mixedSpace({ u: V, w: V, p: functionSpace(mesh, "DG", degree - 1) });
  const unknown = field(W);
  const [[u, w, p], [v, z, q]] = [split(unknown), testFunctions(W)];
  const scope = { ...data, u, w, p, v, z, q, acceleration: Dt(u, 2), penalty: penalty(degree) };
  return { unknown, residual: form(BIOT, scope), scope };
}

/** The same as a system of first order, with the solid's speed as a further field. */
export function firstOrderBiot(mesh: Mesh, degree: number, data: Scope): Biot {
  const V = functionSpace(mesh, "BDM", degree);
  const W = mixedSpace({ u: V, speed: V, w: V, p: functionSpace(mesh, "DG", degree - 1) });
  const unknown = field(W);
  const [[u, speed, w, p], [y, v, z, q]] = [split(unknown), testFunctions(W)];
  const scope = { ...data, u, speed, w, p, y, v, z, q, acceleration: Dt(speed), penalty: penalty(degree) };
  return { unknown, residual: form(`inner(Dt(u) - speed, y)*dx + ${BIOT}`, scope), scope };
}
