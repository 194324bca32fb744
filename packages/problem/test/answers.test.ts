import { readdirSync, readFileSync } from "node:fs";
import { readProblem } from "@weakform/problem/node";
import { describe, expect, test } from "vitest";

// fixtures/README.md says where the answers come from.
describe.each(["conformance", "further"])("%s", (set) => {
  const folder = new URL(`fixtures/${set}/`, import.meta.url);
  const names = readdirSync(folder).flatMap((file) => (file.endsWith(".yaml") ? file.slice(0, -5) : []));

  test.each(names)("%s", async (name) => {
    const expected = JSON.parse(readFileSync(new URL(`${name}.json`, folder), "utf8"));
    const problem = await readProblem(new URL(`${name}.yaml`, folder));
    const { unknowns, report } = problem.solve();
    problem.dispose();
    if (expected.unknowns) expect(unknowns).toBe(expected.unknowns);
    expect(Object.keys(report)).toEqual(Object.keys(expected.report));
    for (const [key, value] of Object.entries(expected.report)) {
      expect(Math.abs(report[key] - value), key).toBeLessThanOrEqual(1e-6 * Math.abs(value) || 1e-14);
    }
  });
});
