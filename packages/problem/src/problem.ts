import type { Field } from "@weakform/assembly";
import type { Mesh } from "@weakform/mesh";
import { InputError, SolveError } from "@weakform/runtime";
import { asPart, checkOptions, type Stopwatch, suggestion } from "@weakform/runtime/internal";
import type { AdaptStep, SolveReport, SolvingRanks } from "@weakform/solvers";
import type { Description } from "./description.js";
import type { Source } from "./document/source.js";
import { Evolution, type TimeReport } from "./evolution.js";
import { checkpointPlanOf } from "./keys/checkpoint.js";
import type { MeshFile } from "./keys/mesh-file.js";
import type { ProbeValue } from "./keys/probes.js";
import { buildModel, disposeModel, type Model } from "./model.js";
import type { ProblemOutput } from "./output/problem-output.js";
import { Recording } from "./recording.js";
import type { Resumption } from "./resumption.js";
import { type Snapshot, snapshotOf } from "./snapshot.js";
import { solveSteady } from "./steady.js";

/** What a solve found, as plain data. */
export interface ProblemResult extends SolveReport {
  /** The number of unknowns, constrained ones included. */
  readonly unknowns: number;
  /** Those of an eigenproblem, ascending. */
  readonly eigenvalues?: number[];
  /** Of a problem in time, whose reports and probes are those at its end. */
  readonly time?: TimeReport;
  /** Each mesh of an adaptive run, with its estimate. */
  readonly adaptation?: readonly AdaptStep[];
  /** The value of each report, by name. */
  readonly report: Record<string, number>;
  /** A vector or tensor is a flat list, row by row. */
  readonly probes: Record<string, ProbeValue>;
}

/** How to run a problem in time. */
export interface RunOptions {
  /** A checkpoint to go on from. */
  readonly resume?: Uint8Array;
  /** Once this is aborted, the run takes no further step, and fails. */
  readonly signal?: { readonly aborted: boolean; readonly reason?: unknown };
  /** If the run fails, this first gets the time that it reached, the files of its curves so far, and a checkpoint. */
  readonly onFailure?: (t: number, files: ProblemOutput[]) => void | Promise<void>;
}

/** A problem that has been read, checked and compiled. Make one with `parseProblem` or `readProblem`. */
export class Problem {
  readonly #source: Source;
  readonly #meshContent: MeshFile;
  readonly #description: Description;
  readonly #ranks: SolvingRanks | undefined;
  readonly #stopwatch: Stopwatch;
  #model: Model;
  #recording: Recording | undefined;
  /** Whether the fields hold a solution, and whether it is that of the present parameters. */
  #solution: "none" | "stale" | "present" = "none";

  /** @internal */
  constructor(
    source: Source,
    description: Description,
    meshContent: MeshFile,
    stopwatch: Stopwatch,
    ranks?: SolvingRanks,
  ) {
    this.#source = source;
    this.#description = description;
    this.#meshContent = meshContent;
    this.#ranks = ranks;
    this.#stopwatch = stopwatch;
    this.#model = this.#build(description);
  }

  /** The mesh, refined and with its regions. */
  get mesh(): Mesh {
    return this.#model.mesh;
  }

  /** The fields by name. After `solve` they hold the solution. */
  get fields(): Readonly<Record<string, Field>> {
    return this.#model.unknowns.fields;
  }

  /** The present values of the plain numbers under `let`. */
  get parameters(): Record<string, number> {
    return Object.fromEntries([...this.#model.formulas.parameters].map(([name, { values }]) => [name, values[0]]));
  }

  /** Those of the `parameters` that serve as literals, so that a change builds the problem anew. */
  get literals(): string[] {
    return [...this.#model.formulas.fixed];
  }

  /** The paths under `output`, as the problem spells them. */
  get outputFiles(): string[] {
    return this.#model.outputs.map(({ file }) => file);
  }

  /** Whether it is a problem in time. */
  get isTransient(): boolean {
    return this.#model.solver instanceof Evolution;
  }

  /** The path under `checkpoint`, as the problem spells it. */
  get checkpointFile(): string | undefined {
    return checkpointPlanOf(this.#source, this.#description)?.file;
  }

  /**
   * Changes a plain number under `let`. Nothing is compiled again, unless the number serves as a literal: then the
   * problem is built anew, with a new mesh and new fields. A failure changes nothing.
   */
  set(name: string, value: number): void {
    const { parameters, fixed } = this.#model.formulas;
    const parameter = parameters.get(name);
    if (!parameter) {
      const names = [...parameters.keys()];
      throw new InputError(
        `"${name}" is no plain number under "let".${suggestion(String(name), names)} Those are: ${names.join(", ") || "none"}.`,
      );
    }
    if (!Number.isFinite(value)) throw new InputError(`"${name}" must be a finite number, but got ${value}.`);
    if (value === parameter.value) return;
    if (fixed.has(name)) {
      const definitions = { ...this.#description.let, ...this.parameters, [name]: value };
      const model = this.#build({ ...this.#description, let: definitions });
      disposeModel(this.#model);
      this.#model = model;
      this.#solution = "none";
    } else {
      parameter.value = value;
      if (this.#solution === "present") this.#solution = "stale";
    }
  }

  /** Solves, from the first guess or, with `warmStart`, from the last solution if there is one. A failure throws. */
  solve(options: { readonly warmStart?: boolean } = {}): ProblemResult {
    checkOptions("solve", options, ["warmStart"]);
    const progress = this.#run(options.warmStart === true);
    for (;;) {
      const next = progress.next();
      if (next.done) return next.value;
    }
  }

  /**
   * Solves, and pauses at the start of a problem in time and after each step. `onStep` finds the solution at `t` in the
   * fields, and gets the files of `.pvd` series that are due, which are then not held for `outputs`.
   * A checkpoint that is due comes last: store the files in their order.
   */
  async run(
    onStep: (t: number, files: ProblemOutput[]) => void | Promise<void>,
    options: RunOptions = {},
  ): Promise<ProblemResult> {
    checkOptions("run", options, ["resume", "signal", "onFailure"]);
    const plan = checkpointPlanOf(this.#source, this.#description);
    if (options.resume && !plan) throw new InputError('Only a problem with the key "checkpoint" can be resumed.');
    const checkpoints = plan && new (await import("./resumption.js")).Checkpoints(plan, this.#description, this.#model);
    const progress = this.#run(false, options.resume && checkpoints?.open(options.resume));
    const { signal, onFailure } = options;
    let pause: { t: number; isLast: boolean } | undefined;
    for (;;) {
      let next: ReturnType<typeof progress.next>;
      try {
        if (signal && pause && !pause.isLast && this.mesh.ranks.some(signal.aborted)) {
          throw new SolveError("The run was interrupted.", { cause: signal.reason });
        }
        next = progress.next();
      } catch (error) {
        // A step that fails leaves all as it was at the last pause.
        const recording = this.#recording as Recording;
        if (pause && onFailure) {
          await onFailure(pause.t, [
            ...(await recording.curveFiles()),
            ...(checkpoints ? [checkpoints.now(recording)] : []),
          ]);
        }
        throw error;
      }
      if (next.done) return next.value;
      pause = next.value;
      const recording = this.#recording as Recording;
      const { t, isLast } = pause;
      await this.#stopwatch.timeAsync("output", async () => {
        const frames = await recording.seriesFiles(false);
        await onStep(t, [...frames, ...(checkpoints?.due(recording, isLast) ?? [])]);
      });
    }
  }

  /**
   * Solves from the first guess, and gives a copy of each solution on the way: at the start and after each step in
   * time, on each mesh of an adaptive run, or else the only one. A step in time is taken when the next is asked for.
   */
  *snapshots(): Generator<Snapshot, ProblemResult> {
    const coarser: Snapshot[] = [];
    const progress = this.#run(false, undefined, (model) => coarser.push(snapshotOf(model)));
    for (;;) {
      const next = progress.next();
      if (!next.done || !this.#model.moment) yield* [...coarser, snapshotOf(this.#model)];
      if (next.done) return next.value;
    }
  }

  #build(description: Description): Model {
    return this.#stopwatch.time("assembly", () =>
      buildModel(this.#source, description, this.#meshContent, this.#ranks),
    );
  }

  /** `onRefine` gets each solved model that adaptation leaves behind. */
  *#run(
    warmStart: boolean,
    resumed?: Resumption,
    onRefine?: (model: Model) => void,
  ): Generator<{ t: number; isLast: boolean }, ProblemResult> {
    const { reset, solver } = this.#model;
    const [source, stopwatch] = [this.#source, this.#stopwatch];
    const recording = new Recording(source, this.#model);
    const isWarm = warmStart && this.#solution !== "none";
    this.#recording = recording;
    this.#solution = isWarm ? "stale" : "none";
    if (!(solver instanceof Evolution)) {
      if (!isWarm) stopwatch.time("assembly", reset);
      const replace = (model: Model): void => {
        if (model.mesh !== model.adaptation?.firstMesh) onRefine?.(this.#model);
        disposeModel(this.#model);
        this.#model = model;
        this.#recording = new Recording(source, model);
      };
      return this.#resultOf(
        stopwatch.time("solving", () => asPart(1, () => solveSteady(this.#model, isWarm, replace))),
      );
    }
    if (resumed) recording.restore(resumed.recording);
    const steps = solver.run(reset, resumed);
    for (;;) {
      const next = stopwatch.time("solving", () => source.at(["equation"], () => steps.next()));
      if (next.done) return this.#resultOf(next.value);
      stopwatch.time("output", () => recording.note(solver, next.value.t, next.value.isLast));
      yield next.value;
    }
  }

  #resultOf(outcome: Omit<SolveReport, "timings">): ProblemResult {
    const { unknowns, report, probes } = this.#model;
    this.#solution = "present";
    const known = new Map<object, number>();
    const measured = this.#stopwatch.time("output", () => ({
      report: Object.fromEntries(
        [...report].map(([name, functional]) => [
          name,
          this.#source.at(["report", name], () => functional.assemble(known)),
        ]),
      ),
      probes: Object.fromEntries([...probes].map(([name, probe]) => [name, probe()])),
    }));
    return this.#stopwatch.stamp({ unknowns: unknowns.whole.space.ownership.totalCount, ...measured, ...outcome });
  }

  /** The contents of the files under `output`, from the last solve. Of several ranks, each gets those that it is to store. */
  async outputs(): Promise<ProblemOutput[]> {
    if (this.#solution !== "present") throw new InputError("There is no solution to write yet. Call solve() first.");
    const recording = this.#recording as Recording;
    const frames = await recording.seriesFiles(true);
    const files = frames.filter(({ file }) => !this.outputFiles.includes(file));
    for (const output of this.#model.outputs) {
      files.push(...(await this.#source.atAsync(output.path, () => recording.filesOf(output))));
    }
    return files;
  }

  /** Lets go of the memory now, rather than when the problem is collected. */
  dispose(): void {
    disposeModel(this.#model);
  }
}
