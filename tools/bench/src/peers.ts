import { execFileSync, spawnSync } from "node:child_process";
import { launchPump } from "./pump.js";
import { type Measurements, medianTime } from "./timing.js";
import { file } from "./workspace.js";

/** Debian installs DOLFINx for the system's Python. */
export const PYTHON = process.env.PYTHON ?? "/usr/bin/python3";
/** Where Debian puts FreeFEM's plug-ins, though FreeFEM does not look there. */
const FREEFEM_PLUGINS = "/usr/lib/freefem++";
const MPI = ["mpirun", "--oversubscribe", "--mca", "btl", "self,vader", "--mca", "oob_tcp_if_include", "lo"];

function lastJson([program, ...parameters]: readonly string[], threads = 1): Measurements {
  const env = { FF_LOADPATH: FREEFEM_PLUGINS, ...process.env, OMP_NUM_THREADS: "1", WEAKFORM_THREADS: String(threads) };
  const lines = execFileSync(program, parameters, { encoding: "utf8", env }).split("\n");
  return JSON.parse(lines.findLast((line) => line.startsWith("{")) ?? "");
}

/** A program that can run the cases. */
export interface Contender {
  readonly name: string;
  isInstalled(): boolean;
  run(name: string, threads: number): Measurements;
}

/** The cases named "launch-…" solve a problem file in a new process, after one run to warm the caches. */
function launch(command: readonly string[], name: string, threads: number): Measurements {
  const problem = file(`packages/problem/test/fixtures/conformance/${name.replace("launch-", "")}.yaml`);
  const solve = (): Measurements => lastJson([...command, problem], threads);
  return { unknowns: solve().unknowns, total: medianTime(5, solve) };
}

/** Weakform, in a fresh process for each case. */
export const WEAKFORM: Contender = {
  name: "Weakform",
  isInstalled: () => true,
  run: (name, threads) => {
    if (name === "r13-pump") {
      return launchPump(
        [process.execPath, file("apps/r13/dist/main.js"), file("tools/bench/peers/r13-pump.yml")],
        threads,
      );
    }
    return name.startsWith("launch-")
      ? launch([process.execPath, file("apps/cli/dist/main.js"), "solve", "--json"], name, threads)
      : lastJson([process.execPath, file("tools/bench/dist/main.js"), "--threads", String(threads), "--json", name]);
  },
};

/** DOLFINx, with a rank for each of our threads. */
export const DOLFINX: Contender = {
  name: "DOLFINx",
  isInstalled: () => spawnSync(PYTHON, ["-c", "import dolfinx"]).status === 0,
  run: (name, ranks) => {
    if (name === "r13-pump") return launchPump([PYTHON, file("tools/bench/peers/dolfinx_r13.py"), "pump.msh"], 1);
    if (name.startsWith("launch-")) return launch([PYTHON, file("tools/bench/peers/dolfinx_solve.py")], name, 1);
    const asRoot = process.getuid?.() === 0 ? ["--allow-run-as-root"] : [];
    const mpi = ranks === 1 ? [] : [...MPI, ...asRoot, "-n", String(ranks)];
    return lastJson([...mpi, PYTHON, file("tools/bench/peers/dolfinx_bench.py"), name]);
  },
};

/** FreeFEM, on one core. */
export const FREEFEM: Contender = {
  name: "FreeFEM",
  isInstalled: () => spawnSync("FreeFem++-nw").error === undefined,
  run: (name) => lastJson(["FreeFem++-nw", "-v", "0", file("tools/bench/peers/freefem_bench.edp"), name]),
};
