import type { Mesh, RegionOptions } from "@weakform/mesh";
import * as z from "zod/mini";
import { mapping } from "../document/schema.js";
import type { Formulas } from "../formulas/formulas.js";
import { asPredicate } from "../formulas/geometry.js";

const condition = z.optional(z.string("a condition, such as x[0] == 0"));
const EXPECTED = "one of cells, boundary, facets and vertices with a condition, such as {boundary: 'x[0] == 0'}";
const region = mapping({ cells: condition, boundary: condition, facets: condition, vertices: condition }, EXPECTED);

/** `regions`: new regions, each defined by a condition on the coordinates. */
export const regionsKey = z.record(
  z.string(),
  region.check(z.refine((kinds) => Object.keys(kinds).length === 1, EXPECTED)),
  "regions by name",
);

/** Adds the regions to the mesh. */
export function defineRegions(formulas: Formulas, mesh: Mesh, key: z.infer<typeof regionsKey> = {}): void {
  const kinds: Record<string, [dimension: number, RegionOptions]> = {
    // By their midpoints, a condition and its opposite share out all the cells.
    cells: [mesh.dimension, { test: "midpoint" }],
    boundary: [mesh.dimension - 1, { boundaryOnly: true }],
    facets: [mesh.dimension - 1, {}],
    vertices: [0, {}],
  };
  for (const [name, definition] of Object.entries(key)) {
    const [[kind, text]] = Object.entries(definition);
    const path = ["regions", name, kind];
    const predicate = formulas.readLiteral(path, text, (value) => asPredicate(value, mesh));
    const [dimension, options] = kinds[kind];
    formulas.source.at(path, () => mesh.defineRegion(name, dimension, predicate, options));
  }
}
