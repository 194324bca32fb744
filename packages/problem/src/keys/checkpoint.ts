import * as z from "zod/mini";
import type { Description } from "../description.js";
import { mapping } from "../document/schema.js";
import type { Source } from "../document/source.js";

const STEPS = "a whole number of steps, 1 or more";
const SECONDS = "a number of seconds, 0 or more";
const PATH = "a path that ends in .wfc";

/** The ending keeps a slip from writing over a mesh or a result. */
const file = z.string(PATH).check(z.regex(/\.wfc$/i, PATH));

/** `checkpoint`: the file that a problem in time can be resumed from, and how often to write it. */
export const checkpointKey = z.union(
  [
    file,
    mapping(
      {
        file,
        every: z.optional(z.int(STEPS).check(z.positive(STEPS))),
        seconds: z.optional(z.number(SECONDS).check(z.nonnegative(SECONDS))),
      },
      "settings such as {file: run.wfc, every: 100}",
    ),
  ],
  "a path such as run.wfc, or settings such as {file: run.wfc, every: 100}",
);

/** A checkpoint is due after every so many steps, and when so many seconds have passed since the last. */
export interface CheckpointPlan {
  readonly file: string;
  readonly every: number;
  readonly seconds: number;
}

const USUAL_SECONDS = 60;

/** Where and when to write checkpoints, if at all. */
export function checkpointPlanOf(source: Source, { checkpoint, time }: Description): CheckpointPlan | undefined {
  if (checkpoint === undefined) return undefined;
  if (!time)
    throw source.keyError(["checkpoint"], 'Only a problem with the key "time" can be resumed. Remove checkpoint.');
  const { file, every, seconds } = typeof checkpoint === "string" ? { file: checkpoint } : checkpoint;
  return { file, every: every ?? Infinity, seconds: seconds ?? (every ? Infinity : USUAL_SECONDS) };
}
