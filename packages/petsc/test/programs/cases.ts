// Each case gives some numbers, on the ranks that it is given or, without any, by our own solvers on the whole mesh.
import { parseProblem } from "@weakform/problem";
import {
  assemblePerCell,
  assembleScalar,
  ball,
  createMesh,
  curveMesh,
  dirichlet,
  disc,
  distribute,
  errorNorm,
  field,
  form,
  functionSpace,
  interpolate,
  lineIntegral,
  mapMesh,
  mixedSpace,
  nodalNorm,
  norm,
  perturb,
  reaction,
  rectangle,
  refine,
  scramble,
  solve,
  split,
  testFunction,
  timeStepper,
  unitCube,
  unitSquare,
} from "weakform";
import { joinedSides } from "../../../solvers/test/variational/links.js";

const LAPLACE = "inner(grad(u), grad(v))*dx";
const scalar = (degree, more = "") => `fields: {u: {family: Lagrange, degree: ${degree}, test: v${more}}}`;
const ROUND = "dirichlet: [{field: u, region: boundary, value: 0}]";
const REPORT = "report: {mean: '(1 + x[0])*u*dx', square: u**2*dx}";
const HEAT = `${scalar(1)}
initial: {u: 'x[0]*x[1]'}
dirichlet: [{field: u, region: left, value: 't*x[1]'}]
${REPORT}`;
const STOKES = `mesh: {unitSquare: 4}
fields:
  u: {family: Lagrange, degree: 2, shape: [2], test: v}
  p: {family: Lagrange, degree: 1, test: q}
equation: (inner(grad(u), grad(v)) - p*div(v) - q*div(u) - x[1]**2*v[0])*dx
report: {energy: 'inner(u, u)*dx', pressure: '(1 + p)**2*dx'}`;

const PROBLEMS = {
  "a periodic box made in parts, with probes and a point load": `mesh: {unitSquare: [16, 13], periodic: x, diagonal: crossed}
${scalar(2)}
regions: {spot: {cells: 'x[0] < 0.1 and x[1] < 0.2'}}
equation: ${LAPLACE} - v*dx("spot") - v*ds("top") - v*dP(at=[0.5, 0.4])
dirichlet: [{field: u, region: bottom, value: 0}]
report: {mean: u*dx, rim: u*ds}
probes: {inside: {value: u, at: [0.9, 0.3]}, near: {value: u, at: [0.2, 1.5], outside: nearest}}`,
  "a sphere made in parts": `mesh: {icosahedralSphere: 4}
${scalar(1)}
equation: ${LAPLACE} + (u - 1 - x[0]*x[1] - CellNormal()[2])*v*dx
${REPORT}`,
  "mixed Poisson on a sphere": `mesh: {icosahedralSphere: 1}
fields: {s: {family: RT, degree: 1, test: r}, u: {family: DG, degree: 0, test: v}}
equation: (dot(s, r) + u*div(r) + (div(s) - u + x[0]*x[1] + x[2])*v)*dx
report: {square: u**2*dx, flux: 's[2]*dx'}`,
  "explicit upwind steps round a ring": `mesh: {annulus: [1, 2], divisions: [12, 2]}
fields: {u: {family: DG, degree: 1, test: v}}
let: {out: 'max_value(dot(perp(x), n), 0)'}
initial: {u: 'exp(x[0])'}
equation: (Dt(u)*v - u*dot(perp(x), grad(v)))*dx + jump(out*u)*jump(v)*dS
time: {scheme: SSP, order: 3, step: 0.02, end: 0.06}
${REPORT}`,
  "a curved disc made in parts": `mesh: {disc: 14, degree: 2}\n${scalar(2)}\nequation: ${LAPLACE} - v*dx\n${ROUND}\n${REPORT}`,
  "a shell made in parts": `mesh: {shell: [1, 2], divisions: [1, 5]}
${scalar(1)}
equation: ${LAPLACE} + u*v*ds("inner") - v*dx
${REPORT}`,
  "fewer cells than ranks, before refinement": `mesh: {unitSquare: 1}\nrefine: 2\n${scalar(1)}\nequation: ${LAPLACE} - v*dx\n${ROUND}\n${REPORT}`,
  "upwinding on hexahedra, whose sides differ": `mesh: {unitCube: 6, cell: hexahedron}
fields: {u: {family: DG, degree: 1, test: v}}
equation: (u - x[0]*x[2])*v*dx + (u('+') - 0.5*u('-'))*jump(v)*dS
report: {square: u**2*dx, plus: "u('+')*dS"}`,
  "a multiplier in the Real space": `mesh: {unitSquare: 5}
fields: {u: {family: Lagrange, degree: 2, test: v}, c: {family: Real, degree: 0, test: d}}
equation: ${LAPLACE} + (c*v + (u - 1)*d - x[0]*v)*dx
report: {square: u**2*dx, multiplier: c*dx}`,
  "Stokes flow with a null space": `${STOKES}\n${ROUND.replace("0}", "[0, 0]}")}\nnullSpace: {p: constants}`,
  "Stokes flow by a field split": `${STOKES}
dirichlet: [{field: u, region: [top, bottom], value: [0, 0]}]
solver:
  petsc: -ksp_type fgmres -pc_type fieldsplit -pc_fieldsplit_type schur -pc_fieldsplit_schur_precondition selfp
    -fieldsplit_u_ksp_type preonly -fieldsplit_u_pc_type lu -fieldsplit_p_ksp_type preonly -fieldsplit_p_pc_type lu`,
  "a free elastic body": `mesh: {unitSquare: 5}
${scalar(1, ", shape: [2]")}
equation: inner(sym(grad(u)), sym(grad(v)))*dx - (1 + x[0])*div(v)*dx
nullSpace: rigidMotions
report: {square: 'inner(u, u)*dx'}`,
  "Newton's steps that leave the domain on one rank": `mesh: {unitSquare: 5}
${scalar(1)}
initial: {u: 1}
equation: 1e-3*${LAPLACE} + (ln(u) + 3*x[0]**4*x[1]**4)*v*dx
${REPORT}`,
  "an obstacle": `mesh: {unitSquare: 6}\n${scalar(1, ", bounds: [null, 0.04]")}\nequation: ${LAPLACE} - v*dx\n${ROUND}\n${REPORT}`,
  "a nonlinear problem in time": `mesh: {unitSquare: 4}\n${HEAT}
equation: Dt(u)*v*dx + (1 + u**2)*${LAPLACE}
time: {scheme: RadauIIA, stages: 2, step: 0.1, end: 0.1}`,
  "adaptive steps": `mesh: {unitSquare: 4}\n${HEAT}
equation: Dt(u)*v*dx + 0.1*${LAPLACE}
time: {scheme: RadauIIA, stages: 2, step: 0.05, end: 0.2, tolerance: 1e-2}`,
  "BDF steps": `mesh: {unitSquare: 4}\n${HEAT}
equation: Dt(u)*v*dx + ${LAPLACE}
time: {scheme: BDF, order: 2, step: 0.1, end: 0.3}`,
  "explicit steps with a lumped mass": `mesh: {unitSquare: 4}\n${HEAT}
equation: Dt(u)*v*dx + 0.01*${LAPLACE}
time: {scheme: RK4, step: 0.1, end: 0.1, lumped: true}`,
};

const shared = (mesh, ranks) => (ranks ? distribute(mesh, ranks) : mesh);

/** Solves a residual in u and v, and measures the solution. */
function solved(space, residual, options = {}) {
  const [u, v] = [field(space), testFunction(space)];
  solve(form(residual, { u, v }), u, options);
  return [space.sharing?.totalCount ?? space.dofCount, assembleScalar(form("inner(u, u)*dx", { u }))];
}

/** Triangles on the left and quadrilaterals on the right, so that some ranks lack a type. */
function mixedCells() {
  const coordinates = Array.from({ length: 27 }, (_, node) => [node % 9, Math.floor(node / 9)]);
  const corners = Array.from({ length: 16 }, (_, k) => (k % 8) + 9 * (k >> 3));
  const triangles = corners.filter((k) => k % 9 < 4).flatMap((k) => [k, k + 1, k + 10, k, k + 10, k + 9]);
  const squares = corners.filter((k) => k % 9 >= 4).flatMap((k) => [k, k + 1, k + 9, k + 10]);
  const cells = [
    { type: "triangle", nodes: triangles },
    { type: "quadrilateral", nodes: squares },
  ];
  return createMesh({ coordinates, geometricDimension: 2, cells });
}

const SCHUR = `-ksp_type fgmres -pc_type fieldsplit -pc_fieldsplit_type schur -pc_fieldsplit_schur_precondition selfp
  -fieldsplit_u_ksp_type preonly -fieldsplit_u_pc_type lu -fieldsplit_p_ksp_type preonly -fieldsplit_p_pc_type jacobi`;

/** Stokes flow in a square, with a factor on the equation of continuity. */
function stokes(ranks, { side, viscosity, force, factor = 1 }, options) {
  const mesh = shared(rectangle([0, 0], [side, side], 4), ranks);
  const W = mixedSpace({
    u: functionSpace(mesh, "Lagrange", 2, { shape: [2] }),
    p: functionSpace(mesh, "Lagrange", 1),
  });
  const [w, z] = [field(W), testFunction(W)];
  const [[u, p], [v, q]] = [split(w), split(z)];
  const text = "(viscosity*inner(grad(u), grad(v)) - p*div(v) - factor*q*div(u) - force*x[0]/side*v[1])*dx";
  solve(form(text, { u, p, v, q, side, viscosity, force, factor }), w, {
    dirichlet: [dirichlet(W.sub(0), ["left", "right", "bottom"], [0, 0])],
    solver: ranks?.solver(options),
  });
  return [norm(u), norm(p)];
}

const MANTLE = { side: 1e6, viscosity: 1e21, force: 1e3 };
const CAPILLARY = { side: 1e-6, viscosity: 1e-3, force: 1e-12, factor: 1e-9 };

const SCRIPTS = {
  "edge elements on scrambled tetrahedra, refined twice after distribution"(ranks) {
    const mesh = refine(shared(scramble(unitCube([2, 1, 1])), ranks), 2);
    const V = functionSpace(mesh, "N1curl", 1);
    const residual = "(inner(curl(u), curl(v)) + inner(u, v) - exp(x[1])*v[0])*dx + u('+')[0]*v('-')[1]*avg(h)*dS/50";
    return solved(V, residual, { dirichlet: [dirichlet(V, "left", [0, 1, 0])] });
  },
  "cubics on scrambled hexahedra, refined after distribution"(ranks) {
    const mesh = refine(shared(scramble(perturb(unitCube(2, { cell: "hexahedron" }), 0.1)), ranks));
    const V = functionSpace(mesh, "Lagrange", 3);
    return solved(V, `${LAPLACE} + u*v*ds - x[0]*v*dx`);
  },
  "a curved disc, refined after distribution"(ranks) {
    const V = functionSpace(refine(shared(disc(2, { degree: 2 }), ranks)), "Lagrange", 2);
    return solved(V, `${LAPLACE} - v*dx`, { dirichlet: [dirichlet(V, "boundary", 0)] });
  },
  "a periodic slice one cell thick, refined after distribution"(ranks) {
    const slice = rectangle([0, 0], [1, 0.1], [12, 1], { cell: "quadrilateral", periodic: "y", ranks });
    const V = functionSpace(refine(slice), "Lagrange", 3);
    return solved(V, `${LAPLACE} - x[1]*v*dx`, { dirichlet: [dirichlet(V, "boundary", 0)] });
  },
  "a periodic strip of degree 2, refined twice after distribution"(ranks) {
    const strip = curveMesh(unitSquare([9, 1], { periodic: "x" }), { degree: 2 });
    const V = functionSpace(refine(shared(strip, ranks), 2), "Lagrange", 1, { shape: [2] });
    const solver = ranks?.solver("-ksp_type cg -pc_type hypre");
    return solved(V, `${LAPLACE} - x[0]*v[1]*dx`, { dirichlet: [dirichlet(V, "boundary", [0, 0])], solver });
  },
  "Stokes flow in the Earth's mantle, in metres and pascals": (ranks) => stokes(ranks, MANTLE),
  "a field split in the mantle's units": (ranks) => stokes(ranks, MANTLE, SCHUR),
  "a field split in a capillary's units": (ranks) => stokes(ranks, CAPILLARY, SCHUR),
  "ILU in small units, where PETSc would see zero pivots"(ranks) {
    const V = functionSpace(rectangle([0, 0], [1e-6, 1e-6], 6, { ranks }), "Lagrange", 1);
    const solver = ranks?.solver("-ksp_type gmres -pc_type bjacobi");
    return solved(V, `1e-18*${LAPLACE} - 1e-12*v*dx`, { dirichlet: [dirichlet(V, "boundary", 0)], solver });
  },
  "two types of cell"(ranks) {
    const V = functionSpace(refine(shared(mixedCells(), ranks)), "Lagrange", 3);
    return solved(V, `${LAPLACE} - v*dx`, { dirichlet: [dirichlet(V, (x) => x[0] === 0, 1)] });
  },
  "Hermite elements with a penalty, on a slanted boundary and in small units"(ranks) {
    const V = functionSpace(shared(disc(3), ranks), "Hermite", 3);
    const residual = `1e-14*(${LAPLACE} + jump(grad(u), n)*jump(grad(v), n)*dS - v*dx)`;
    return solved(V, residual, { dirichlet: [dirichlet(V, "boundary", "x[0]*x[1]")] });
  },
  "hypre in small units"(ranks) {
    const V = functionSpace(unitSquare(16, { ranks }), "Lagrange", 2);
    const solver = ranks?.solver("-ksp_type cg -pc_type hypre");
    return solved(V, `1e-14*(${LAPLACE} - v*dx)`, { dirichlet: [dirichlet(V, "boundary", "x[0]/9")], solver });
  },
  "the chosen multigrid, on a system too large to factorise"(ranks) {
    const V = functionSpace(unitCube(27, { ranks }), "Lagrange", 1);
    return solved(V, `${LAPLACE} - v*dx`, { dirichlet: [dirichlet(V, "boundary", 0)] });
  },
  "GAMG, which needs the rigid motions to converge in time"(ranks) {
    const V = functionSpace(unitSquare(24, { ranks }), "Lagrange", 1, { shape: [2] });
    const solver = ranks?.solver("-ksp_type cg -pc_type gamg -ksp_max_it 25");
    const residual = "inner(sym(grad(u)), sym(grad(v)))*dx + v[1]*dx";
    return solved(V, residual, { dirichlet: [dirichlet(V, "left", [0, 0])], solver });
  },
  "slip in a curved ball"(ranks) {
    const V = functionSpace(shared(ball(2, { degree: 2 }), ranks), "Lagrange", 2, { shape: [3] });
    const residual = "(inner(grad(u), grad(v)) + (1 + dot(u, u))*dot(u, v) - x[1]*v[0] - v[2])*dx";
    return solved(V, residual, { dirichlet: [dirichlet(V, "boundary", "x[0]/4", { component: "normal" })] });
  },
  "slip, and a predicate that picks a line and a point, in a turned box"(ranks) {
    const mesh = mapMesh(unitCube(4), ([x, y, z]) => [0.8 * x - 0.6 * y, 0.6 * x + 0.8 * y, z]);
    const V = functionSpace(shared(mesh, ranks), "Lagrange", 1, { shape: [3] });
    const places = ([x, y, z]) => (z === 0.5 && Math.abs(0.8 * x + 0.6 * y - 0.5) < 1e-9) || Math.hypot(x, y, z) === 0;
    const conditions = [dirichlet(V, ["left", "front"], 0, { component: "normal" }), dirichlet(V, places, 0)];
    return solved(V, "(inner(sym(grad(u)), grad(v)) - dot(x, v))*dx", { dirichlet: conditions });
  },
  "equations between unknowns on different ranks"(ranks) {
    const V = functionSpace(shared(unitSquare(8), ranks), "Lagrange", 1);
    const conditions = [dirichlet(V, ([x, y]) => y === 0 && x < 0.5, 1), joinedSides(V, 8, 0.25)];
    const u = field(V);
    const F = form(`${LAPLACE} + (Dt(u) + u**3 - x[0])*v*dx`, { u, v: testFunction(V) });
    timeStepper(F, u, { step: 0.1, dirichlet: conditions }).advanceTo(0.2);
    const steady = [LAPLACE, `${LAPLACE} + u**3*v*dx`].flatMap((text) => solved(V, text, { dirichlet: conditions }));
    return [norm(u), ...steady];
  },
  "a reaction, a nodal norm and a line integral"(ranks) {
    const V = functionSpace(unitSquare(4, { ranks }), "Lagrange", 2);
    const [u, wall] = [field(V), dirichlet(V, "left", 0)];
    const F = form(`${LAPLACE} + (u - x[1])*v*dx`, { u, v: testFunction(V) });
    solve(F, u, { dirichlet: [wall] });
    return [
      ...reaction(F, wall),
      nodalNorm(u, { power: 2 }),
      ...lineIntegral(u, [
        [0, 0.1],
        [1, 0.8],
      ]),
    ];
  },
  "norms, and shares of cells"(ranks) {
    const mesh = shared(unitSquare(4), ranks);
    const u = interpolate(functionSpace(mesh, "Lagrange", 1), "x[0]**2");
    const shares = assemblePerCell(form("jump(grad(u), n)**2*dS", { u }));
    const own = shares.filter((_, cell) => (mesh.distribution?.cellOwners[cell] ?? 0) === mesh.ranks.rank);
    return [errorNorm(u, "x[0]**2"), ...mesh.ranks.sum([own.reduce((sum, share) => sum + share ** 2, 0)])];
  },
};

async function problemNumbers(text, ranks) {
  const problem = await parseProblem(text, { ranks });
  const { unknowns, report, probes, time } = problem.solve();
  problem.dispose();
  return [unknowns, time?.steps ?? 0, ...Object.values(report), ...Object.values(probes)];
}

export const CASES = {
  ...Object.fromEntries(Object.entries(PROBLEMS).map(([name, text]) => [name, (ranks) => problemNumbers(text, ranks)])),
  ...SCRIPTS,
};
