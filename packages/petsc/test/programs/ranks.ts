// Prints, as JSON, the numbers of all cases and the messages of some mistakes. It writes files into the working folder.
import { petsc, world } from "@weakform/petsc";
import {
  bisect,
  cg,
  dirichlet,
  evaluate,
  field,
  form,
  functionSpace,
  interpolate,
  onWarning,
  solve,
  testFunction,
  unitSquare,
} from "weakform";
import { vtuSeries, writeVtu } from "weakform/node";
import { CASES } from "./cases.js";

const ranks = world();
const warnings = [];
onWarning((message) => warnings.push(message));
const numbers = {};
for (const name of Object.keys(CASES).filter((key) => new RegExp(process.argv[2] ?? "").test(key))) {
  try {
    numbers[name] = await CASES[name](ranks);
  } catch (error) {
    numbers[name] = String(error);
  }
}

const mesh = unitSquare(6, { ranks });
const V = functionSpace(mesh, "Lagrange", 1);
const [u, v] = [field(V), testFunction(V)];
const F = form("inner(grad(u), grad(v))*dx - (x[0] - 0.5)*v*dx", { u, v });
const held = (solver) => solve(F, u, { dirichlet: [dirichlet(V, "left", 0)], solver });
const objects = () => {
  ranks.sum([0]);
  return ranks.holdings.count;
};
held(petsc());
const before = objects();
const attempts = {
  singular: () => solve(F, u, { solver: petsc() }),
  singularIteration: () => solve(F, u, { solver: petsc("-ksp_type cg -pc_type jacobi") }),
  inexact: () => held(petsc("-ksp_type preonly -pc_type jacobi")),
  impatient: () => held(petsc("-ksp_type cg -pc_type none -ksp_max_it 2")),
  unknownType: () => held(petsc("-pc_type hyper")),
  misspelt: () => held(petsc("-ksp_rtoll 1e-3")),
  notOptions: () => petsc("hypre"),
  outside: () => evaluate(u, [[2, 2]]),
  serialSolver: () => held(cg()),
  serialFunction: () => bisect(mesh, Int32Array.of(0)),
};
const errors = {};
for (const [name, attempt] of Object.entries(attempts)) {
  u.values.fill(0);
  try {
    attempt();
  } catch (error) {
    errors[name] = String(error);
  }
}
const leaked = objects() - before;

interpolate(u, "x[0] + 2*x[1]");
await writeVtu("u.pvtu", { u });
await vtuSeries("series.pvd").write(0.5, { u });
if (ranks.rank === 0) console.log(JSON.stringify({ numbers, errors, warnings, leaked }));
