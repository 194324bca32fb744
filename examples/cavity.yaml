# Navier-Stokes flow in a box whose lid slides, with Taylor-Hood elements. Try --set Re=400.
mesh: {unitSquare: 24, diagonal: alternating}

fields:
  u: {family: Lagrange, degree: 2, shape: [2], test: v}
  p: {family: Lagrange, degree: 1, test: q}
  c: {family: Real, test: d} # the multiplier that holds the mean pressure at zero

let:
  Re: 100

equation: >
  (inner(grad(u), grad(v))/Re + dot(grad(u)*u, v) - p*div(v) - q*div(u) + c*q + p*d)*dx

dirichlet: # the later condition wins the lid's two corners
  - {field: u, region: top, value: [1, 0]}
  - {field: u, region: [left, right, bottom], value: 0}

report:
  kinetic energy: dot(u, u)/2*dx

probes:
  centre: {value: u, at: [0.5, 0.5]}

output: [output/cavity.vtu, output/cavity.png]
