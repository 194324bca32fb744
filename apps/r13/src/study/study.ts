import { join } from "node:path";
import { functionSpace, InputError, interpolate, type Mesh, plotConvergence } from "weakform";
import { readMesh, writeCsv, writePicture } from "weakform/node";
import { locate } from "../input/files.js";
import { checkStability, gasOf, reader } from "../input/gas.js";
import { type Run, readRuns } from "../input/runs.js";
import type { Input } from "../input/schema.js";
import type { Flow, Gas } from "../model/api.js";
import { lineIntegral, massFlow } from "../model/quantities.js";
import { COMPONENTS_OF, FIELDS, solveGas } from "../model/solve.js";
import { type Exact, errorsOf, readExact } from "./convergence.js";
import { writeFlow } from "./output.js";

/** Where a study tells of its results and its doubts. */
export interface Reporter {
  say(line: string): void;
  warn(message: string): void;
}

/** A run whose input has been checked as far as it can be without its meshes. */
interface Plan extends Run {
  readonly gas: Gas;
  readonly meshPaths: readonly string[];
  readonly exact?: Exact;
  readonly quantities: ReadonlyMap<string, (flow: Flow) => number>;
}

type Row = Record<string, number>;

function planOf(run: Run, path: string, warn: Reporter["warn"]): Plan {
  checkStability(run.input, warn);
  const read = reader(warn);
  const { mode, meshes, postprocessing, convergence_study: study } = run.input;
  const components = FIELDS[mode].flatMap((name) => Object.keys(COMPONENTS_OF[name]));
  const quantities = new Map<string, (flow: Flow) => number>();
  for (const id of [...postprocessing.massflow, ...postprocessing.flows]) {
    if (mode === "heat")
      throw new InputError("The mode heat has no velocity, and so no mass flow. Set massflow to [].");
    quantities.set(`massflow_${id}`, (flow) => massFlow(flow, id));
  }
  for (const { name, expr, start, end, res } of postprocessing.line_integrals) {
    if (quantities.has(name) || ["h", "run", "mesh"].includes(name)) {
      throw new InputError(`The name ${name} of a line integral is taken. Choose another.`);
    }
    const formula = String(read(`line_integrals.${name}`, expr, components));
    quantities.set(name, (flow) => lineIntegral(flow, formula, [start, end], res));
  }
  const exact = study.enable ? readExact(study.exact_solution, path, components) : undefined;
  return {
    ...run,
    gas: gasOf(run.input, read),
    quantities,
    exact,
    meshPaths: meshes.map((mesh) => locate(mesh, path)),
  };
}

/** Shifts the pressure so that the mean or the least of its values at the vertices is zero. */
function rescalePressure({ mesh, fields: { p } }: Flow, how: Input["convergence_study"]["rescale_pressure"]): void {
  if (!p || !how) return;
  const { values } = interpolate(functionSpace(mesh, "Lagrange", 1), p);
  const level =
    how === "zerominimum" ? values.reduce((a, b) => Math.min(a, b)) : values.reduce((a, b) => a + b) / values.length;
  p.values.set(p.values.map((value) => value - level));
}

function largestDiameter(mesh: Mesh): number {
  return interpolate(functionSpace(mesh, "DG", 0), "h").values.reduce((a, b) => Math.max(a, b));
}

function columnsOf(rows: readonly Row[]): Record<string, number[]> {
  const names = new Set(rows.flatMap((row) => Object.keys(row)));
  return Object.fromEntries([...names].map((name) => [name, rows.map((row) => row[name] ?? Number.NaN)]));
}

async function writeErrors(folder: string, rows: readonly Row[]): Promise<void> {
  const { h, ...errors } = columnsOf(rows);
  await writeCsv(join(folder, "errors.csv"), { h, ...errors });
  // An error of zero has no place on logarithmic axes.
  const curves = Object.entries(errors).filter(([name, values]) => name.endsWith("_rms") && Math.min(...values) > 0);
  if (rows.length < 2 || curves.length === 0) return;
  await writePicture(join(folder, "convergence.png"), plotConvergence(h, Object.fromEntries(curves)));
}

/** Solves on each mesh of a plan, and gives the last flow and a row of quantities for each mesh. */
async function carryOut(plan: Plan, { say }: Reporter): Promise<{ last?: Flow; rows: Row[] }> {
  const { input, parameter, exact } = plan;
  const setting = parameter
    ? `${parameter.name}=${parameter.value instanceof Object ? JSON.stringify(parameter.value) : parameter.value}`
    : "";
  const folder = join(input.output_folder, setting.replace(/[/\\:*?"<>|]/g, encodeURIComponent).replaceAll("*", "%2A"));
  const [rows, errorRows]: Row[][] = [[], []];
  let last: Flow | undefined;
  for (const [index, path] of plan.meshPaths.entries()) {
    const flow = solveGas(await readMesh(path), plan.gas);
    rescalePressure(flow, input.convergence_study.rescale_pressure);
    say(`${input.meshes[index]}${setting && `, ${setting}`}: ${flow.mesh.cellCount} cells, ${flow.unknowns} unknowns`);
    await writeFlow(flow, input, folder, index);

    const h = largestDiameter(flow.mesh);
    const quantities = Object.fromEntries([...plan.quantities].map(([name, measure]) => [name, measure(flow)]));
    const errors = exact ? errorsOf(flow, exact, input.convergence_study.relative_error) : {};
    for (const [name, value] of Object.entries({ ...quantities, ...errors })) say(`  ${name}: ${value.toPrecision(8)}`);
    const studied = typeof parameter?.value === "number" ? { [parameter.name]: parameter.value } : {};
    rows.push({ ...studied, mesh: index, h, ...quantities });
    errorRows.push({ h, ...errors });
    last = flow;
  }
  if (exact) await writeErrors(folder, errorRows);
  return { last, rows };
}

/** Does all that an input file asks for, and gives the flow of the last run on its last mesh. */
export async function runStudy(path: string, reporter: Reporter): Promise<Flow | undefined> {
  const plans = readRuns(path).map((run) => planOf(run, path, reporter.warn));
  const table: Row[] = [];
  let flow: Flow | undefined;
  for (const [run, plan] of plans.entries()) {
    const { last, rows } = await carryOut(plan, reporter);
    flow = last;
    table.push(...rows.map((row) => ({ run, ...row })));
    await writeCsv(join(plan.input.output_folder, "results.csv"), columnsOf(table));
  }
  return flow;
}
