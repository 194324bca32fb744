import type { Mesh } from "@weakform/mesh";
import { during } from "@weakform/runtime/internal";
import { type SolvingRanks, VariationalSolver } from "@weakform/solvers";
import type { Description } from "./description.js";
import type { Source } from "./document/source.js";
import { Evolution } from "./evolution.js";
import { Formulas } from "./formulas/formulas.js";
import type { Value } from "./formulas/inspect.js";
import { type Adaptation, readAdaptation } from "./keys/adapt.js";
import { readBounds } from "./keys/bounds.js";
import { buildConditions } from "./keys/dirichlet.js";
import { buildEigenSolver, type ProblemSolver } from "./keys/eigen.js";
import { readEquation } from "./keys/equation.js";
import { buildUnknowns } from "./keys/fields.js";
import { buildInitial } from "./keys/initial.js";
import { checkNames } from "./keys/let.js";
import { buildMesh } from "./keys/mesh.js";
import type { MeshFile } from "./keys/mesh-file.js";
import { readNullSpace } from "./keys/null-space.js";
import { type Output, readOutputs } from "./keys/output.js";
import { buildProbes, type ProbeValue } from "./keys/probes.js";
import { refined } from "./keys/refine.js";
import { defineRegions } from "./keys/regions.js";
import { buildReport, type Report } from "./keys/report.js";
import { solverOptions } from "./keys/solver.js";
import { buildMoment, type Moment, readTime } from "./keys/time.js";
import type { Unknowns } from "./keys/unknowns.js";

/** A description made into the library's objects, with all its kernels compiled. */
export interface Model {
  readonly formulas: Formulas;
  readonly mesh: Mesh;
  readonly unknowns: Unknowns;
  /** What each name under `let` stands for. */
  readonly definitions: ReadonlyMap<string, Value>;
  readonly moment?: Moment;
  /** Puts the first guess into the fields. */
  readonly reset: () => void;
  readonly solver: ProblemSolver | Evolution;
  readonly report: ReadonlyMap<string, Report>;
  readonly probes: ReadonlyMap<string, () => ProbeValue>;
  readonly outputs: readonly Output[];
  readonly adaptation?: Adaptation<Model>;
}

/** Builds each key in turn. Whatever can be found wrong without solving is found here. */
export function buildModel(
  source: Source,
  description: Description,
  meshContent: MeshFile,
  ranks?: SolvingRanks,
): Model {
  const definitions = description.let ?? {};
  checkNames(source, description.fields, definitions);
  const formulas = new Formulas(source, definitions);
  const serialKey = (["eigen", "adapt", "checkpoint"] as const).find((key) => description[key] !== undefined);
  if (serialKey && ranks && ranks.size > 1) {
    throw source.keyError(
      [serialKey],
      `This key needs the whole mesh on one rank, but there are ${ranks.size}. Run without mpirun.`,
    );
  }
  const mesh = during("mesh", () =>
    refined(formulas, buildMesh(formulas, description.mesh, meshContent, ranks), description.refine, ranks),
  );
  formulas.bind(mesh);
  during("mesh", () => defineRegions(formulas, mesh, description.regions));
  return modelOn(formulas, description, mesh, mesh, ranks);
}

/** The model on the file's own mesh, or on one that adaptation has made from it. */
function modelOn(
  formulas: Formulas,
  description: Description,
  mesh: Mesh,
  firstMesh: Mesh,
  ranks?: SolvingRanks,
): Model {
  const { source } = formulas;
  const unknowns = buildUnknowns(formulas, mesh, description.fields);
  formulas.bind(mesh, unknowns.scope);
  if (description.time) formulas.atPresent = (value) => value;
  formulas.readDefinitions();
  const definitions = new Map(
    Object.keys(description.let ?? {}).map((name) => [name, formulas.read(["let", name], name, (value) => value)]),
  );

  const equation = readEquation(formulas, unknowns, description.equation);
  const moment = description.time && buildMoment(formulas, unknowns, equation);
  if (description.initialRate && !moment?.rates) {
    throw source.keyError(["initialRate"], 'Only a problem with the key "time" and with Dt(u, 2) has an initial rate.');
  }
  if (description.eigen && moment) throw source.keyError(["time"], "An eigenproblem is steady. Remove time or eigen.");
  if (description.adapt && moment)
    throw source.keyError(["adapt"], "Only steady problems adapt. Remove time or adapt.");
  const dirichlet = buildConditions(formulas, unknowns, description.dirichlet);
  const bounds = readBounds(formulas, unknowns, description.fields);
  const nullSpace = readNullSpace(formulas, unknowns, description.nullSpace);
  if (description.eigen && (bounds || nullSpace || description.solver || description.initial)) {
    throw source.keyError(["eigen"], "An eigenproblem takes no bounds, nullSpace, solver or initial. Remove them.");
  }
  const options = { ...solverOptions(formulas, description.solver, ranks), dirichlet, bounds, nullSpace };
  const resetValues = buildInitial(formulas, unknowns, description.initial);
  const resetRates = moment?.rates && buildInitial(formulas, moment.rates, description.initialRate, "initialRate");
  const reset = (): void => {
    resetValues();
    resetRates?.();
  };
  const measured = [description.report, description.probes].flatMap((key) => Object.keys(key ?? {}));
  const outputs = readOutputs(formulas, mesh, Object.keys(unknowns.fields), description.output, measured);
  const report = during("output", () => buildReport(formulas, description.report));
  const probes = during("output", () => buildProbes(formulas, mesh, description.probes));
  const remodel = (finer: Mesh): Model => modelOn(formulas, description, finer, firstMesh, ranks);
  const adaptation = description.adapt && readAdaptation(formulas, description.adapt, firstMesh, remodel);
  const parts = { formulas, mesh, unknowns, definitions, moment, reset, report, probes, outputs, adaptation };
  if (description.time && moment) {
    const { options: stepping, end } = readTime(formulas, description.time, moment, options);
    if (moment.rates && !stepping.scheme) {
      // The default scheme depends on the mass, and that may depend on the initial values.
      moment.now.value = stepping.start ?? 0;
      reset();
    }
    const solver = source.at(["time"], () => new Evolution(equation, unknowns.whole, moment, stepping, end));
    return { ...parts, solver };
  }
  const solver = description.eigen
    ? buildEigenSolver(formulas, unknowns, equation, dirichlet, description.eigen)
    : source.at(["equation"], () => new VariationalSolver(equation, unknowns.whole, options));
  return { ...parts, solver };
}

/** Lets go of a model's memory. */
export function disposeModel({ solver, report }: Model): void {
  for (const part of [solver, ...report.values()]) part.dispose();
}
