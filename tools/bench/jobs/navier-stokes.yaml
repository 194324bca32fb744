# Steady flow through the bent pipe, at a mean speed of 1.
mesh: pipe.msh
fields:
  u: {family: Lagrange, degree: 2, shape: [3], test: v}
  p: {family: Lagrange, degree: 1, test: q}
let:
  Re: 100
  profile: as_vector([0, 0, 2*(1 - 4*(x[0]**2 + x[1]**2))])
  area: pi/4
equation: (inner(grad(u), grad(v))/Re + dot(grad(u)*u, v) - p*div(v) - q*div(u))*dx
dirichlet:
  - {field: u, region: inlet, value: profile}
  - {field: u, region: wall, value: 0}
report:
  drop: p/area*ds("inlet")
  outflow: dot(u, n)/area*ds("outlet")
