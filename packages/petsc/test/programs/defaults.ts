// Solves the named cases with no options, each just too large to be factorised at once. Prints iterations and errors as JSON.
import { petsc, world } from "@weakform/petsc";
import {
  dirichlet,
  errorNorm,
  field,
  form,
  functionSpace,
  interpolate,
  mixedSpace,
  norm,
  onWarning,
  solve,
  split,
  subtract,
  testFunction,
  unitCube,
} from "weakform";

const VECTOR = ["Lagrange", 2, { shape: [3] }];
const [LINEAR, EDGES] = ["Lagrange", "N1curl"].map((family) => [family, 1]);
const JUMP = "(1000 if x[0] > 0.5 else 1)";

/** By name: the divisions of the cube, the fields, the bilinear form, and the fields that are fixed on all but one side. */
const CASES = {
  elasticity: [9, { u: VECTOR }, "-2e11*(inner(sym(grad(u)), grad(vu)) + div(u)*div(vu))*dx", ["u"]],
  stokes: [9, { p: LINEAR, u: VECTOR }, "(1e-3*inner(grad(u), grad(vu)) - p*div(vu) + vp*div(u))*dx", ["u"]],
  rubber: [
    10,
    { u: VECTOR, p: LINEAR },
    `(${JUMP}*inner(sym(grad(u)), grad(vu)) - p*div(vu) - vp*div(u) - p*vp/1e4)*dx`,
    ["u"],
  ],
  buoyancy: [
    9,
    { u: VECTOR, T: LINEAR, p: LINEAR },
    "(inner(grad(u), grad(vu)) - p*div(vu) - vp*div(u) - T*vu[2] + inner(grad(T), grad(vT)))*dx",
    ["u", "T"],
  ],
  darcy: [11, { u: ["RT", 1], p: ["DG", 0] }, `(${JUMP}*dot(u, vu) - p*div(vu) - vp*div(u))*dx`, ["u"]],
  maxwell: [14, { u: EDGES }, `(${JUMP}*dot(curl(u), curl(vu)) + dot(u, vu))*dx`, ["u"]],
  quadraticMaxwell: [8, { u: ["N1curl", 2] }, "(dot(curl(u), curl(vu)) + dot(u, vu))*dx", ["u"]],
  eddy: [
    12,
    { a: EDGES, b: EDGES },
    `(dot(curl(a), curl(va)) + dot(a, va) - 50*(dot(curl(b), curl(vb)) + dot(b, vb))
      - (1e4 if x[0] + x[1] + x[2] < 0.7 else 0)*(dot(b, va) + 50*dot(a, vb)))*dx`,
    ["a", "b"],
  ],
};

const ranks = world();
const warnings = [];
onWarning((message) => warnings.push(message));
const results = {};
for (const name of process.argv.slice(2)) {
  const [divisions, elements, text, fixed] = CASES[name];
  const mesh = unitCube(divisions, { ranks });
  const names = Object.keys(elements);
  const W = mixedSpace(Object.fromEntries(names.map((own) => [own, functionSpace(mesh, ...elements[own])])));
  const [w, exact] = [field(W), field(W)];
  for (const part of split(exact))
    interpolate(part, part.shape.length > 0 ? "[sin(3*x[1]), x[0]*x[2], cos(2*x[0])]" : "cos(x[0] + 2*x[2])");
  const tests = split(testFunction(W));
  // The form is applied to the error, so that the interpolant is the solution.
  const scope = names.flatMap((own, k) => [
    [own, subtract(w.sub(own), exact.sub(own))],
    [`v${own}`, tests[k]],
  ]);
  const conditions = fixed.map((own) =>
    dirichlet(W.sub(own), ["left", "top", "bottom", "front", "back"], exact.sub(own)),
  );
  const { linearIterations } = solve(form(text, Object.fromEntries(scope)), w, {
    dirichlet: conditions,
    solver: petsc(),
  });
  const error = Math.max(...names.map((own) => errorNorm(w.sub(own), exact.sub(own)) / norm(exact.sub(own))));
  results[name] = { linearIterations, error, warnings: warnings.splice(0) };
}
if (ranks.rank === 0) console.log(JSON.stringify(results));
