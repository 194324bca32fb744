import { enrich } from "../definition/enrich.js";
import { bubbleDegree, bubbleFamily } from "./bubble.js";
import type { Family } from "./family.js";
import { lagrangeFamily } from "./lagrange.js";

/** Continuous linears plus a bubble, known by the values at the vertices and the centroid. */
export const miniFamily: Family = {
  name: "MINI",
  aliases: ["P1b", "P1-bubble"],
  cells: ["triangle", "tetrahedron"],
  lowestDegree: 1,
  highestDegree: 1,
  degreeIsOptional: true,
  build: (cell) => enrich(lagrangeFamily.build(cell, 1), bubbleFamily.build(cell, bubbleDegree(cell))),
};
