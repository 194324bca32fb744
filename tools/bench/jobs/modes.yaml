# The squares of the ten lowest frequencies of the steel bracket. Units are mm, MPa and tonnes.
mesh: bracket.msh
fields:
  u: {family: Lagrange, degree: 2, shape: [3], test: v}
let:
  E: 210e3
  nu: 0.3
  strain: sym(grad(u))
  stress: E/(1 + nu)*(strain + nu/(1 - 2*nu)*tr(strain)*Identity(3))
  density: 7.85e-9
equation: inner(stress, grad(v))*dx
dirichlet:
  - {field: u, region: bolts, value: 0}
eigen:
  mass: 4*pi**2*density*dot(u, v)*dx
  count: 10
