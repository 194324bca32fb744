import { NonFiniteError } from "@weakform/assembly";
import type { Source } from "./document/source.js";
import type { Evolution } from "./evolution.js";
import type { Output } from "./keys/output.js";
import type { ProbeValue } from "./keys/probes.js";
import type { Model } from "./model.js";
import type { ProblemOutput } from "./output/problem-output.js";

/** One step of a series that has not been written yet. */
interface Frame {
  readonly output: Output;
  readonly index: number;
  readonly during: ReturnType<Evolution["snapshot"]>;
}

/** What has been recorded, as plain data. */
export interface RecordingState {
  readonly count: number;
  readonly times: readonly number[];
  readonly curves: readonly { name: string; values: ProbeValue[] }[];
  /** The times of each series, in the order of the outputs. */
  readonly series: readonly number[][];
}

/** What the outputs of a problem in time need of each step. */
export class Recording {
  private times: number[] = [];
  /** By report or probe, its value at each time. */
  private readonly curves = new Map<string, ProbeValue[]>();
  private readonly series = new Map<Output, number[]>();
  private readonly frames: Frame[] = [];
  private count = 0;

  constructor(
    private readonly source: Source,
    private readonly model: Model,
  ) {
    for (const output of model.outputs) {
      if (output.format === "pvd") this.series.set(output, []);
      for (const name of output.curves ?? []) this.curves.set(name, []);
    }
  }

  /** What has been recorded. It shares its lists. */
  state(): RecordingState {
    const curves = [...this.curves].map(([name, values]) => ({ name, values }));
    return { count: this.count, times: this.times, curves, series: [...this.series.values()] };
  }

  /** Goes on from the state of a recording of the same outputs, whose series have been written. */
  restore({ count, times, curves, series }: RecordingState): void {
    this.count = count;
    this.times = [...times];
    for (const { name, values } of curves) this.curves.set(name, values);
    for (const [index, output] of [...this.series.keys()].entries()) this.series.set(output, series[index]);
  }

  /** Takes in the present solution. */
  note(evolution: Evolution, time: number, isLast: boolean): void {
    if (this.curves.size > 0) this.times.push(time);
    for (const [name, values] of this.curves) values.push(this.valueOf(name));
    const due = [...this.series].filter(([{ every = 1 }]) => isLast || this.count % every === 0);
    const during = due.length > 0 ? evolution.snapshot() : undefined;
    for (const [output, times] of due) if (during) this.frames.push({ output, index: times.push(time) - 1, during });
    this.count++;
  }

  /** The files of the steps that are held, each series' followed by its index. Unless they are kept, they are let go. */
  async seriesFiles(keep: boolean): Promise<ProblemOutput[]> {
    if (this.frames.length === 0) return [];
    const { frameOf, indexOf } = await import("./output/series.js");
    const { mesh } = this.model;
    const frames = keep ? this.frames : this.frames.splice(0);
    return [...this.series].flatMap(([output, times]) => {
      const files = frames
        .filter((frame) => frame.output === output)
        .flatMap(({ index, during }) =>
          this.source.at(output.path, () => during(() => frameOf(output, index, times[index]))),
        );
      return files.length > 0 && mesh.ranks.rank === 0 ? [...files, indexOf(output, times, mesh)] : files;
    });
  }

  /** The tables and plots of the curves so far. */
  async curveFiles(): Promise<ProblemOutput[]> {
    const files = this.model.outputs.filter(({ curves }) => curves).map((output) => this.filesOf(output));
    return (await Promise.all(files)).flat();
  }

  /** The files of an output that this rank is to store. For a series that is its index. */
  async filesOf(output: Output): Promise<ProblemOutput[]> {
    if (output.format === "vtu") return (await import("./output/vtu.js")).vtuOf(output);
    return this.model.mesh.ranks.rank > 0 ? [] : [{ file: output.file, bytes: await this.contentOf(output) }];
  }

  private async contentOf(output: Output): Promise<Uint8Array> {
    const times = this.series.get(output);
    if (times) return (await import("./output/series.js")).indexOf(output, times, this.model.mesh).bytes;
    if (!output.curves) return (await import("./output/picture.js")).pictureOf(output);
    const columns = output.curves.flatMap((name) => columnsOf(name, this.curves.get(name) ?? []));
    return (await import("./output/curves.js")).curvesOf(output, this.times, columns);
  }

  private valueOf(name: string): ProbeValue {
    const { report, probes } = this.model;
    return measured(() => report.get(name)?.assemble() ?? (probes.get(name) as () => ProbeValue)());
  }
}

/** A report's or a probe's value on the way. One that is not finite, as ln(u) is not at a start from zero, is NaN. */
export function measured<Result>(measure: () => Result): Result | number {
  try {
    return measure();
  } catch (error) {
    if (error instanceof NonFiniteError) return Number.NaN;
    throw error;
  }
}

function columnsOf(name: string, values: readonly ProbeValue[]): [string, number[]][] {
  const sample = values.find((value) => Array.isArray(value));
  if (!sample) return [[name, values as number[]]];
  return sample.map((_, k) => [`${name}[${k}]`, values.map((value) => (Array.isArray(value) ? value[k] : value))]);
}
