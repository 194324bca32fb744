import { readFile } from "node:fs/promises";
import { basename, dirname, join } from "node:path";
import type { Mesh } from "@weakform/mesh";
import { checkOptions, InputError } from "@weakform/runtime";
import { writeFileAtomically } from "@weakform/runtime/node";
import { formatCsv, type Table } from "../csv/write-csv.js";
import { formatMsh, type MshOptions } from "../gmsh/write.js";
import type { Results } from "../results.js";
import { formatPvd } from "../vtk/write-pvd.js";
import { formatVtu, VTU_OPTIONS, type VtuOptions } from "../vtk/write-vtu.js";
import { checkedPath } from "./files.js";

/** Writes results, or a bare mesh with its regions, to a VTU file. The values are read before it returns. */
export async function writeVtu(path: string | URL, contents: Results | Mesh, options: VtuOptions = {}): Promise<void> {
  await writeFileAtomically(checkedPath("writeVtu", path, ".vtu"), formatVtu(contents, options));
}

/** Writes a mesh with its regions to a Gmsh file of version 4.1. */
export async function writeMsh(path: string | URL, mesh: Mesh, options: MshOptions = {}): Promise<void> {
  await writeFileAtomically(checkedPath("writeMsh", path, ".msh"), formatMsh(mesh, options));
}

/** Writes columns of numbers, such as those of `sampleLine` or `samplePoints`, to a CSV file. */
export async function writeCsv(path: string | URL, table: Table): Promise<void> {
  await writeFileAtomically(checkedPath("writeCsv", path), formatCsv(table));
}

/** How to write a series. */
export interface VtuSeriesOptions extends Omit<VtuOptions, "time"> {
  /** Keeps those steps of an existing series that come before the first new one. */
  readonly resume?: boolean;
}

/** A PVD file and the VTU files of its steps. */
export interface VtuSeries {
  /** Adds a step, at a later time than the last. The values are read before it returns. */
  write(time: number, contents: Results | Mesh): Promise<void>;
}

async function timesBefore(path: string, end: number): Promise<number[]> {
  const text = await readFile(path, "utf8").catch((error: NodeJS.ErrnoException) => {
    if (error.code === "ENOENT") return undefined;
    throw new InputError(`Cannot read the series "${path}" to resume it (${error.code}).`, { cause: error });
  });
  if (text === undefined) return [];
  const times = [...text.matchAll(/timestep="([^"]*)"/g)].map((match) => Number(match[1]));
  if (!times.every(Number.isFinite) || text !== indexText(path, times)) {
    throw new InputError(`Cannot resume "${path}": vtuSeries did not write it under this name. Start a new series.`);
  }
  return times.filter((time) => time < end);
}

function stepFile(path: string, step: number): string {
  return `${basename(path).slice(0, -".pvd".length)}_${String(step).padStart(6, "0")}.vtu`;
}

function indexText(path: string, times: readonly number[]): string {
  return formatPvd(times.map((time, step) => ({ time, file: stepFile(path, step) })));
}

/** Starts a series such as heat.pvd, with heat_000000.vtu and so on beside it. It is valid after every step. */
export function vtuSeries(path: string | URL, options: VtuSeriesOptions = {}): VtuSeries {
  checkOptions("vtuSeries", options, [...VTU_OPTIONS.filter((key) => key !== "time"), "resume"]);
  const index = checkedPath("vtuSeries", path, ".pvd");
  const { resume = false, ...vtuOptions } = options;
  let times: number[] | undefined;
  let latest = -Infinity;
  let queue: Promise<unknown> = Promise.resolve();

  async function store(time: number, bytes: Uint8Array): Promise<void> {
    if (!times) {
      const kept = resume ? await timesBefore(index, time) : [];
      // An older index must not list a file that is about to hold another time.
      await writeFileAtomically(index, indexText(index, kept));
      times = kept;
    }
    await writeFileAtomically(join(dirname(index), stepFile(index, times.length)), bytes);
    await writeFileAtomically(index, indexText(index, [...times, time]));
    times.push(time);
  }

  return {
    async write(time, contents): Promise<void> {
      if (!Number.isFinite(time)) throw new InputError("A step expects its time first, as in write(t, { u }).");
      if (time <= latest) throw new InputError(`The times of a series must ascend, but ${time} follows ${latest}.`);
      const bytes = formatVtu(contents, { ...vtuOptions, time });
      latest = time;
      const stored = queue.then(() => store(time, bytes));
      queue = stored.catch(() => {});
      await stored;
    },
  };
}
