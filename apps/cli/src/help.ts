/** What `weakform --help` adds. */
export const PROGRAM_HELP = `
Start with "weakform solve --help", which shows a whole problem file.

Exit codes: 0 for success, 1 for a solve that failed, 2 for bad input.`;

/** What `weakform solve --help` adds. */
export const SOLVE_HELP = `
A problem file is YAML. This one solves -div(k grad u) = f in the unit square:

  mesh: {unitSquare: 32}          # or a mesh file, such as plate.msh
  fields:
    u: {family: Lagrange, degree: 2, test: v}
  let:
    k: 0.5
    f: sin(pi*x[0])
  equation: k*inner(grad(u), grad(v))*dx - f*v*dx    # the residual, = 0
  dirichlet:
    - {field: u, region: [left, right], value: 0}
  report:
    mean: u*dx

Forms are written in UFL, as in FEniCS. They may be nonlinear. The other keys
are refine, regions, initial, solver, probes and output: see
docs/problem-files.md.

Examples:
  weakform solve plate.yaml --output u.vtu --output u.png
  weakform solve plate.yaml --set k=2 --set fields.u.degree=3 --set refine=1
  weakform solve plate.yaml --json > result.json`;

/** What `weakform mesh --help` adds. */
export const MESH_HELP = `
It lists the regions that a problem file can name, as in dx("steel"),
ds("inlet") and the region of a Dirichlet condition.

Example:
  weakform mesh plate.msh`;
