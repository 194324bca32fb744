# Groundwater flows from a river to a well that is 10 m lower. Conductivities are in m/s.
mesh: aquifer.msh
fields:
  u: {family: RT, degree: 1, test: v}
  p: {family: DG, degree: 0, test: q}
let:
  K: 1e-9 if inside("clay") else 1e-4
  head: 10
equation: (dot(u, v)/K - p*div(v) - q*div(u))*dx + head*dot(v, n)*ds("river")
dirichlet:
  - {field: u, region: sealed, value: 0}
report:
  inflow: -dot(u, n)*ds("river")
  outflow: dot(u, n)*ds("well")
