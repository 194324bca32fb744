import { estimateDegree, evaluateText, expression } from "@weakform/forms";
import { expect, test } from "vitest";
import reference from "./fixtures/ufl-values.json";
import { scopeOf, valuesOf } from "./support.js";

test.each(reference.values)(
  "agrees with UFL in $dimension dimensions on $text",
  ({ dimension, text, shape, values }) => {
    const scope = scopeOf(dimension);
    const variables = { F: expression("variable(A + B.T)", scope), s: expression("variable(2*u)", scope) };
    const result = evaluateText(text, { ...scope, ...variables });
    expect(result.shape ?? []).toEqual(shape);
    const scale = Math.max(...values.map(Math.abs));
    const computed = valuesOf(result, [0.3, -0.4, 0.6].slice(0, dimension));
    expect(computed).toHaveLength(values.length);
    for (const [flat, value] of computed.entries())
      expect(Math.abs(value - values[flat])).toBeLessThanOrEqual(1e-12 * scale);
  },
);

test.each(reference.degrees)("estimates UFL's degree for $text", ({ text, degree }) => {
  const degreeOf = ({ source, derivatives }) => (source.role === "geometry" ? 1 : 2 - derivatives.length);
  expect(estimateDegree(expression(text, scopeOf()).components[0], degreeOf)).toBe(degree);
});
