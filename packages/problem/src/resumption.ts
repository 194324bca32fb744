import { formatCheckpoint, parseCheckpoint } from "@weakform/io";
import { InputError } from "@weakform/runtime";
import type { Description } from "./description.js";
import type { Evolution, EvolutionState } from "./evolution.js";
import type { CheckpointPlan } from "./keys/checkpoint.js";
import type { Model } from "./model.js";
import type { ProblemOutput } from "./problem.js";
import type { Recording, RecordingState } from "./recording.js";

/** Where a run stood. */
export interface Resumption extends EvolutionState {
  readonly recording: RecordingState;
}

/** A checkpoint's `data`. */
interface RunData extends Omit<Resumption, "stepper"> {
  /** By dotted path, each setting that the steps so far depend on. */
  readonly problem: Record<string, string>;
}

/** The mesh is compared as it is, and the rest bears only on the end, except for what is recorded on the way. */
const FREE_KEYS = ["mesh", "refine", "report", "probes", "output", "checkpoint", "time.end"];

function settingsOf(value: unknown, path: string): [string, string][] {
  if (value === undefined || FREE_KEYS.includes(path)) return [];
  if (typeof value !== "object" || value === null) return [[path, String(value)]];
  return Object.entries(value).flatMap(([key, item]) => settingsOf(item, path ? `${path}.${key}` : key));
}

function identityOf(description: Description, { formulas, outputs }: Model): Record<string, string> {
  const parameters = [...formulas.parameters].map(([name, { values }]) => [name, values[0]]);
  const series = outputs
    .filter(({ format }) => format === "pvd")
    .map(({ file, every = 1, values }) => ({ file, every, show: Object.keys(values).join(", ") }));
  const curves = outputs
    .flatMap((output) => output.curves ?? [])
    .map((name) => [name, description.report?.[name] ?? description.probes?.[name]]);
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
  private writtenAt = performance.now();

  constructor(
    private readonly plan: CheckpointPlan,
    description: Description,
    private readonly model: Model,
  ) {
    this.identity = identityOf(description, model);
    this.evolution = model.solver as Evolution;
  }

  /** The checkpoint, if one is due while the run pauses. */
  due(recording: Recording, isLast: boolean): ProblemOutput[] {
    const { file, every, seconds } = this.plan;
    const { stepCount } = this.evolution;
    const isDue = stepCount % every === 0 || performance.now() - this.writtenAt >= 1000 * seconds;
    if (!isDue && !isLast) return [];
    const { whole, fields } = this.model.unknowns;
    const name = Object.keys(fields).find((key) => fields[key] === whole) ?? "solution";
    const { stepper, totals } = this.evolution.state();
    const data: RunData = { problem: this.identity, totals, recording: recording.state() };
    const bytes = formatCheckpoint({ fields: { [name]: whole }, stepper, data });
    this.writtenAt = performance.now();
    return [{ file, bytes }];
  }

  /** Opens a checkpoint, and refuses it unless it is of this problem. */
  open(bytes: Uint8Array): Resumption {
    const {
      identity: present,
      plan: { file: name },
    } = this;
    const { stepper, data } = parseCheckpoint(bytes, { name, mesh: this.model.mesh });
    const { problem: stored, totals, recording } = (data ?? {}) as Partial<RunData>;
    if (!stepper || !stored || !totals || !recording) {
      throw new InputError(`The checkpoint "${name}" was not written by a problem file, so none can resume from it.`);
    }
    const changed = Object.keys({ ...stored, ...present }).find((path) => stored[path] !== present[path]);
    if (changed === undefined) return { stepper, totals, recording };
    const [before, now] = [stored, present].map((settings) =>
      changed in settings ? `"${settings[changed]}"` : "absent",
    );
    throw new InputError(
      `The checkpoint "${name}" is of another problem: ${changed} was ${before}, and is now ${now}. ` +
        "Change that back, or solve without resuming.",
    );
  }
}
