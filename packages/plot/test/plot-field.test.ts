import { field, functionSpace, interpolate, mixedSpace } from "@weakform/assembly";
import { icosahedralSphere, perturb, rectangle, scramble, unitCube, unitInterval, unitSquare } from "@weakform/mesh";
import { plotField } from "@weakform/plot";
import { onWarning } from "@weakform/runtime";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { pathsOf, reader, textsOf } from "./reading.js";

const SMALL = { width: 400, height: 300 };
const PLACES = [
  [0.13, 0.21],
  [0.52, 0.87],
  [0.91, 0.44],
];
const read = (value, options = {}) => reader(plotField(value, { ...SMALL, ...options }));
const lagrange = (mesh, degree, text, shape = []) =>
  interpolate(functionSpace(mesh, "Lagrange", degree, { shape }), text);
const ROTATION = "as_vector([0.5 - x[1], x[0] - 0.5])";

function expectShares({ shareAt }, exact) {
  for (const [x, y] of PLACES) expect(Math.abs(shareAt(x, y) - exact(x, y))).toBeLessThan(0.02);
}

describe("colours", () => {
  test("follow a high-order field on scrambled, distorted meshes", () => {
    fc.assert(
      fc.property(fc.constantFrom("triangle", "quadrilateral"), fc.nat(99), (cell, seed) => {
        const mesh = scramble(perturb(unitSquare(2, { cell }), 0.2, seed), seed);
        expectShares(read(lagrange(mesh, 3, "x[0]**2*x[1]")), (x, y) => x * x * y);
      }),
      { numRuns: 3 },
    );
  });

  test("do not depend on units", () => {
    for (const [length, value] of [
      [1e-9, 1e11],
      [1e6, 1e-12],
    ]) {
      const u = lagrange(rectangle([0, 0], [length, length], [2, 2]), 1, `${value}*x[0]/${length}`);
      expectShares(read(u), (x) => x);
    }
  });

  test("show a vector's magnitude, and a logarithm within a linear cell", () => {
    const mesh = unitSquare(1);
    expectShares(read(lagrange(mesh, 1, "x", [2])), (x, y) => Math.hypot(x, y) / Math.SQRT2);
    expectShares(read(lagrange(mesh, 1, "1 + 9*x[0]"), { log: true }), (x) => Math.log10(1 + 9 * x));
  });

  test("keep jumps between cells", () => {
    const { shareAt } = read([0, 1], { mesh: unitSquare([2, 1], { cell: "quadrilateral" }) });
    expect([shareAt(0.49, 0.5), shareAt(0.51, 0.5)]).toEqual([0, 1]);
  });

  test("of a constant field are one, with its value on the bar", () => {
    const picture = read(lagrange(unitSquare(2), 4, "293.15"), { axes: false });
    expectShares(picture, () => 0.5);
    expect(picture.texts).toEqual(["293.15"]);
  });

  test("are grey where there is no number, with a warning", () => {
    const warnings = [];
    const stop = onWarning((message) => warnings.push(message));
    const { colorAt } = read([1, Number.NaN], { mesh: unitSquare([2, 1], { cell: "quadrilateral" }) });
    stop();
    expect(colorAt(0.75, 0.5)).toEqual([180, 180, 180]);
    expect(warnings.join()).toContain("not finite");
  });

  test("are those at the time of the call", () => {
    const u = lagrange(unitSquare(1), 1, "x[0]");
    const picture = plotField(u, SMALL);
    u.values.fill(0);
    expectShares(reader(picture), (x) => x);
  });
});

describe("solids and surfaces", () => {
  test.each([false, true])("the near side hides the far side (periodic: %s)", (periodic) => {
    const mesh = scramble(unitCube(3, { periodic }));
    const brightest = (azimuth) =>
      Math.max(...read("x[1]", { mesh, view: { azimuth, elevation: 0 } }).colorAt(0.5, 0.5));
    // Viridis runs from dark purple to bright yellow.
    expect(brightest(-90)).toBeLessThan(100);
    expect(brightest(90)).toBeGreaterThan(230);
  });

  test("curved cells are drawn curved", () => {
    const { colorAt } = read("x[2]", { mesh: icosahedralSphere(0, { degree: 4 }) });
    for (let angle = 0; angle < 6.28; angle += 0.3) {
      const isPaper = (radius) =>
        colorAt(0.5 + radius * Math.cos(angle), 0.5 + radius * Math.sin(angle)).every((part) => part === 255);
      expect([isPaper(0.485), isPaper(0.515)]).toEqual([false, true]);
    }
  });

  test.each([
    ["tetrahedron", 0.3],
    ["tetrahedron", 0.5],
    ["hexahedron", 0],
    ["prism", 1],
  ])("a slice of a %s mesh at y = %f has the values and the outline there", (cell, y) => {
    const u = lagrange(scramble(unitCube(2, { cell })), 2, "x[0]*x[2] + x[1]");
    const picture = read(u, { slice: { y }, range: [0, 2] });
    expectShares(picture, (x, z) => (x * z + y) / 2);
    const outline = picture.linesOf('stroke-width="0.8"');
    const steps = outline.flatMap((line) =>
      line.slice(1).map(([a, b], k) => Math.hypot(a - line[k][0], b - line[k][1])),
    );
    expect(steps.reduce((sum, step) => sum + step)).toBeCloseTo(4, 1);
  });

  test("a small deformation is magnified, and the picture says so", () => {
    const u = lagrange(unitSquare(1), 1, "as_vector([1e-6*x[1], 0])", [2]);
    expect(read(u, { deform: true }).texts).toContain("deformation × 105");
    const { colorAt } = read(u, { deform: true, magnify: 1e6 });
    expect(colorAt(0.1, 0.8)).toEqual([255, 255, 255]);
    expect(colorAt(0.8, 0.8)).not.toEqual([255, 255, 255]);
  });
});

describe("lines", () => {
  const radius = ([x, y]) => Math.hypot(x - 0.5, y - 0.5);
  const mesh = scramble(unitSquare(3));

  test("a contour is one closed line at its level", () => {
    const lines = read("(x[0] - 0.5)**2 + (x[1] - 0.5)**2", { mesh, contours: [0.09] }).linesOf('stroke-width="0.7"');
    expect(lines).toHaveLength(1);
    for (const point of lines[0]) expect(radius(point)).toBeCloseTo(0.3, 2);
  });

  test("streamlines of a rotation are circles, in its sense", () => {
    const lines = read(ROTATION, { mesh, streamlines: true }).linesOf('stroke="#ffffff"');
    expect(lines.length).toBeGreaterThan(4);
    for (const line of lines) {
      for (const point of line) expect(radius(point)).toBeCloseTo(radius(line[0]), 2);
      const [[x, y], [nextX, nextY]] = line;
      expect((x - 0.5) * (nextY - y) - (y - 0.5) * (nextX - x)).toBeGreaterThan(0);
    }
  });

  test("arrows point along the vector, with lengths in proportion", () => {
    const arrows = read(ROTATION, { mesh, arrows: true }).linesOf('fill="#ffffff"');
    const pairs = arrows.map((corners) => {
      const tail = [0, 1].map((axis) => (corners[0][axis] + corners[6][axis]) / 2);
      const [x, y] = tail.map((start, axis) => (start + corners[3][axis]) / 2);
      return { drawn: tail.map((start, axis) => corners[3][axis] - start), exact: [0.5 - y, x - 0.5] };
    });
    expect(pairs.length).toBeGreaterThan(30);
    const factor = Math.hypot(...pairs[0].drawn) / Math.hypot(...pairs[0].exact);
    for (const { drawn, exact } of pairs)
      expect(drawn).toEqual(exact.map((part) => expect.closeTo(factor * part, 2.5)));
  });

  test("streamlines cross a solid from wall to wall", () => {
    const { texts } = read("x[2]", { mesh: unitCube(1), streamlines: "as_vector([0, 0, 1])", label: "", axes: false });
    expect([texts[0], texts.at(-1)]).toEqual(["0", "1.0"]);
  });

  test("a field on a line is a graph with a gap at each jump", () => {
    const svg = plotField([1, 3], { mesh: unitInterval(2) }).svg();
    const [left, right] = pathsOf(svg, 'stroke-width="1.8"');
    expect([left[0][1], right[0][1]]).toEqual([left[1][1], right[1][1]]);
    expect(right[0][1]).toBeLessThan(left[0][1]);
  });
});

test("text stays text in an SVG", () => {
  const svg = plotField("x[0]", { mesh: unitSquare(1), title: "<script>&\0" }).svg({ scale: 0.1 });
  expect(textsOf(svg)).toContain("&#60;script&#62;&#38;\ufffd");
});

test("bad input is refused with its cause", () => {
  const space = functionSpace(unitSquare(1), "Lagrange", 1);
  const u = field(space);
  expect(() => plotField(space.mesh)).toThrow("Draw that with plotMesh");
  expect(() => plotField(field(mixedSpace({ a: space, b: space })))).toThrow('sub("a"), sub("b")');
  expect(() => plotField(u.values, { mesh: space.mesh })).toThrow("each of the 2 cells, but has 4");
  expect(() => plotField(u, { colormap: "virdis" })).toThrow('Did you mean "viridis"?');
  expect(() => plotField(u, { contour: true })).toThrow('Did you mean "contours"?');
  expect(() => plotField(u, { range: [1, 0] })).toThrow("two ascending numbers");
  expect(() => plotField(u, { log: true })).toThrow("no value is finite and positive");
  expect(() => plotField(u, { arrows: true })).toThrow("a vector of 2 components, but got a scalar");
  expect(() => plotField(u, { slice: { x: 0 } })).toThrow("Only a solid");
  expect(() => plotField("1", { mesh: unitCube(1), slice: { z: 2 } })).toThrow("z runs from 0 to 1");
  expect(() => plotField(u).png({ scale: 100 })).toThrow("must be from 0.1 to");
});
