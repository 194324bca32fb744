# The bearing of steel and rubber, with the pressure as a second field. Units are mm and MPa.
mesh: mount.msh
fields:
  u: {family: Lagrange, degree: 2, shape: [3], test: v}
  p: {family: Lagrange, degree: 1, test: q}
let:
  E: 210e3 if inside("steel") else 3
  nu: 0.3 if inside("steel") else 0.4999
  mu: E/(2*(1 + nu))
  lam: E*nu/((1 + nu)*(1 - 2*nu))
  traction: as_vector([0.01, 0, -0.1])
equation: (2*mu*inner(sym(grad(u)), grad(v)) - p*div(v) - q*div(u) - p*q/lam)*dx - dot(traction, v)*ds("top")
dirichlet:
  - {field: u, region: base, value: 0}
report:
  work: dot(traction, u)*ds("top")
