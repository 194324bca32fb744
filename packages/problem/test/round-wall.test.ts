import { expect, test } from "vitest";
import { solved } from "./support.js";

const BALL = `mesh: {ball: 1, degree: 2}
fields:
  u: {family: Lagrange, degree: 2, shape: [3], test: v}
equation: (inner(sym(grad(u)), grad(v)) + v[1])*dx
dirichlet: {field: u, region: boundary, component: normal, value: 0}
report: {spin: "(x[0]*u[1] - x[1]*u[0])*dx"}
`;

test("a ball in a slip wall is told to declare its rigid motions, and can", async () => {
  await expect(solved(BALL)).rejects.toThrow(/nullSpace: "?rigidMotions/);
  const { report } = await solved(`${BALL}nullSpace: rigidMotions\n`);
  expect(report.spin).toBeCloseTo(0, 3);
});
