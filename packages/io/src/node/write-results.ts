import { readFile } from "node:fs/promises";
import { basename, dirname, join } from "node:path";
import type { Mesh } from "@weakform/mesh";
import { InputError } from "@weakform/runtime";
import { checkOptions } from "@weakform/runtime/internal";
import { writeFileAtomically } from "@weakform/runtime/node";
import { formatCsv, type Table } from "../csv/write-csv.js";
import { formatMsh, type MshOptions } from "../gmsh/write.js";
import type { Results } from "../results.js";
import { formatPvd } from "../vtk/write-pvd.js";
import { filesOf, formatVtkFiles } from "../vtk/write-pvtu.js";
import { VTU_OPTIONS, type VtuOptions, type VtuPiece, vtuPiece } from "../vtk/write-vtu.js";
import { checkedPath } from "./files.js";

/**
 * Writes results, or a bare mesh with its regions, to a VTU file. The values are read before it returns.
 * A distributed mesh gives a .pvtu file, with a piece for each rank beside it.
 *
 * @example
 * ```ts
 * import { functionSpace, interpolate, unitSquare } from "weakform";
 * import { writeVtu } from "weakform/node";
 *
 * const u = interpolate(functionSpace(unitSquare(4), "Lagrange", 2), "x[0]*x[1]");
 * await writeVtu("results.vtu", { u, flux: "-grad(u)" });
 * ```
 */
export async function writeVtu(path: string | URL, contents: Results | Mesh, options: VtuOptions = {}): Promise<void> {
  const name = checkedPath("writeVtu", path, /\.pvtu$/i.test(String(path)) ? ".pvtu" : ".vtu");
  for (const { file, bytes } of formatVtkFiles(name, contents, options)) await writeFileAtomically(file, bytes);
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

async function timesBefore(path: string, end: number, ending: string): Promise<number[]> {
  const text = await readFile(path, "utf8").catch((error: NodeJS.ErrnoException) => {
    if (error.code === "ENOENT") return undefined;
    throw new InputError(`Cannot read the series "${path}" to resume it (${error.code}).`, { cause: error });
  });
  if (text === undefined) return [];
  const times = [...text.matchAll(/timestep="([^"]*)"/g)].map((match) => Number(match[1]));
  if (!times.every(Number.isFinite) || text !== indexText(path, times, ending)) {
    throw new InputError(`Cannot resume "${path}": vtuSeries did not write it under this name. Start a new series.`);
  }
  return times.filter((time) => time < end);
}

function stepFile(path: string, step: number, ending: string): string {
  return `${basename(path).slice(0, -".pvd".length)}_${String(step).padStart(6, "0")}${ending}`;
}

function indexText(path: string, times: readonly number[], ending: string): string {
  return formatPvd(times.map((time, step) => ({ time, file: stepFile(path, step, ending) })));
}

/**
 * Starts a series such as heat.pvd, with heat_000000.vtu and so on beside it. It is valid after every step.
 *
 * @example
 * ```ts
 * import { field, functionSpace, interpolate, unitSquare } from "weakform";
 * import { vtuSeries } from "weakform/node";
 *
 * const u = field(functionSpace(unitSquare(4), "Lagrange", 1));
 * const series = vtuSeries("wave.pvd");
 * for (const time of [0, 0.1, 0.2]) {
 *   interpolate(u, "sin(x[0] - t)", { time });
 *   await series.write(time, { u });
 * }
 * ```
 */
export function vtuSeries(path: string | URL, options: VtuSeriesOptions = {}): VtuSeries {
  checkOptions("vtuSeries", options, [...VTU_OPTIONS.filter((key) => key !== "time"), "resume"]);
  const index = checkedPath("vtuSeries", path, ".pvd");
  const { resume = false, ...vtuOptions } = options;
  let times: number[] | undefined;
  let latest = -Infinity;
  let queue: Promise<unknown> = Promise.resolve();

  async function store(time: number, step: VtuPiece): Promise<void> {
    const ending = step.mesh.distribution ? ".pvtu" : ".vtu";
    const storeIndex = async (listed: readonly number[]): Promise<void> => {
      if (step.mesh.ranks.rank === 0) await writeFileAtomically(index, indexText(index, listed, ending));
    };
    if (!times) {
      const kept = resume ? await timesBefore(index, time, ending) : [];
      // An older index must not list a file that is about to hold another time.
      await storeIndex(kept);
      times = kept;
    }
    const path = join(dirname(index), stepFile(index, times.length, ending));
    for (const { file, bytes } of filesOf(path, step)) await writeFileAtomically(file, bytes);
    await storeIndex([...times, time]);
    times.push(time);
  }

  return {
    async write(time, contents): Promise<void> {
      if (!Number.isFinite(time)) throw new InputError("A step expects its time first, as in write(t, { u }).");
      if (time <= latest) throw new InputError(`The times of a series must ascend, but ${time} follows ${latest}.`);
      const step = vtuPiece(contents, { ...vtuOptions, time });
      latest = time;
      const stored = queue.then(() => store(time, step));
      queue = stored.catch(() => {});
      await stored;
    },
  };
}
