import { formatCheckpoint, parseCheckpoint } from "@weakform/io";
import { InputError } from "@weakform/runtime";
import type { Description } from "./description.js";
import type { Evolution, EvolutionState } from "./evolution.js";
import { namesIn } from "./formulas/inspect.js";
import type { CheckpointPlan } from "./keys/checkpoint.js";
import type { Model } from "./model.js";
import type { ProblemOutput } from "./output/problem-output.js";
import type { Recording, RecordingState } from "./recording.js";

/** Where a run stood. */
export interface Resumption extends EvolutionState {
  readonly recording: RecordingState;
}

/** How the steps so far depend on the end of the run, which cuts a step short and is always recorded. */
interface Ending {
  readonly time: number;
  /** No step so far was tried beyond this time. */
  readonly reach: number;
  /** Once the end is within reach: the last checkpoint that a run to another end would have passed too. */
  readonly before?: Uint8Array;
}

/** A checkpoint's `data`. */
interface RunData extends Omit<Resumption, "stepper"> {
  /** By dotted path, each setting that the steps so far depend on. */
  readonly problem: Record<string, string>;
  readonly end?: Ending;
}

/** A step meets an end that lies within round-off of its own, which is far less than this share of it. */
const MARGIN = 1e-6;
/** A larger checkpoint would not fit into another. */
const MOST_NESTED_BYTES = 1e9;

/** The mesh is compared as it is, and the rest bears only on the end, except for what is recorded on the way. */
const FREE_KEYS = ["mesh", "refine", "report", "probes", "output", "checkpoint", "time.end"];

/** One spelling for the numbers 0.1, 0.10 and 1e-1, which as names of regions would differ. */
function spellingOf(value: unknown, path: string): string {
  const isNumber = typeof value === "string" && Number.isFinite(Number(value)) && !/\bregion\b/.test(path);
  return String(isNumber ? Number(value) : value);
}

function settingsOf(value: unknown, path: string): [string, string][] {
  if (value === undefined || FREE_KEYS.includes(path)) return [];
  if (typeof value !== "object" || value === null) return [[path, spellingOf(value, path)]];
  return Object.entries(value).flatMap(([key, item]) => settingsOf(item, path ? `${path}.${key}` : key));
}

function identityOf(description: Description, { formulas, outputs }: Model): Record<string, string> {
  const parameters = [...formulas.parameters].map(([name, { values }]) => [name, values[0]]);
  const series = outputs
    .filter(({ format }) => format === "pvd")
    .map(({ file, every = 1, values }) => ({ file, every, show: Object.keys(values).join(", ") }));
  const recorded = new Set(outputs.flatMap((output) => output.curves ?? []));
  // A report may use those above it.
  const mentioned = new Set<string>();
  for (const [name, text] of Object.entries(description.report ?? {}).reverse()) {
    const normal = name.normalize("NFKC");
    if (mentioned.has(normal) && !formulas.defines(normal)) recorded.add(name);
    if (recorded.has(name)) for (const mention of namesIn(text)) mentioned.add(mention.name);
  }
  const curves = [...recorded].map((name) => [name, description.report?.[name] ?? description.probes?.[name]]);
  const settings = {
    ...description,
    let: { ...description.let, ...Object.fromEntries(parameters) },
    "the order of the fields": Object.keys(description.fields).join(", "),
    series,
    curves: Object.fromEntries(curves),
  };
  return Object.fromEntries(settingsOf(settings, ""));
}

/** Writes and opens the checkpoints of one run of a problem in time. */
export class Checkpoints {
  private readonly identity: Record<string, string>;
  private readonly evolution: Evolution;
  private end: Ending;
  private writtenAt = performance.now();

  constructor(
    private readonly plan: CheckpointPlan,
    description: Description,
    private readonly model: Model,
  ) {
    this.identity = identityOf(description, model);
    this.evolution = model.solver as Evolution;
    this.end = { time: model.formulas.number(["time", "end"], description.time?.end ?? 0), reach: -Infinity };
  }

  /** The checkpoint of where the run stands. */
  now(recording: Recording): ProblemOutput {
    const { stepper, totals } = this.evolution.state();
    const { whole, fields } = this.model.unknowns;
    const name = Object.keys(fields).find((key) => fields[key] === whole) ?? "solution";
    const data: RunData = { problem: this.identity, totals, recording: recording.state(), end: this.end };
    return { file: this.plan.file, bytes: formatCheckpoint({ fields: { [name]: whole }, stepper, data }) };
  }

  /** The checkpoint, if one is due while the run pauses. It must be asked for at every pause. */
  due(recording: Recording, isLast: boolean): ProblemOutput[] {
    const { file, every, seconds } = this.plan;
    const { stepper } = this.evolution.state();
    const format = (): Uint8Array => this.now(recording).bytes;
    const isDue = stepper.stepCount % every === 0 || performance.now() - this.writtenAt >= 1000 * seconds;
    const bytes = isDue || isLast ? format() : undefined;
    if (!isLast) this.beforeStep(stepper, () => bytes ?? format());
    if (!bytes) return [];
    this.writtenAt = performance.now();
    return [{ file, bytes }];
  }

  /** Opens a checkpoint, and refuses it unless an unbroken run of this problem would have passed it. */
  open(bytes: Uint8Array): Resumption {
    const { file: name } = this.plan;
    const { stepper, data } = parseCheckpoint(bytes, { name, mesh: this.model.mesh });
    const { problem, totals, recording, end = this.end } = (data ?? {}) as Partial<RunData>;
    if (!stepper || !problem || !totals || !recording) {
      throw new InputError(`The checkpoint "${name}" was not written by a problem file, so none can resume from it.`);
    }
    this.checkSameProblem(problem);
    const { time } = this.end;
    if (end.time !== time && end.before) return this.open(end.before);
    if (end.time !== time && end.reach >= Math.min(end.time, time)) {
      const mend = end.reach < end.time ? `Give an end after ${end.reach.toPrecision(6)}` : "Change that back";
      throw this.refusal("time.end", String(end.time), String(time), mend);
    }
    this.end = { ...end, time };
    if (stepper.time < time) this.beforeStep(stepper, () => bytes);
    return { stepper, totals, recording };
  }

  /** Notes how far the next step may go, and keeps the present checkpoint if that is the first to feel the end. */
  private beforeStep({ time, step }: Resumption["stepper"], present: () => Uint8Array): void {
    const { end } = this;
    const reach = Math.max(end.reach, time + step * (1 + MARGIN) + 8 * Number.EPSILON * Math.abs(time));
    const before = end.reach < end.time && reach >= end.time ? present() : end.before;
    this.end = { time: end.time, reach, before: before && before.length <= MOST_NESTED_BYTES ? before : undefined };
  }

  private checkSameProblem(stored: Record<string, string>): void {
    const present = this.identity;
    const changed = Object.keys({ ...stored, ...present }).find((path) => stored[path] !== present[path]);
    if (changed === undefined) return;
    const [before, now] = [stored, present].map((settings) =>
      changed in settings ? `"${settings[changed]}"` : "absent",
    );
    throw this.refusal(changed, before, now, "Change that back");
  }

  private refusal(key: string, before: string, now: string, mend: string): InputError {
    return new InputError(
      `The checkpoint "${this.plan.file}" is of another problem: ${key} was ${before}, and is now ${now}. ` +
        `${mend}, or solve without resuming.`,
    );
  }
}
