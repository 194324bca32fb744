import { readFileSync } from "node:fs";
import { field, functionSpace, interpolate, mixedSpace } from "@weakform/assembly";
import { formatVtu } from "@weakform/io";
import { createMesh, icosahedralSphere, perturb, scramble, unitCube, unitInterval, unitSquare } from "@weakform/mesh";
import { onWarning } from "@weakform/runtime";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { decode } from "./decode.js";

const { source: _, ...VTK_ORDER } = JSON.parse(
  readFileSync(new URL("../fixtures/vtk-node-order.json", import.meta.url)),
);
const written = (...args) => decode(formatVtu(...args));
const minus = (a, b) => a.map((value, k) => value - b[k]);
const triple = (a, b, c) =>
  [0, 1, 2].reduce((sum, k) => sum + a[k] * (b[(k + 1) % 3] * c[(k + 2) % 3] - b[(k + 2) % 3] * c[(k + 1) % 3]), 0);
const distance = (a, b) => Math.hypot(...minus(a, b));

function boxOf(cell) {
  if (cell === "interval") return unitInterval(2);
  return /triangle|quad/.test(cell) ? unitSquare(2, { cell }) : unitCube([2, 1, 1], { cell });
}

/** The nodes as VTK has them once it has read a file of version 1.0. */
function asRead(cell, degree, nodes) {
  if (cell !== "hexahedron") return nodes;
  const edge = (k) => 8 + k * (degree - 1);
  return [
    nodes.slice(0, edge(10)),
    nodes.slice(edge(11), edge(12)),
    nodes.slice(edge(10), edge(11)),
    nodes.slice(edge(12)),
  ].flat();
}

describe("cells", () => {
  const cases = Object.entries(VTK_ORDER).flatMap(([cell, orders]) =>
    Object.keys(orders).map((degree) => [cell, +degree]),
  );
  test.each(cases)("a %s of degree %i has VTK's node order, a positive sense and shared points", (cell, degree) => {
    const mesh = scramble(boxOf(cell), degree);
    const { points, cells, text } = written({}, { mesh, degree });
    expect(text).toContain('version="1.0" byte_order');
    const lattice = VTK_ORDER[cell][degree].split(" ").map((digits) => [...digits].map((digit) => digit / degree));
    for (const nodes of cells) {
      const at = asRead(cell, degree, nodes).map((node) => points[node]);
      const tips = lattice[0].map((_, axis) => lattice.findIndex((xi) => xi.every((x, k) => x === Number(k === axis))));
      const axes = tips.map((tip) => minus(at[tip], at[0]));
      const expected = lattice.map((xi) =>
        at[0].map((start, k) => xi.reduce((sum, x, a) => sum + x * axes[a][k], start)),
      );
      expect(Math.max(...expected.map((point, node) => distance(point, at[node])))).toBeLessThan(1e-13);
      expect(triple(axes[0], axes[1] ?? [0, 1, 0], axes[2] ?? [0, 0, 1])).toBeGreaterThan(0);
    }
    expect(new Set(points.map((point) => point.map((x) => Math.round(x * 1e9)).join())).size).toBe(points.length);
  });

  test("triangles and quadrilaterals of one mesh share their points", () => {
    const mesh = createMesh({
      coordinates: [0, 0, 1, 0, 0, 1, 1, 1, 2, 0.5],
      geometricDimension: 2,
      cells: [
        { type: "quadrilateral", nodes: [0, 1, 2, 3] },
        { type: "triangle", nodes: [3, 1, 4] },
      ],
    });
    const { types, points } = written({ u: field(functionSpace(mesh, "Lagrange", 3)) });
    expect(types.toSorted()).toEqual([69, 70]);
    expect(points).toHaveLength(16 + 10 - 4);
  });

  test("a periodic mesh is cut open at its seam", () => {
    const { points, cells } = written({ u: field(functionSpace(unitSquare(4, { periodic: true }), "Lagrange", 2)) });
    expect(points).toHaveLength(81);
    for (const [a, b] of cells) expect(distance(points[a], points[b])).toBeLessThan(0.36);
  });

  test("a curved surface keeps its degree and faces outwards", () => {
    const { points, cells } = written(icosahedralSphere(1, { degree: 3 }));
    for (const point of points) expect(Math.hypot(...point)).toBeCloseTo(1, 13);
    for (const nodes of cells) {
      expect(nodes).toHaveLength(10);
      expect(triple(...nodes.slice(0, 3).map((node) => points[node]))).toBeGreaterThan(0);
    }
  });

  test("a bare mesh has its regions, those of facets as further cells", () => {
    const mesh = scramble(unitCube(2));
    mesh.defineRegion("low", 3, (x) => x[2] <= 0.5);
    const { points, cells, cellData } = written(mesh);
    const inRegion = (name) => cells.filter((_, cell) => cellData[`region:${name}`][cell] === 1);
    expect(inRegion("low")).toHaveLength(24);
    expect(
      inRegion("right")
        .flat()
        .map((node) => points[node][0]),
    ).toEqual(new Array(24).fill(1));
    expect(cellData.dimension).toEqual(cells.map((nodes) => nodes.length - 1));
  });
});

describe("values", () => {
  test("a polynomial is exact at every point of a scrambled, distorted mesh, in any encoding", () => {
    const choices = [fc.constantFrom("triangle", "quadrilateral"), fc.constantFrom("compressed", "binary", "ascii")];
    fc.assert(
      fc.property(...choices, fc.nat(99), (cell, encoding, seed) => {
        const mesh = scramble(perturb(unitSquare(3, { cell }), 0.2, seed), seed);
        const u = interpolate(functionSpace(mesh, "Lagrange", 2), "x[0]*x[1]");
        const { points, pointData } = written({ u, slope: "grad(u)" }, { encoding });
        points.forEach(([x, y], k) => {
          expect(pointData.u[k]).toBeCloseTo(x * y, 12);
          expect(distance(pointData.slope[k], [y, x, 0])).toBeLessThan(1e-12);
        });
      }),
      { numRuns: 12 },
    );
  });

  test("arrays longer than one compressed block come back whole", () => {
    const { points, pointData } = written({ f: "x[0]" }, { mesh: unitInterval(65535) });
    expect(pointData.f.every((value, k) => value === points[k][0])).toBe(true);
    expect(points).toHaveLength(65536);
  });

  test("jumps are kept", () => {
    const u = field(functionSpace(unitInterval(2), "DG", 1));
    u.values.fill(1, 0, 2).fill(5, 2);
    const { points, pointData } = written({ u });
    expect(
      pointData.u
        .filter((_, k) => points[k][0] === 0.5)
        .map(Math.round)
        .sort(),
    ).toEqual([1, 5]);
  });

  test("what is constant on cells is cell data, and leaves the points shared", () => {
    const u = interpolate(functionSpace(unitSquare(1), "Lagrange", 1), "2*x[0]");
    const results = { u, slope: "grad(u)", error: [3, 4], stress: "as_matrix([[1, 2], [3, t]])" };
    const { points, cellData, fieldData } = written(results, { time: 4 });
    expect(points).toHaveLength(4);
    expect(distance(cellData.slope[1], [2, 0, 0])).toBeLessThan(1e-14);
    expect(cellData.error).toEqual([3, 4]);
    expect(cellData.stress[0]).toEqual([1, 2, 0, 3, 4, 0, 0, 0, 0]);
    expect(fieldData.TimeValue).toEqual([4]);
  });

  test("mixed fields are split by name", () => {
    const mesh = unitSquare(1);
    const parts = { q: functionSpace(mesh, "RT", 1), p: functionSpace(mesh, "Lagrange", 1) };
    const w = field(mixedSpace(parts));
    const names = (results) => Object.keys(written(results).pointData);
    expect(names({ w, twice: "2*p" })).toEqual(["q", "p", "twice"]);
    expect(names({ w, old: w.clone() })).toEqual(["w_q", "w_p", "old_q", "old_p"]);
    expect(names({ w: field(mixedSpace([parts.q, parts.p])) })).toEqual(["w_0", "w_1"]);
  });

  test("names stay text", () => {
    const name = "\"><σ & '𝜏'\n";
    expect(Object.keys(written({ [name]: "x[0]" }, { mesh: unitInterval(1) }).pointData)).toEqual([name]);
  });

  test("a value that is not finite draws a warning", () => {
    const warnings = [];
    const stop = onWarning((message) => warnings.push(message));
    formatVtu({ pole: "1/x[0]" }, { mesh: unitInterval(1) });
    stop();
    expect(warnings.join()).toContain('"pole" is not finite');
  });
});

test("bad input is refused with its cause", () => {
  const [u, other] = [2, 3].map((n) => field(functionSpace(unitSquare(n), "Lagrange", 1)));
  expect(() => formatVtu(u)).toThrow("results by name, such as { u, p }");
  expect(() => formatVtu({ u, other })).toThrow('"other" lies on another');
  expect(() => formatVtu({ u, raw: u.values })).toThrow("each of the 8 cells, but has 9");
  expect(() => formatVtu({ f: "x[0]" })).toThrow('Give the option "mesh"');
  expect(() => formatVtu({ "a\0": u })).toThrow("control character");
  expect(() => formatVtu({ u }, { encoding: "asci" })).toThrow('Did you mean "ascii"?');
  expect(() => formatVtu({ u }, { degree: 0 })).toThrow("from 1 to 30");
});
