import { Command, InvalidArgumentError } from "commander";
import { setThreadCount } from "weakform";
import { enableRelaxedSimd } from "weakform/node";
import { CASES } from "./cases/index.js";
import { printComparison } from "./comparison.js";
import { JOBS } from "./jobs/catalogue.js";
import { compareJobs } from "./jobs/compare-jobs.js";

interface Flags {
  readonly threads: number;
  readonly scale: number;
  readonly json?: boolean;
  readonly compare?: boolean;
}

function positive(text: string): number {
  if (Number(text) > 0) return Number(text);
  throw new InvalidArgumentError("Expected a positive number.");
}

function run(names: string[], { threads, scale, json, compare }: Flags, command: Command): void {
  const unknown = names.find((name) => !Object.hasOwn(CASES, name));
  if (unknown && !compare)
    command.error(`There is no case "${unknown}". The cases are: ${Object.keys(CASES).join(", ")}.`, { exitCode: 2 });
  enableRelaxedSimd();
  setThreadCount(threads);
  if (compare) {
    const isJob = (name: string): boolean => name === "jobs" || Object.hasOwn(JOBS, name);
    const jobs = names.length === 0 || names.includes("jobs") ? Object.keys(JOBS) : names.filter(isJob);
    if (jobs.length > 0 && !compareJobs(jobs, threads, scale)) process.exitCode = 1;
    if (names.length === 0 || !names.every(isJob)) printComparison(names, threads);
    return;
  }
  for (const name of names.length > 0 ? names : Object.keys(CASES)) {
    const measured = CASES[name]((full) => Math.max(1, Math.round(scale * full)));
    const result = { ...measured, peakMegabytes: Math.round(process.resourceUsage().maxRSS / 1024) };
    const texts = Object.entries(result).map(
      ([key, value]) => `${key} ${Number.isInteger(value) ? value : value.toPrecision(3)}`,
    );
    console.log(json ? JSON.stringify({ case: name, threads, ...result }) : `${name}: ${texts.join(", ")}`);
  }
}

new Command("bench")
  .description("Times Weakform on the benchmark cases, in seconds.")
  .argument(
    "[cases...]",
    'the cases to run, by default all; with --compare also whole jobs, or "jobs" for all of those',
  )
  .option("--threads <count>", "how many threads to use", positive, 1)
  .option("--scale <factor>", "multiplies the number of cells along each side", positive, 1)
  .option("--json", "print one line of JSON for each case")
  .option("--compare", "run each case in a process of its own, beside the peers that are installed, and print tables")
  .action(run)
  .parse();
