# A plane wave of 3 kHz enters the silencer. a and b are the real and imaginary parts of the pressure.
# The shares of its power that pass and that return add up to 1.
mesh: muffler.msh
fields:
  a: {family: Lagrange, degree: 2, test: v}
  b: {family: Lagrange, degree: 2, test: w}
let:
  k: 2*pi*3000/343
  area: pi*0.025**2
equation: >
  (dot(grad(a), grad(v)) + dot(grad(b), grad(w)) - k**2*(a*v + b*w))*dx
  + k*(a*w - b*v)*ds(("inlet", "outlet")) - 2*k*w*ds("inlet")
report:
  transmitted: (a**2 + b**2)/area*ds("outlet")
  reflected: ((a - 1)**2 + b**2)/area*ds("inlet")
