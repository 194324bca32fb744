import { formatMsh } from "@weakform/io";
import { createMesh } from "@weakform/mesh";
import { onWarning } from "@weakform/runtime";
import { expect, test } from "vitest";
import { solved } from "./support.js";

const cells = [{ type: "triangle", nodes: [0, 1, 2, 4, 3, 2] }];
const slit = createMesh(
  { coordinates: [0, 0, 1, 0, 0, 1, 1, 1, 1, 0], geometricDimension: 2, cells },
  { cracks: "allow" },
);

test.each([
  ["slit.msh", 1],
  ["{file: slit.msh, cracks: allow}", 0],
])("the mesh %s draws %d warnings of its crack", async (mesh, count) => {
  const warnings = [];
  const stop = onWarning((message) => warnings.push(message));
  const text = `mesh: ${mesh}\nfields: {u: {family: DG, degree: 0, test: v}}\nequation: (u - 1)*v*dx\nreport: {area: u*dx}`;
  const { report } = await solved(text, { load: async () => formatMsh(slit) }).finally(stop);
  expect(report.area).toBeCloseTo(1, 12);
  expect(warnings.filter((message) => message.includes("has a crack"))).toHaveLength(count);
});
