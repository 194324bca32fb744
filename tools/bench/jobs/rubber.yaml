# The bearing, all of nearly incompressible rubber, is pressed and sheared. Units are mm and MPa.
mesh: mount.msh
fields:
  u: {family: Lagrange, degree: 2, shape: [3], test: v}
let:
  E: 3
  nu: 0.4999
  strain: sym(grad(u))
  stress: E/(1 + nu)*(strain + nu/(1 - 2*nu)*tr(strain)*Identity(3))
  traction: as_vector([0.01, 0, -0.1])
equation: inner(stress, grad(v))*dx - dot(traction, v)*ds("top")
dirichlet:
  - {field: u, region: base, value: 0}
report:
  work: dot(traction, u)*ds("top")
