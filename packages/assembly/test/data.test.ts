import { assembleScalar, evaluate, field, functionSpace, interpolate } from "@weakform/assembly";
import { form } from "@weakform/forms";
import { scramble, unitSquare } from "@weakform/mesh";
import { expect, test } from "vitest";

function layers() {
  const mesh = scramble(unitSquare(4), 1);
  mesh.defineRegion("shale", 2, ([, y]) => y <= 0.25);
  mesh.defineRegion("sand", 2, ([, y]) => y >= 0.25, { tag: 7 });
  mesh.defineRegion("well", 2, ([x]) => x <= 0.25);
  return functionSpace(mesh, "DG", 1);
}

test("values by region go to the cells of each name or tag", () => {
  const k = interpolate(layers(), { shale: "a*x[0]", 7: ([, y]) => y }, { scope: { a: 8 } });
  expect(assembleScalar(form('k*dx("shale")', { k }))).toBeCloseTo(1, 12);
  expect(assembleScalar(form('k*dx("sand")', { k }))).toBeCloseTo(15 / 32, 12);
});

test.for([
  [{ shale: 1 }, /Some cells are in none of the regions that have a value \(shale\)/],
  [{ shale: 1, sand: 2, well: 3 }, /"well" overlaps another/],
  [{ shale: 1, snad: 2 }, /no region "snad"/],
  [{ shale: 1, sand: "ln(-x[0])" }, /NaN or infinite/],
])("the values %j are refused, and the field is kept", ([values, message]) => {
  const k = interpolate(layers(), 5);
  const former = k.values.slice();
  expect(() => interpolate(k, values)).toThrow(message);
  expect(k.values).toEqual(former);
});

test("a list may mix texts and numbers, and evaluate reads text", () => {
  const V = functionSpace(unitSquare(2), "Lagrange", 2, { shape: [2] });
  const u = interpolate(V, ["a*x[0]*x[1]", 3], { scope: { a: 2 } });
  const values = evaluate(["div(u)", "u[1]"], [0.3, 0.7], { scope: { u } });
  expect(Array.from(values)).toEqual([expect.closeTo(1.4, 12), expect.closeTo(3, 12)]);
});

test("an array that is assigned to a field is copied, and must fit", () => {
  const u = field(functionSpace(unitSquare(1), "Lagrange", 1));
  const given = new Float64Array(4).fill(2);
  u.values = given;
  given.fill(0);
  expect(assembleScalar(form("u*dx", { u }))).toBeCloseTo(2, 12);
  expect(() => {
    u.values = new Float64Array(3);
  }).toThrow(/4.*3/);
});

test.for([
  ["a condition", "x[0] > 0.5", /no value of its own.*1 if/],
  ["nothing", undefined, /Expected text, .* but got undefined/],
  ["a function of x and y", (x, y) => x * y, /array of all 2 coordinates/],
  ["a function of x, y and z", (x, y, z) => x * y * z, /takes 3 arguments/],
])("%s is refused as a value", ([, value, message]) => {
  expect(() => interpolate(layers(), value)).toThrow(message);
});
