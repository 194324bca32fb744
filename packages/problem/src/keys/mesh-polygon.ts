import { type Mesh, unitSquare } from "@weakform/mesh";
import type { Outline, PlaneDomain, triangulate } from "@weakform/mesh/polygon";
import * as z from "zod/mini";
import { type Formula, flag, mapping, numeric } from "../document/schema.js";
import type { Path } from "../document/source.js";
import type { Formulas } from "../formulas/formulas.js";
import { readScalarMap } from "./mesh-steps.js";

const POINT = "a point, such as [0, 1]";
const point = z.array(numeric, POINT).check(z.length(2, POINT));
const label = { name: z.optional(z.string("a name")), size: z.optional(numeric) };
const SIDE = "a corner, or a side such as {from: [0, 1], name: inlet}";
const side = mapping(
  { from: point, through: z.optional(point), center: z.optional(point), clockwise: z.optional(flag), ...label },
  SIDE,
);
const sides = z.array(z.union([point, side], SIDE), "a list of corners");
const OUTLINE = "a list of corners, or a circle such as {center: [0, 0], radius: 1}";
const outline = z.union(
  [
    sides,
    mapping({ sides: z.optional(sides), center: z.optional(point), radius: z.optional(numeric), ...label }, OUTLINE),
  ],
  OUTLINE,
);

/** `mesh.polygon`: a plane domain to triangulate. */
export const polygonKey = mapping(
  {
    boundary: outline,
    holes: z.optional(z.array(outline, "a list of outlines")),
    regions: z.optional(z.record(z.string(), outline, "outlines by name")),
  },
  "a boundary, such as {boundary: [[0, 0], [1, 0], [0, 1]]}",
);

let mesher: typeof triangulate | undefined;

/** Loads the triangulator, which other problems need not wait for. */
export async function loadMesher(): Promise<void> {
  mesher ??= (await import("@weakform/mesh/polygon")).triangulate;
}

/** Part of an outline, with its expressions made into numbers. */
function evaluated(formulas: Formulas, path: Path, value: unknown): unknown {
  if (typeof value === "boolean" || typeof value === "number" || path.at(-1) === "name") return value;
  if (typeof value === "string") return formulas.number(path, value);
  if (Array.isArray(value)) return value.map((item, index) => evaluated(formulas, [...path, index], item));
  return Object.fromEntries(
    Object.entries(value as object).map(([key, item]) => [key, evaluated(formulas, [...path, key], item)]),
  );
}

/** Triangulates a domain. `size` may depend on the coordinates. */
export function meshPolygon(
  formulas: Formulas,
  key: z.infer<typeof polygonKey>,
  size: Formula | undefined,
  options: object,
): Mesh {
  if (!mesher) throw new Error("The triangulator has not been loaded.");
  const read = (path: Path, given: unknown): Outline =>
    evaluated(formulas, ["mesh", "polygon", ...path], given) as Outline;
  const domain: PlaneDomain = {
    boundary: read(["boundary"], key.boundary),
    holes: key.holes?.map((hole, index) => read(["holes", index], hole)),
    regions: Object.fromEntries(
      Object.entries(key.regions ?? {}).map(([name, given]) => [name, read(["regions", name], given)]),
    ),
  };
  if (size === undefined) return mesher(domain, options);
  return mesher(domain, { ...options, size: readScalarMap(formulas, unitSquare(1), ["mesh", "size"], size) });
}
