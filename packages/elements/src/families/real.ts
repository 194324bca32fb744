import { discontinuousFamily } from "./discontinuous.js";
import type { Family } from "./family.js";

/** One constant for the whole mesh. */
export const realFamily: Family = {
  name: "Real",
  aliases: ["R"],
  lowestDegree: 0,
  highestDegree: 0,
  degreeIsOptional: true,
  build: (cell) => ({ ...discontinuousFamily.build(cell, 0), global: true }),
};
