// The weak form of Theisen and Torrilhon, with the sign of the coupling of u and σ as in their equation (44).
// The test functions of (theta, s, p, u, sigma) are (kappa, r, q, v, psi).

/** The integrands of one part of the system. Those with data stand apart, to get a finer quadrature. */
export interface Terms {
  readonly cell: string;
  readonly wall: string;
  readonly cellLoad?: string;
  readonly wallLoad?: string;
}

/** Temperature and heat flux. */
export const HEAT: Terms = {
  cell: `24/25*Kn*inner(stf(grad(s)), stf(grad(r))) + 4/(15*Kn)*dot(s, r) + kappa*div(s) - theta*div(r)`,
  wall: "normal(s)*normal(r)/(2*chi) + 11/25*chi*tangential(s)*tangential(r)",
  cellLoad: "(heatSource - massSource)*kappa",
  wallLoad: "-thetaWall*normal(r)",
};

/** Pressure, velocity and stress. */
export const STRESS: Terms = {
  cell: `Kn*inner(stfGrad(sigma), stfGrad(psi)) + inner(lift(sigma), lift(psi))/(2*Kn)
    + dot(v, div(sigma) + grad(p)) - dot(u, div(psi) + grad(q))`,
  wall: `21/20*chi*nn(sigma)*nn(psi) + chi*(tt(sigma) + nn(sigma)/2)*(tt(psi) + nn(psi)/2) + nt(sigma)*nt(psi)/chi
    + epsilon*chi*(p + nn(sigma))*(q + nn(psi))`,
  cellLoad: "dot(bodyForce, v) + massSource*q",
  wallLoad: "-tangentialVelocity*nt(psi) - (normalVelocity - epsilon*chi*pWall)*(q + nn(psi))",
};

/** What the whole system has beyond its two parts. */
export const COUPLING: Terms = {
  cell: "4/5*Kn*div(s)*div(r) + 2/5*(inner(psi, grad(s)) - inner(sigma, grad(r)))",
  wall: `chi/25*tangential(s)*tangential(r) + 3/40*chi*nn(sigma)*nn(psi)
    + 3/20*(nn(sigma)*normal(r) - nn(psi)*normal(s)) + (nt(sigma)*tangential(r) - nt(psi)*tangential(s))/5`,
};

/** The interior penalty on each field that takes one, without its weight. */
export const PENALTIES = {
  theta: "avg(h)**3*jump(grad(theta), n)*jump(grad(kappa), n)",
  u: "avg(h)**3*dot(jump(grad(u), n), jump(grad(v), n))",
  p: "avg(h)*jump(grad(p), n)*jump(grad(q), n)",
};

/** A balance law in strong form, for least squares. */
export interface Balance {
  /** The field that a mode must have for the law to be among its equations. */
  readonly field: string;
  readonly operator: string;
  /** What the operator gains in the whole system. */
  readonly coupling?: string;
  readonly source?: string;
  /** The power of the cell's diameter in its weight. */
  readonly power: number;
}

/** The five laws. The exact solution satisfies each, so least squares leaves the method consistent. */
export const BALANCES = {
  energy: { field: "s", operator: "div(s)", source: "heatSource - massSource", power: 1 },
  heatFlux: {
    field: "s",
    operator: "5/2*grad(theta) - 12/5*div3(Kn*stf(grad(s)))[:2] + 2/(3*Kn)*s",
    coupling: "div(sigma) - 2*grad(Kn*div(s))",
    power: 1,
  },
  mass: { field: "u", operator: "div(u)", source: "massSource", power: 1.5 },
  momentum: { field: "u", operator: "grad(p) + div(sigma)", source: "bodyForce", power: 1.5 },
  stress: {
    field: "u",
    operator: "2*stf(grad(u)) - 2*div3(Kn*stfGrad(sigma)) + lift(sigma)/Kn",
    coupling: "4/5*stf(grad(s))",
    power: 1.5,
  },
} satisfies Record<string, Balance>;
