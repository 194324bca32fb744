import {
  assembleVector,
  type DirichletCondition,
  dirichlet,
  type Form,
  type FunctionSpace,
  field,
  form,
  functionSpace,
  type LinearSolver,
  type Mesh,
  mixedSpace,
  rhs,
  solve,
  testFunctions,
  trialFunctions,
  unitCube,
  unitSquare,
} from "weakform";
import { type Measurements, timed } from "../timing.js";
import { bilinear } from "./assembly.js";
import { ELASTICITY, LAPLACE, OSEEN } from "./forms.js";

/** `total` is compilation, assembly and solve; `compliance` is load · solution, for checking the answer. */
function linearSolve(
  equation: Form,
  space: FunctionSpace,
  condition: DirichletCondition,
  solver: LinearSolver,
): Measurements {
  const u = field(space);
  const [total, report] = timed(() => solve(equation, u, { dirichlet: [condition], solver }));
  const compliance = assembleVector(rhs(equation)).reduce((sum, load, dof) => sum + load * u.values[dof], 0);
  return { unknowns: space.dofCount, total, iterations: report.linearIterations, compliance };
}

/** −Δu = 1, with u = 0 on the boundary. */
export function poisson(mesh: Mesh, degree: number, solver: LinearSolver): Measurements {
  const space = functionSpace(mesh, "Lagrange", degree);
  return linearSolve(bilinear(`${LAPLACE} - v*dx`, space), space, dirichlet(space, "boundary", 0), solver);
}

/** Quadratic elasticity, clamped at x = 0, under the load (0, 0, −1). */
export function hangingCube(n: number, solver: LinearSolver): Measurements {
  const space = functionSpace(unitCube(n), "Lagrange", 2, { shape: [3] });
  return linearSolve(bilinear(`${ELASTICITY} + v[2]*dx`, space), space, dirichlet(space, "left", 0), solver);
}

/** Taylor-Hood elements, the load (1, 0), and no slip at y = 0 and y = 1. */
export function oseen(n: number, solver: LinearSolver): Measurements {
  const mesh = unitSquare(n);
  const space = mixedSpace([functionSpace(mesh, "Lagrange", 2, { shape: [2] }), functionSpace(mesh, "Lagrange", 1)]);
  const [u, p] = trialFunctions(space);
  const [v, q] = testFunctions(space);
  const equation = form(`${OSEEN} - v[0]*dx`, { u, p, v, q });
  return linearSolve(equation, space, dirichlet(space.sub(0), ["bottom", "top"], 0), solver);
}
