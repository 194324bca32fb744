# Poisson's equation on very flat cells. The exact solution is x - x^2/2, so the integral is a third of the volume.
mesh: layers.msh
fields:
  u: {family: Lagrange, degree: 1, test: v}
equation: (dot(grad(u), grad(v)) - v)*dx
dirichlet:
  - {field: u, region: inlet, value: 0}
report:
  volume: 1*dx
  integral: u*dx
