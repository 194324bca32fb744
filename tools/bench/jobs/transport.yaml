# A streak of dye is carried along the bent pipe with hardly any diffusion. SUPG stabilises it.
mesh: pipe-fine.msh
fields:
  c: {family: Lagrange, degree: 1, test: v}
let:
  D: 1e-5
  # The position from the axis of the bend, which gives the direction of a parabolic flow along the whole pipe.
  across: max_value(1.5 - x[0], 0)
  above: max_value(x[2] - 2, 0)
  radius: sqrt(across**2 + above**2)
  b: 2*max_value(1 - 4*((radius - 1.5)**2 + x[1]**2), 0)*as_vector([above, 0, across])/radius
  tau: 1/sqrt(4*dot(b, b)/h**2 + (12*D/h**2)**2)
  streak: exp(-40*((x[0] - 0.1)**2 + x[1]**2))
equation: (D*dot(grad(c), grad(v)) + dot(b, grad(c))*(v + tau*dot(b, grad(v))))*dx(degree=2)
dirichlet:
  - {field: c, region: inlet, value: streak}
report:
  inflow: -c*dot(b, n)*ds("inlet", degree=4)
  outflow: c*dot(b, n)*ds("outlet", degree=4)
