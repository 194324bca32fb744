# The effective conductivity of a periodic array of round fibres, from the corrector in one cell.
mesh: {unitSquare: 64, cell: quadrilateral, periodic: true}

regions:
  fibre: {cells: "(x[0] - 0.5)**2 + (x[1] - 0.5)**2 < radius**2"}

fields:
  w: {family: Lagrange, degree: 1, test: v}
  c: {family: Real, test: d}

let:
  radius: 0.25
  contrast: 10
  gradient: grad(w) + as_vector([1, 0])

equation: >
  dot(gradient, grad(v))*dx + (contrast - 1)*dot(gradient, grad(v))*dx("fibre") + (c*v + w*d)*dx

report:
  fibre share: 1*dx("fibre")
  conductivity: gradient[0]*dx + (contrast - 1)*gradient[0]*dx("fibre")

output: output/unit-cell.png
