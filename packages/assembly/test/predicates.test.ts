import { Constraints, dirichlet, functionSpace, interpolate, norm } from "@weakform/assembly";
import { disc, extrude, perturb, rectangle, submesh, unitCube, unitInterval, unitSquare } from "@weakform/mesh";
import { triangulate } from "@weakform/mesh/polygon";
import { onWarning } from "@weakform/runtime";
import { afterEach, beforeEach, describe, expect, test } from "vitest";

let warnings = [];
let stop = () => {};
beforeEach(() => {
  warnings = [];
  stop = onWarning((message) => warnings.push(message));
});
afterEach(() => stop());

function held(mesh, region, degree = 2) {
  const V = functionSpace(mesh, "Lagrange", degree);
  return [...new Constraints(V, [dirichlet(V, region, 0)]).dofs];
}

const either = (first, second) => (x) => first(x) || second(x);
const at = (axis, value) => (x) => x[axis] === value;

describe("predicates joined by ||", () => {
  test.each([
    ["lines in a square", unitSquare(4), at(0, 0.5), at(1, 0.5)],
    ["a plane and a line", unitCube(4), at(2, 0.5), ([x, y]) => x === 0.5 && y === 0.5],
    ["lines in a cube", unitCube(4), ([x, y]) => x === 0.5 && y === 0.5, ([x, , z]) => x === 0.5 && z === 0.5],
  ])("hold no chords between %s", (_, mesh, first, second) => {
    expect(held(mesh, either(first, second), 3)).toEqual(held(mesh, [first, second], 3));
    expect(warnings).toEqual([]);
  });

  test("hold a boundary facet that is a chord, and say where", () => {
    const strip = rectangle([0, 0], [1, 1], [4, 1]);
    const sides = [at(1, 0), at(1, 1)];
    expect(held(strip, sides)).toEqual(held(strip, ["bottom", "top"]));
    held(strip, either(...sides), 1);
    expect(warnings).toEqual([]);
    expect(held(strip, either(...sides))).toEqual(held(strip, "boundary"));
    expect(warnings).toEqual([expect.stringMatching(/facet around \([01], 0.5\).*list of predicates/)]);
  });

  test.each([
    ["an inner disc", at(0, 0), ([x, y]) => Math.hypot(x - 0.5, y - 0.5) < 0.2],
    ["a line", at(0, 0.5), ([x, y]) => x < 0.13 && y < 0.13],
    ["a line that leaves a volume", at(1, 0.5), ([x]) => x < 0.13],
  ])("warn if %s is dropped", (_, first, second) => {
    held(unitSquare(16), either(first, second));
    expect(warnings).toEqual([expect.stringMatching(/does not hold \(0\.\d+, .*defineRegion/)]);
  });

  test("are not confused with volumes at the boundary, or with round sides", () => {
    for (const mesh of [perturb(unitSquare(10), 0.3, 1), perturb(unitCube(5), 0.2, 2), disc(6)]) {
      for (const region of [() => true, ([x]) => x < 0.1, ([x]) => x < 0.25 || x > 0.75]) held(mesh, region);
    }
    const cylinder = extrude(disc(2, { degree: 1 }), 2, { simplices: true, height: 1 });
    expect(held(cylinder, ([x, y]) => Math.hypot(x, y) > 1 - 1e-9)).toEqual(held(cylinder, "outer"));
    expect(warnings).toEqual([]);
  });
});

describe("a function of (x, y)", () => {
  const mesh = unitSquare(2);
  const V = functionSpace(mesh, "Lagrange", 1);

  test.each([
    ["a value", () => interpolate(V, (x) => (x > 0.5 ? 1 : 0))],
    ["a predicate", () => dirichlet(V, (x) => !(x > 0.5), 0)],
    ["a region", () => submesh(mesh, (x) => !(Math.abs(x) > 0.5))],
    ["a size", () => triangulate({ boundary: { center: [0, 0], radius: 1 } }, { size: (x) => (x > 0 ? 0.1 : 0.5) })],
  ])("is refused as %s if it takes the point for a number", (_, attempt) => {
    expect(attempt).toThrow(/array of all 2 coordinates/);
  });

  test("is warned of if it reads only y", () => {
    interpolate(V, (_x, y) => (y > 0.5 ? 1 : 0));
    expect(warnings).toEqual([expect.stringMatching(/y is not a coordinate/)]);
  });

  test("may print the point, or take it for a number on a line", () => {
    expect(norm(interpolate(V, (x) => `${x}`.split(",").length))).toBeCloseTo(2, 12);
    expect(norm(interpolate(functionSpace(unitInterval(2), "Lagrange", 1), (x) => 3 * x))).toBeCloseTo(
      Math.sqrt(3),
      12,
    );
  });
});
