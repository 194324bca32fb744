# The Knudsen pump of Theisen and Torrilhon. The benchmark writes its mesh.
output_folder: pump
meshes: [pump.msh]
nsd: 2
mode: r13
elements:
  theta: &linear {shape: Lagrange, degree: 1}
  s: *linear
  p: *linear
  u: *linear
  sigma: *linear
stabilization:
  cip: {enable: True, delta_theta: 1.0, delta_u: 1.0, delta_p: 0.1}
heat_source: 0
mass_source: 0
body_force: [0, 0]
regs:
  gas: {kn: 0.1}
bcs:
  top: &wall {chi_tilde: 1, theta_w: "1 + x[0]/2", u_t_w: 0, u_n_w: 0, p_w: 0, epsilon_w: 0}
  bottom: {<<: *wall, theta_w: "1 - x[0]/2"}
  right: {<<: *wall, theta_w: "1 + atan2(x[1], x[0] - 1)/M_PI"}
  left: {<<: *wall, theta_w: "1 - atan2(x[1], -1 - x[0])/M_PI"}
postprocessing:
  line_integrals:
    - {name: speed, expr: abs(ux)/1.5, start: [0, -2], end: [0, -0.5], res: 1000}
