import type { Bound, BoundsOption } from "@weakform/solvers";
import { boundsOn } from "@weakform/solvers/internal";
import * as z from "zod/mini";
import type { Formula } from "../document/schema.js";
import type { Path } from "../document/source.js";
import { asKnown } from "../formulas/accept.js";
import type { Formulas } from "../formulas/formulas.js";
import type { Unknowns } from "./unknowns.js";

const EXPECTED = "a lower and an upper bound, with null for none, such as [0, null]";
const limit = z.union([z.null(), z.number(), z.string()], "a number, an expression or null");
const bound = z.union([limit, z.array(limit)], "a number, an expression or null, or one of these for each component");

/** `bounds`, under a field: the least and the most that it may be. */
export const boundsKey = z.array(bound, EXPECTED).check(z.length(2, EXPECTED));

/** The bounds of all fields as the solver takes them, if any has one. */
export function readBounds(
  formulas: Formulas,
  { fields, whole }: Unknowns,
  key: Record<string, { bounds?: z.infer<typeof boundsKey> }>,
): BoundsOption | undefined {
  const readLimit = (path: Path, given: Formula | null): ReturnType<typeof asKnown> | null =>
    given === null ? null : formulas.read(path, given, (value) => asKnown(value, [], whole.space.mesh));
  const entries = Object.entries(key).flatMap(([name, { bounds }]) => {
    if (!bounds) return [];
    const path = ["fields", name, "bounds"];
    const [lower, upper] = bounds.map(
      (given, side): Bound =>
        Array.isArray(given)
          ? given.map((own, index) => readLimit([...path, side, index], own))
          : readLimit([...path, side], given),
    );
    formulas.source.at(path, () => boundsOn(fields[name].space, [lower, upper], { time: 0 }));
    return [[name, [lower, upper]] as const];
  });
  if (entries.length === 0) return undefined;
  return Object.keys(fields).length === 1 ? entries[0][1] : Object.fromEntries(entries);
}
