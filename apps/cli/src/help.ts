/** What `weakform --help` adds. */
export const PROGRAM_HELP = `
To begin:
  weakform init                           write problem.yaml: heat in a square
  weakform solve problem.yaml             solve it, and draw output/u.png
  weakform solve problem.yaml --set k=2   solve it with another conductivity

"weakform solve --help" explains problem files and the language of forms.

Exit codes: 0 for success, 1 for a solve that failed, 2 for bad input.`;

/** What `weakform init --help` adds. */
export const INIT_HELP = `
The file's first line names a JSON Schema, with which editors that have a YAML
language server complete, explain and check the keys.

Examples:
  weakform init
  weakform init studies/plate.yaml`;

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

Forms are written in UFL, as in FEniCS, and may be nonlinear:

  Measures      dx (cells), ds (boundary), dS (inner facets), ds("inlet")
  Derivatives   grad(u), div(u), curl(u), u.dx(0), Dt(u)
  Algebra       inner, dot, outer, sym, tr, det, Identity(2), and ** for powers
  Predefined    x[0] and x[1] (position), n (normal), h (cell size), t, pi

Further keys, which docs/reference/problem-files.md describes:

  refine, regions       refine the mesh, and name parts of it
  initial, time         step in time: {scheme: RadauIIA, step: 0.1, end: 1}
  eigen                 find eigenvalues and modes: {mass: u*v*dx, count: 4}
  adapt                 refine where an error indicator is large
  solver, nullSpace     choose how to solve
  probes, output        values at points; .vtu, .png, .svg, .pvd and .csv files
  checkpoint            a file to resume from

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
