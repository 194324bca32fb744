import { parseProblem } from "@weakform/problem";
import { describe, expect, it } from "vitest";
import { refusal, solved } from "./support.js";

const measuring = (mesh) => `mesh: ${mesh}
fields: {u: {family: DG, degree: 0, test: v}}
let: {r: 2}
equation: (u - 1)*v*dx
report: {measure: u*dx}`;

describe("generators and steps", () => {
  it.each([
    ["{disc: 2, radius: r, center: [1, r], degree: 3}", 4 * Math.PI],
    ["{ball: 1, cell: hexahedron, degree: 4}", (4 * Math.PI) / 3],
    ["{annulus: [1, r], divisions: [12, 1], degree: 3}", 3 * Math.PI],
    ["{shell: [1, r], divisions: [1, 1], cell: prism, degree: 4}", (28 * Math.PI) / 3],
    ["{starShaped: 3, radius: '1/sqrt((x[0]/r)**2 + x[1]**2)', dimension: 2, octant: true, degree: 4}", Math.PI / 2],
    ["{unitCube: 2, diagonal: alternating, steps: [{perturb: {amount: 0.3}}, {refine: 1}]}", 1],
    [
      "{polygon: {boundary: [[0, 0], [r, 0], {from: [r, r], name: lid}, [0, r]], holes: [{center: [1, 1], radius: r/4}]}, size: '0.3 + x[0]/r', degree: 3}",
      4 - Math.PI / 4,
    ],
    [
      "{unitSquare: 2, steps: [{submesh: {cells: 'x[0] < 0.5 or x[1] < 0.5'}}, {extrude: {layers: 2, height: r}}]}",
      1.5,
    ],
    ["{unitSquare: 2, steps: [{map: {to: '[x[0], x[1]*(1 + x[0]**2)]', degree: 3}}]}", 4 / 3],
    ["{icosahedralSphere: 1, steps: [{curve: {degree: 4, distance: 'dot(x, x) - r**2'}}]}", 16 * Math.PI],
  ])("%s has the right measure", async (mesh, exact) => {
    expect((await solved(measuring(mesh))).report.measure / exact).toBeCloseTo(1, 3);
  });

  it.each([
    ["{annulus: [1, 2]}", "number of divisions"],
    ["{disc: 2, size: 0.1}", '"size"'],
    ["{polygon: {boundary: [[0, 0], [1, 1], [1, 0], [0, 1]]}}", "meets itself"],
    ["{unitSquare: 2, steps: [{extrud: {layers: 1}}]}", 'Did you mean "extrude"'],
    ["{starShaped: 2}", "radius"],
  ])("%s is refused", async (mesh, message) => {
    expect((await refusal(measuring(mesh))).message).toContain(message);
  });
});

describe("adapt", () => {
  const text = `mesh: {disc: 1, radius: r, degree: 2}
fields: {u: {family: Lagrange, degree: 1, test: v}}
let: {f: 4, r: 1}
equation: inner(grad(u), grad(v))*dx - f*v*dx
dirichlet: [{field: u, region: outer, value: 0}]
adapt:
  indicator: h**2*f**2*dx + avg(h)*jump(grad(u), n)**2*dS
  maxUnknowns: 300
report: {total: u*dx}`;

  it("refines towards the true shape, and starts afresh at each solve", async () => {
    const problem = await parseProblem(text);
    const first = problem.solve();
    expect(first.report.total / (Math.PI / 2)).toBeCloseTo(1, 1);
    expect(first.adaptation.at(-1)).toMatchObject({ unknowns: first.unknowns, cells: problem.mesh.cellCount });
    problem.set("f", 8);
    expect(problem.solve().report.total).toBeCloseTo(2 * first.report.total, 10);
    problem.set("r", 2);
    expect(problem.solve().report.total).toBeCloseTo(32 * first.report.total, 8);
  });

  it("says what is wrong", async () => {
    expect((await refusal(text.replace("maxUnknowns: 300", "fraction: 0.3"))).message).toContain("when to stop");
    expect((await refusal(text.replace("degree: 2", "cell: quadrilateral"))).message).toContain("quadrilateral cells");
    await expect(solved(text.replace("maxUnknowns: 300", "maxSteps: 1\n  tolerance: 1e-6"))).rejects.toThrow(
      "did not reach",
    );
  });
});
