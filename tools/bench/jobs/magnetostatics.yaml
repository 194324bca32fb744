# The field of a direct current in the coil, by its vector potential, in SI units.
mesh: magnet.msh
fields:
  A: {family: N1curl, degree: 1, test: v}
let:
  mu0: 4e-7*pi
  nu: 1/(1000*mu0) if inside("iron") else 1/mu0
  gauge: 1e-3/mu0 # A small mass term makes the potential unique.
  J: 1e6*as_vector([-x[1], x[0], 0])/sqrt(x[0]**2 + x[1]**2)
equation: (nu*dot(curl(A), curl(v)) + gauge*dot(A, v))*dx - dot(J, v)*dx("coil")
dirichlet:
  - {field: A, region: boundary, value: 0}
report:
  energy: nu*dot(curl(A), curl(A))/2*dx
probes:
  B: {value: "curl(A)[2]", at: [0, 0, 0]}
