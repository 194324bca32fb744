/** The Laplacian. */
export const LAPLACE = "inner(grad(u), grad(v))*dx";

/** Linear elasticity with μ = 1 and λ = 1.5. */
export const ELASTICITY = "inner(2*sym(grad(u)) + 1.5*div(u)*Identity(3), sym(grad(v)))*dx";

/** The definite Maxwell problem. */
export const MAXWELL = "(inner(curl(u), curl(v)) + inner(u, v))*dx";

/** The symmetric interior penalty method. */
export const INTERIOR_PENALTY = `${LAPLACE}
  + (1000*jump(u)*jump(v) - inner(avg(grad(u)), jump(v, n)) - inner(jump(u, n), avg(grad(v))))*dS`;

/** The Oseen equations with viscosity 0.01 and wind (1, 0.5). */
export const OSEEN = "(0.01*inner(grad(u), grad(v)) + inner(grad(u)*as_vector([1, 0.5]), v) - p*div(v) - q*div(u))*dx";
