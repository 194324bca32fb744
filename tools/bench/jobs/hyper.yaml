# The bearing as one neo-Hookean block. Its top is lowered by a fifth of its height, pushed sideways and turned.
# The peer raises "load" from 0 to 1 in steps.
mesh: mount.msh
fields:
  u: {family: Lagrange, degree: 2, shape: [3], test: v}
let:
  load: 1
  mu: 1
  lam: 9
  F: Identity(3) + grad(u)
  energy: mu/2*(tr(F.T*F) - 3) - mu*ln(det(F)) + lam/2*ln(det(F))**2
  turn: 0.5*load
  twist: as_vector([(cos(turn) - 1)*x[0] - sin(turn)*x[1], sin(turn)*x[0] + (cos(turn) - 1)*x[1], 0])
  shift: load*as_vector([12.6, 0, -8.4])
equation: derivative(energy*dx(degree=4), u, v)
dirichlet:
  - {field: u, region: base, value: 0}
  - {field: u, region: top, value: shift + twist}
report:
  stored: energy*dx(degree=4)
