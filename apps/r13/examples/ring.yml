# Flow around a cylinder: section 5.2 of Theisen and Torrilhon.
output_folder: output/ring
meshes: [ring0.msh, ring1.msh]
nsd: 2
mode: r13
elements:
  theta: { shape: Lagrange, degree: 1 }
  s: { shape: Lagrange, degree: 2 }
  p: { shape: Lagrange, degree: 1 }
  u: { shape: Lagrange, degree: 1 }
  sigma: { shape: Lagrange, degree: 2 }
stabilization:
  cip: { enable: False, delta_theta: 1.0, delta_u: 1.0, delta_p: 0.01 }
  gls: { enable: False, tau_energy: 0.001, tau_heatflux: 0.001, tau_mass: 0.01, tau_momentum: 0.01, tau_stress: 0.01 }
heat_source: 0
mass_source: 0
body_force: [0, 0]
regs:
  4000: { kn: 1.0 }
bcs:
  3000:
    chi_tilde: 1.0
    theta_w: 1.0
    u_t_w: 0
    u_n_w: 0
    p_w: 0
    epsilon_w: pow(10,-3)
  3100:
    chi_tilde: 1.0
    theta_w: 2.0
    u_t_w: -sin(phi)
    u_n_w: cos(phi)
    p_w: -0.27 * cos(phi)
    epsilon_w: 1E3
convergence_study:
  enable: True
  exact_solution: ring-exact.json
  plot: False
  write_systemmatrix: False
  rescale_pressure: False
  relative_error: True
postprocessing:
  write_pdfs: True
  write_vecs: False
  massflow: [3100]
  line_integrals:
    - { name: mean ux above the cylinder, expr: ux/1.4, start: [0, 0.5], end: [0, 1.9], res: 1000 }
parameter_study:
  enable: False
  parameter_key: [regs, 4000, kn]
  parameter_values: [0.5, 1.0]
