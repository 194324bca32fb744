import * as z from "zod/mini";
import { mapping, numeric } from "../document/schema.js";
import type { Source } from "../document/source.js";
import { COUNT, Formulas } from "../formulas/formulas.js";
import type { letKey } from "./let.js";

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
        every: z.optional(numeric),
        seconds: z.optional(numeric),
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

/** The keys of a problem file that bear on its checkpoints. */
interface CheckpointKeys {
  readonly checkpoint?: z.infer<typeof checkpointKey>;
  readonly time?: object;
  readonly let?: z.infer<typeof letKey>;
}

const USUAL_SECONDS = 60;

/** Where and when to write checkpoints, if at all. */
export function checkpointPlanOf(
  source: Source,
  { checkpoint, time, let: definitions = {} }: CheckpointKeys,
): CheckpointPlan | undefined {
  if (checkpoint === undefined) return undefined;
  if (!time)
    throw source.keyError(["checkpoint"], 'Only a problem with the key "time" can be resumed. Remove checkpoint.');
  const given = typeof checkpoint === "string" ? { file: checkpoint } : checkpoint;
  const formulas = new Formulas(source, definitions);
  const every = formulas.setting(["checkpoint", "every"], given.every, COUNT);
  const seconds = formulas.setting(["checkpoint", "seconds"], given.seconds, [
    "a number of seconds, 0 or more",
    (value) => value >= 0,
  ]);
  return { file: given.file, every: every ?? Infinity, seconds: seconds ?? (every ? Infinity : USUAL_SECONDS) };
}
