import { evaluate } from "@weakform/assembly";
import { formatVtu } from "@weakform/io";
import {
  type Problem,
  ProblemError,
  type ProblemPlace,
  type ProblemResult,
  parseProblem,
  type Snapshot,
} from "@weakform/problem";
import { InputError, onProgress, onWarning, type Progress, threadCount } from "@weakform/runtime";
import { messageOf } from "../format.js";
import type { ViewSettings } from "../view-settings.js";
import { Film } from "./film.js";
import { type Scene, Scenes } from "./scenes.js";
import { fileNameOf, starterProblem } from "./starter.js";

/** A problem to solve. */
export interface Job {
  readonly text: string;
  /** The plain numbers under `let`. */
  readonly numbers: readonly { readonly name: string; readonly value: number }[];
  /** Jobs of the same series differ in those numbers alone. */
  readonly series: number;
}

/** What the page does for a running job. */
export interface JobListener {
  findFile(name: string): Promise<Blob | undefined>;
  /** The problem has been read. These of its numbers serve as literals. */
  compiled(literals: string[]): void;
  progressed(progress: Progress): void;
  /** There are new frames to show. */
  advanced(): void;
}

/** How a job ended. */
export type Outcome =
  | { kind: "solved"; eigenvalues?: number[]; seconds: number; threads: number; warnings: string[] }
  | { kind: "failed"; message: string; place?: ProblemPlace; warnings: string[] }
  | { kind: "stopped" };

/** In milliseconds: how long steps are taken before the page is heard, and how often it is told of progress. */
const TURN = 60;

const pause = (): Promise<void> => new Promise((resolve) => setTimeout(resolve));

/** Passes progress on at a rate that can be read, and leaves out the parts of a run in time. */
function progressFilter(listener: JobListener): (progress: Progress) => void {
  let isWithinOverall = false;
  let due = 0;
  return (progress) => {
    isWithinOverall ||= progress.isOverall === true;
    if ((isWithinOverall && !progress.isOverall) || performance.now() < due) return;
    due = performance.now() + TURN;
    listener.progressed(progress);
  };
}

/** The worker's side of the page: one problem, and the solutions of its last run that gave any. */
export class Workspace {
  private loaded: { problem: Problem; series: number; scenes: Scenes } | undefined;
  private shown: { film: Film; scenes: Scenes } | undefined;
  /** A job goes on only while it is the latest. */
  private turn = 0;

  /** Solves a job, unless it is stopped or another comes. */
  async solve(job: Job, listener: JobListener): Promise<Outcome> {
    const turn = ++this.turn;
    await pause();
    if (turn !== this.turn) return { kind: "stopped" };
    const start = performance.now();
    const heard = new Set<string>();
    const subscriptions = [onWarning((message) => heard.add(message)), onProgress(progressFilter(listener))];
    try {
      const result = await this.run(job, listener, () => turn === this.turn);
      if (!result) return { kind: "stopped" };
      const seconds = (performance.now() - start) / 1000;
      return { kind: "solved", eigenvalues: result.eigenvalues, seconds, threads: threadCount(), warnings: [...heard] };
    } catch (error) {
      return { kind: "failed", ...faultOf(error), warnings: [...heard] };
    } finally {
      for (const unsubscribe of subscriptions) unsubscribe();
    }
  }

  /** Ends the job at its next pause. Its frames so far are kept. */
  stop(): void {
    this.turn++;
  }

  /** Ends the job, and lets go of the solutions. */
  clear(): void {
    this.stop();
    this.shown = undefined;
  }

  scene(frame: number, view: ViewSettings): Scene | undefined {
    return this.shown?.scenes.sceneOf(this.shown.film, frame, view);
  }

  /** The point's coordinates and the components of a value there, from the finite element function itself. */
  valueAt(frame: number, name: string, position: readonly number[]): { point: number[]; value: number[] } {
    const { mesh, values } = this.snapshot(frame);
    const point = position.slice(0, mesh.geometricDimension);
    return { point, value: [...evaluate(values[name], [point], { outside: "nearest" })] };
  }

  /** A VTU file of a frame, with all that can be shown. */
  vtu(frame: number): Blob {
    const { values, t } = this.snapshot(frame);
    return new Blob([formatVtu(values, { regions: true, time: t }) as Uint8Array<ArrayBuffer>]);
  }

  starter(files: readonly File[]): Promise<string> {
    return starterProblem(files);
  }

  private snapshot(frame: number): Snapshot {
    if (!this.shown) throw new InputError("There is no solution yet. Solve first.");
    return this.shown.film.frames[this.shown.film.positionOf(frame)];
  }

  private async run(job: Job, listener: JobListener, isWanted: () => boolean): Promise<ProblemResult | undefined> {
    if (!this.loaded || !this.hasAdjusted(job)) {
      const problem = await parseProblem(job.text, { load: (path) => contentOf(path, listener) });
      if (!isWanted()) return void problem.dispose();
      this.loaded?.problem.dispose();
      this.loaded = { problem, series: job.series, scenes: new Scenes() };
    }
    const { problem, scenes } = this.loaded;
    listener.compiled(problem.literals);
    const film = new Film();
    const snapshots = problem.snapshots();
    for (let due = performance.now() + TURN; isWanted(); ) {
      const next = snapshots.next();
      if (next.done) return next.value;
      film.add(next.value);
      this.shown = { film, scenes };
      if (next.value.t === undefined || performance.now() < due) continue;
      listener.advanced();
      await pause();
      due = performance.now() + TURN;
    }
    return undefined;
  }

  /** Gives the loaded problem a job's numbers, if that is all that has changed. */
  private hasAdjusted({ series, numbers }: Job): boolean {
    if (this.loaded?.series !== series) return false;
    try {
      for (const { name, value } of numbers) this.loaded.problem.set(name, value);
      return true;
    } catch (error) {
      // Reading the new text gives the error with its right place.
      if (error instanceof InputError) return false;
      throw error;
    }
  }
}

/** An error's reason, and its place. A failed solve has that only at the start of its message. */
function faultOf(error: unknown): { message: string; place?: ProblemPlace } {
  if (error instanceof ProblemError) return { message: error.reason, place: error.place };
  const [, line, column, key, message] = /^problem:(\d+):(\d+): (\S+): (.*)/s.exec(messageOf(error)) ?? [];
  if (!message) return { message: messageOf(error) };
  return { message, place: { file: "problem", key, line: Number(line), column: Number(column) } };
}

/** A problem reads only files that the user has opened. Whatever its path says, nothing is fetched. */
async function contentOf(path: string, listener: JobListener): Promise<Uint8Array> {
  const name = fileNameOf(path);
  const file = await listener.findFile(name);
  if (!file) throw new InputError(`The file "${name}" is not open. Drop it on this page, or choose "Open mesh".`);
  return new Uint8Array(await file.arrayBuffer());
}
