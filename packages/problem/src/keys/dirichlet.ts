import { type DirichletCondition, dirichlet } from "@weakform/assembly";
import { componentOf } from "@weakform/assembly/internal";
import * as z from "zod/mini";
import { flag, formula, mapping, members, numeric, oneOrMore, regionNames } from "../document/schema.js";
import { asKnown, asPointwise } from "../formulas/accept.js";
import type { Formulas } from "../formulas/formulas.js";
import { fieldName } from "./fields.js";
import type { Unknowns } from "./unknowns.js";

const EXPECTED = "conditions such as {field: u, region: left, value: 0}";

/** `dirichlet`: the essential conditions. The later wins an unknown that two share. */
export const dirichletKey = oneOrMore(
  mapping(
    {
      field: z.string("the name of a field"),
      region: regionNames,
      value: formula,
      component: z.optional(oneOrMore(numeric, "an index, a list of indices, normal or tangential")),
      clamped: z.optional(flag),
    },
    EXPECTED,
  ),
  EXPECTED,
);

/** Makes the conditions. */
export function buildConditions(
  formulas: Formulas,
  unknowns: Unknowns,
  key?: z.infer<typeof dirichletKey>,
): DirichletCondition[] {
  const { source } = formulas;
  const { space } = unknowns.whole;
  return members(["dirichlet"], key).map(([path, given]) => {
    const name = fieldName(source, unknowns, [...path, "field"], given.field);
    const own = space.subspaces.length > 0 ? space.sub(name) : space;
    const at = [...path, "component"];
    const isNamedPart =
      (given.component === "normal" || given.component === "tangential") && !formulas.defines(given.component);
    const component = isNamedPart
      ? (given.component as "normal" | "tangential")
      : formulas.numbers(at, given.component ?? []);
    const part = source.at(at, () => componentOf(own, component));
    const value = formulas.read([...path, "value"], given.value, (read) => {
      const isScalar = component === "normal" && asPointwise(read, space.mesh).shape.length === 0;
      return asKnown(read, isScalar ? [] : part.shape, space.mesh);
    });
    const isCondition = (region: unknown): boolean =>
      /x\[\d\].*[<=>]|[<=>].*x\[\d\]/.test(String(region).slice(0, 200));
    if (isCondition(given.region) && !space.mesh.regions.some((region) => isCondition(region.name))) {
      const example = 'regions: {inlet: {boundary: "x[0] == 0"}}';
      throw source.error([...path, "region"], `Expected a region's name. Give the condition one, as in ${example}.`);
    }
    return source.at([...path, "region"], () =>
      dirichlet(own, given.region, value, { component, clamped: given.clamped }),
    );
  });
}
