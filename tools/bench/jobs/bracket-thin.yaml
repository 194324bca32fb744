# A steel bracket, 0.5 mm thick, hangs from its bolts and carries 10 N at its tip. Units are mm and MPa.
mesh: bracket-thin.msh
fields:
  u: {family: Lagrange, degree: 2, shape: [3], test: v}
let:
  E: 210e3
  nu: 0.3
  strain: sym(grad(u))
  stress: E/(1 + nu)*(strain + nu/(1 - 2*nu)*tr(strain)*Identity(3))
  tipArea: 60*0.5
equation: inner(stress, grad(v))*dx + 10/tipArea*v[2]*ds("tip")
dirichlet:
  - {field: u, region: bolts, value: 0}
report:
  deflection: u[2]/tipArea*ds("tip")
