// The benchmark's case poisson-p2-3d-amg through PETSc. Usage, after a build: [mpirun -n K] node poisson.js [DIVISIONS]
// `total` is assembly plus solve, in seconds, and `peakMegabytes` is that of the rank that needs most.
import { assembleSystem, assembleVector, dirichlet, functionSpace, MatrixAssembler } from "@weakform/assembly";
import { form, testFunction, trialFunction } from "@weakform/forms";
import { unitCube } from "@weakform/mesh";
import { petsc, world } from "@weakform/petsc";
import { setThreadCount } from "@weakform/runtime";
import { enableRelaxedSimd } from "@weakform/runtime/node";
import { solverContext } from "@weakform/solvers";

const OPTIONS = `-ksp_type cg -ksp_rtol 1e-8 -ksp_norm_type unpreconditioned -pc_type hypre
  -pc_hypre_boomeramg_strong_threshold 0.5 -pc_hypre_boomeramg_coarsen_type HMIS
  -pc_hypre_boomeramg_interp_type ext+i -pc_hypre_boomeramg_P_max 4 -pc_hypre_boomeramg_agg_nl 1`;

enableRelaxedSimd();
setThreadCount(1);
const ranks = world();

function problemOn(divisions) {
  const V = functionSpace(unitCube(divisions, { ranks }), "Lagrange", 2);
  const names = { u: trialFunction(V), v: testFunction(V) };
  const [a, L] = ["inner(grad(u), grad(v))*dx", "v*dx"].map((text) => form(text, names));
  return { V, a, L, walls: dirichlet(V, "boundary", 0), unknowns: V.sharing?.totalCount ?? V.dofCount };
}

/** The time and this rank's processor time, once all ranks are here. */
function now() {
  ranks.sum([0]);
  const { user, system } = process.cpuUsage();
  return [performance.now() / 1e3, (user + system) / 1e6];
}

// As for the peer, forms are compiled outside the timing.
const small = problemOn(4);
new MatrixAssembler(small.a).assemble();
assembleVector(small.L);

const { V, a, L, walls, unknowns } = problemOn(Number(process.argv[2] ?? 50));
const start = now();
const { matrix, vector } = assembleSystem(a, L, { dirichlet: [walls] });
const assembled = now();
const { solution, iterations } = petsc(OPTIONS).setUp(matrix, solverContext(V)).solve(vector);
const end = now();
const compliance = V.sharing?.dot(vector, solution) ?? vector.reduce((sum, load, k) => sum + load * solution[k], 0);
const [peakMegabytes, processor] = ranks.max([process.resourceUsage().maxRSS / 1024, end[1] - start[1]]);
const times = { total: end[0] - start[0], solve: end[0] - assembled[0], processor };
const result = {
  case: "poisson-p2-3d-amg",
  ranks: ranks.size,
  unknowns,
  ...times,
  iterations,
  compliance,
  peakMegabytes,
};
if (ranks.rank === 0) console.log(JSON.stringify(result));
