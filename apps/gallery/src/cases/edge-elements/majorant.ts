// For any v that vanishes on the boundary, any y in H(div) and any β > 0, the solution of −Δu = f satisfies
// ‖grad(u − v)‖² ≤ M = (1 + 1/β) ‖grad v − y‖² + (1 + β) C² ‖div y + f‖², where C is Friedrichs' constant.
import {
  dirichlet,
  errorNorm,
  expression,
  field,
  form,
  functionSpace,
  type Mesh,
  majorant,
  solve,
  testFunction,
  unitCube,
  unitSquare,
} from "weakform";
import { type Gallery, rate } from "../../api.js";

interface Iteration {
  beta: number;
  /** √M, which is what the paper's columns headed M hold. */
  bound: number;
  efficiency: number;
}

/** Bounds the error of the P₁ solution, minimising M over y and β in turn. */
function minimiseMajorant(mesh: Mesh): { error: number; iterations: Iteration[]; last: Iteration } {
  const bubble = Array.from({ length: mesh.dimension }, (_, axis) => `x[${axis}]*(x[${axis}] - 1)`).join("*");
  const u = expression(bubble, { mesh });
  const f = expression("-div(grad(u))", { u });
  const V = functionSpace(mesh, "Lagrange", 1);
  const v = field(V);
  const poisson = form("dot(grad(v), grad(w))*dx - f*w*dx", { v, w: testFunction(V), f });
  solve(poisson, v, { dirichlet: [dirichlet(V, "boundary", 0)] });
  const error = errorNorm(v, u, { norm: "H1semi" });

  const iterations = majorant(v, f).iterations.map((step) => ({ ...step, efficiency: step.bound / error }));
  return { error, iterations, last: iterations[iterations.length - 1] };
}

/** Table 3, as β, √M and the efficiency index of each iteration. The paper truncates β and the index. */
const SQUARE = [
  {
    n: 16,
    rows: [
      [1, 0.026203, 1.72],
      [3.208, 0.023159, 1.52],
      [3.268, 0.023159, 1.52],
    ],
  },
  {
    n: 256,
    rows: [
      [1, 0.001648, 1.73],
      [3.294, 0.001453, 1.52],
      [3.294, 0.001453, 1.52],
    ],
  },
];

/** The unit square, to one unit in the paper's last digit. */
export function majorantInSquare({ full, compare }: Gallery): void {
  for (const { n, rows } of SQUARE.slice(0, full ? undefined : 1)) {
    const { iterations } = minimiseMajorant(unitSquare(n));
    const label = `majorant, ${2 * n ** 2} triangles`;
    compare(`${label}, iterations`, iterations.length, { printed: rows.length });
    for (const [index, [beta, bound, efficiency]] of rows.entries()) {
      const ours = iterations[index];
      const step = `${label}, iteration ${index + 1}`;
      compare(`${step}, β`, ours?.beta, { printed: beta, absolute: 1e-3 });
      compare(`${step}, √M`, ours?.bound, { printed: bound, absolute: 1e-6 });
      compare(`${step}, efficiency`, ours?.efficiency, { printed: efficiency, absolute: 1e-2 });
    }
  }
}

/** The paper does not say how it cuts the cube into tetrahedra, so only the trends of its Table 4 carry over. */
export function majorantInCube({ full, compare }: Gallery): void {
  const [coarse, fine] = (full ? [12, 24] : [6, 12]).map((n) => minimiseMajorant(unitCube(n)));
  const { error, iterations } = full ? coarse : fine;
  const label = "majorant, 10368 tetrahedra";
  compare(`${label}, true error`, error, { recomputed: 5.74021e-3, relative: 1e-4 });
  for (const [index, [beta, bound]] of [
    [1, 0.009612],
    [2.8151, 0.0086473],
    [2.9285, 0.008646],
  ].entries()) {
    compare(`${label}, iteration ${index + 1}, β`, iterations[index]?.beta, { recomputed: beta, relative: 1e-4 });
    compare(`${label}, iteration ${index + 1}, √M`, iterations[index]?.bound, { recomputed: bound, relative: 1e-4 });
  }
  compare("majorant in 3D, rate", rate([coarse.last.bound, fine.last.bound]), { exact: 1, absolute: 0.1 });
  compare("majorant in 3D, iterations", fine.iterations.length, { printed: 4, relation: "atMost" });
  compare("majorant in 3D bounds the error", fine.last.efficiency, { exact: 1, relation: "atLeast" });
  compare("majorant in 3D, efficiency (another mesh)", fine.last.efficiency, {
    printed: 1.4,
    absolute: 0.2,
    relation: "atMost",
  });
}
