# The loss in the plate at 50 Hz, in SI units. A and B are the real and imaginary parts of the vector potential.
mesh: magnet.msh
fields:
  A: {family: N1curl, degree: 1, test: v}
  B: {family: N1curl, degree: 1, test: w}
let:
  mu0: 4e-7*pi
  nu: 1/(1000*mu0) if inside("iron") else 1/mu0
  gauge: 1e-3/mu0 # A small mass term makes the potential unique.
  J: 1e6*as_vector([-x[1], x[0], 0])/sqrt(x[0]**2 + x[1]**2)
  omega: 100*pi
  sigma: 3.5e7
equation: >
  (nu*(dot(curl(A), curl(v)) + dot(curl(B), curl(w))) + gauge*(dot(A, v) + dot(B, w)))*dx
  + omega*sigma*(dot(A, w) - dot(B, v))*dx("plate") - dot(J, v)*dx("coil")
dirichlet:
  - {field: A, region: boundary, value: 0}
  - {field: B, region: boundary, value: 0}
report:
  loss: sigma*omega**2*(dot(A, A) + dot(B, B))/2*dx("plate")
