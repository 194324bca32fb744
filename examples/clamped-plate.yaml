# A thin square plate, clamped all round, under a uniform load. Its centre sinks by 0.00126532 load/D.
mesh: {unitSquare: 8}

fields:
  w: {family: Argyris, test: v}

let:
  D: 1 # the bending stiffness
  nu: 0.3
  load: 1
  curvature: grad(grad(w))
  moment: D*((1 - nu)*curvature + nu*tr(curvature)*Identity(2))

equation: inner(moment, grad(grad(v)))*dx - load*v*dx

dirichlet:
  - {field: w, region: boundary, value: 0, clamped: true}

probes:
  centre: {value: w, at: [0.5, 0.5]}

output: output/clamped-plate.png
