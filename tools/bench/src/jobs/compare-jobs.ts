import { spawnSync } from "node:child_process";
import { printHeading, printRow } from "../markdown.js";
import { DOLFINX, PYTHON } from "../peers.js";
import { timed } from "../timing.js";
import { file } from "../workspace.js";
import { type Answers, judge } from "./answers.js";
import { JOBS, type Job, PEER_SOLVERS } from "./catalogue.js";
import { hasGmsh, prepareJob } from "./prepare.js";

/** One process, from its start to its end. */
interface Run extends Answers {
  readonly seconds: number;
  readonly peakMegabytes: number;
}

/** Loaded before our command, it prints the peak memory as a last line of JSON. */
const TELL_PEAK = `data:text/javascript,${encodeURIComponent(
  'process.on("exit", () => console.log(JSON.stringify({ peakMegabytes: Math.round(process.resourceUsage().maxRSS / 1024) })));',
)}`;

/** Runs a program and merges its lines of JSON. If it fails, its errors are passed on and there is no result. */
function launch([program, ...parameters]: readonly string[], threads: number): Run | undefined {
  const env = { ...process.env, OMP_NUM_THREADS: "1", PYTHONDONTWRITEBYTECODE: "1", WEAKFORM_THREADS: String(threads) };
  const [seconds, { status, stdout, stderr }] = timed(() => spawnSync(program, parameters, { encoding: "utf8", env }));
  if (status !== 0) {
    console.error(stderr);
    return undefined;
  }
  const lines = stdout.split("\n").filter((line) => line.startsWith("{"));
  return Object.assign({}, ...lines.map((line) => JSON.parse(line)), { seconds });
}

/** DOLFINx keeps its compiled forms on disk, so a first run that only compiles them is not counted. */
function launchPeer(problem: string, { solver, loadSteps = 1 }: Job): Run | undefined {
  const command = [PYTHON, file("tools/bench/peers/dolfinx_jobs.py"), problem, solver, `--load-steps=${loadSteps}`];
  return launch([...command, "--compile-only"], 1) && launch(command, 1);
}

function costOf(run: Run | undefined, otherwise: string): string[] {
  return run ? [`${run.seconds.toFixed(1)} s`, `${run.peakMegabytes} MB`] : [otherwise, ""];
}

/**
 * Runs whole jobs by our command, with no solver named, and by DOLFINx on one core, and prints a Markdown table.
 * Says whether all ran and gave the right answers.
 */
export function compareJobs(names: readonly string[], threads: number, scale: number): boolean {
  if (!hasGmsh()) {
    console.error(
      "The whole jobs need Gmsh for their meshes, and it was not found. Install it, and put gmsh on the PATH.",
    );
    return false;
  }
  const hasPeer = DOLFINX.isInstalled();
  const ratios: number[] = [];
  let isSound = true;
  printHeading(
    "Job",
    "Unknowns",
    "Weakform",
    "Its memory",
    "DOLFINx",
    "Its memory",
    "Its solver",
    "DOLFINx ÷ ours",
    "Answers",
  );
  for (const name of names) {
    const [job, problem] = [JOBS[name], prepareJob(name, scale)];
    const command = [
      process.execPath,
      "--import",
      TELL_PEAK,
      file("apps/cli/dist/main.js"),
      "solve",
      problem,
      "--json",
    ];
    const ours = launch(command, threads);
    const peer = hasPeer ? launchPeer(problem, job) : undefined;
    const verdict = ours && judge(job, ours, peer, scale === 1);
    const ratio = ours && peer && verdict?.isRight ? peer.seconds / ours.seconds : undefined;
    if (ratio) ratios.push(ratio);
    isSound &&= verdict?.isRight === true && (peer !== undefined || !hasPeer);
    const solver = PEER_SOLVERS[job.solver] + (job.loadSteps ? `, ${job.loadSteps} load steps` : "");
    const costs = [...costOf(ours, "failed"), ...costOf(peer, hasPeer ? "failed" : "not installed")];
    printRow(name, ours?.unknowns ?? "", ...costs, solver, ratio?.toFixed(2) ?? "", verdict?.text ?? "");
  }
  if (ratios.length > 0) {
    const mean = Math.exp(ratios.reduce((sum, ratio) => sum + Math.log(ratio), 0) / ratios.length);
    printRow(`Geometric mean of ${ratios.length}`, "", "", "", "", "", "", mean.toFixed(2), "");
  }
  return isSound;
}
