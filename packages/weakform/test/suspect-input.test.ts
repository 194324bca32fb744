import { describe, expect, test } from "vitest";
import {
  createMesh,
  dirichlet,
  disc,
  formatMsh,
  functionSpace,
  interpolate,
  lineIntegral,
  mapMesh,
  onWarning,
  parseMesh,
  perturb,
  shell,
  unitCube,
  unitSquare,
} from "weakform";

function warningsOf(action) {
  const warnings = [];
  const stop = onWarning((message) => warnings.push(message));
  try {
    action();
  } finally {
    stop();
  }
  return warnings;
}

const planar = (type, coordinates, nodes) =>
  createMesh({ coordinates, geometricDimension: 2, cells: [{ type, nodes }] });
const CRACK = [expect.stringContaining("The mesh has a crack")];

describe("a mesh draws a warning", () => {
  test.each([0, 1e6])("at a hanging node, %d from the origin", (offset) => {
    const coordinates = [0, 0, 1, 0, 0, 1, 1, 1, 2, 0, 2, 1, 1, 0.3, 2, 0.3].map((x) => x + offset);
    const nodes = [0, 1, 2, 3, 1, 4, 6, 7, 6, 7, 3, 5];
    expect(warningsOf(() => planar("quadrilateral", coordinates, nodes))).toEqual(CRACK);
  });

  test.each(["tetrahedron", "hexahedron", "prism"])("at a copy of a node among %s cells, in a file too", (cell) => {
    const whole = perturb(unitCube(2, { cell }), 0.2, 1);
    const nodes = whole.blocks[0].nodes.slice();
    nodes[nodes.indexOf(13)] = 27;
    const coordinates = [...whole.coordinates, ...whole.coordinates.subarray(39, 42).map(Math.fround)];
    const make = () => createMesh({ coordinates, geometricDimension: 3, cells: [{ type: cell, nodes }] });
    expect(warningsOf(() => parseMesh(formatMsh(make())))).toEqual([...CRACK, ...CRACK]);
  });

  test("but not of a crack that is said to be meant", () => {
    const coordinates = [0, 0, 1, 0, 0, 1, 1, 1, 1, 0];
    const input = { coordinates, geometricDimension: 2, cells: [{ type: "triangle", nodes: [0, 1, 2, 4, 3, 2] }] };
    let file = "";
    expect(warningsOf(() => (file = formatMsh(createMesh(input, { cracks: "allow" }))))).toEqual([]);
    expect(warningsOf(() => parseMesh(file, { cracks: "allow" }))).toEqual([]);
    expect(warningsOf(() => parseMesh(file))).toEqual([expect.stringContaining('cracks: "allow"')]);
    expect(() => createMesh(input, { cracks: true })).toThrow("cracks");
  });

  test("where parts overlap, or touch with no node in common", () => {
    for (const shift of [0.8, 1]) {
      const coordinates = [0, 0, 1, 0, 0, 1, 1, 1, shift, 0.2, 2, 0.2, shift, 0.9, 2, 0.9];
      expect(warningsOf(() => planar("quadrilateral", coordinates, [0, 1, 2, 3, 4, 5, 6, 7]))).toEqual(CRACK);
    }
  });

  test("but not if it is conforming, however thin or curved", () => {
    const flat = mapMesh(unitCube(3), ([x, y, z]) => [x, y, 1e-6 * z + 0.3 * x]);
    for (const mesh of [flat, disc(3, { degree: 3 }), shell(1, 1.01, [2, 1], { degree: 2 })]) {
      expect(warningsOf(() => parseMesh(formatMsh(mesh)))).toEqual([]);
    }
  });
});

test("a plate that is simply supported on a polygon for a circle draws a warning", () => {
  const supported = (mesh, options = {}) =>
    warningsOf(() => dirichlet(functionSpace(mesh, "Argyris"), "boundary", 0, options));
  expect(supported(disc(4))).toEqual([expect.stringContaining("too stiff")]);
  expect(supported(disc(4), { clamped: true })).toEqual([]);
  expect(supported(unitSquare(8))).toEqual([]);
});

test("a line integral along a jump draws a warning, and one across it does not", () => {
  const u = interpolate(functionSpace(unitSquare(4), "DG", 0), "conditional(x[0] < 0.5, 1, 3)");
  const along = (from, to) => warningsOf(() => lineIntegral(u, [from, to]));
  expect(along([0.5, 0], [0.5, 1])).toEqual([expect.stringContaining("differ by up to 2.")]);
  expect(along([0, 0.5], [1, 0.5])).toEqual([]);
  expect(along([0, 0], [0, 1])).toEqual([]);
});
