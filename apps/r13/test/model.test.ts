import { expect, test } from "vitest";
import { errorNorm, norm, perturb, rectangle, scramble } from "weakform";
import { lineIntegral, massFlow, solveGas } from "../src/index.js";

const mesh = scramble(perturb(rectangle([0, 0], [2, 1], [4, 3])));
const sides = (wall) => ({ left: wall, right: wall, bottom: wall, top: wall });
const cip = { theta: 1, u: 1, p: 0.1 };
const gls = { energy: 0.1, heatFlux: 0.1, mass: 0.1, momentum: 0.1, stress: 0.1 };

test.each([
  ["the interior penalty", { cip }],
  ["least squares", { gls }],
])("the mode heat with %s conducts a uniform source between two plates", (_, stabilisation) => {
  // With Kn = 0.3 and a source of 2, s = (0, 2y) and θ = −8/9 y². Walls are colder than the gas by s·n/(2χ) and by
  // 24/25 Kn n·(stf ∇s)n. A tiny χ at the ends lets the heat slip along them.
  const wall = (chi, stretch) => ({ chi, theta: `-8/9*x[1]**2 - x[1]*n[1]/${chi} - 24/25*0.3*${stretch}` });
  const [plate, end] = [wall(0.7, 4 / 3), wall(1e-9, -2 / 3)];
  const { fields } = solveGas(mesh, {
    ...stabilisation,
    mode: "heat",
    elements: { theta: { degree: 2 }, s: { degree: 2 } },
    knudsen: 0.3,
    heatSource: 2,
    walls: { bottom: plate, top: plate, left: end, right: end },
  });
  expect(Object.keys(fields)).toEqual(["theta", "s"]);
  expect(errorNorm(fields.s, "as_vector([0, 2*x[1]])")).toBeLessThan(1e-6);
  expect(errorNorm(fields.theta, "-8/9*x[1]**2")).toBeLessThan(1e-6);
});

test("the mode stress with least squares holds a uniform stream against a force, in a closed vessel", () => {
  const wall = { normalVelocity: "3*n[0]", tangentialVelocity: "-3*n[1]" };
  const flow = solveGas(mesh, { mode: "stress", gls, knudsen: "0.3 + x[0]", bodyForce: [0, 2], walls: sides(wall) });
  expect(errorNorm(flow.fields.p, "2*x[1] - 1")).toBeLessThan(1e-10);
  expect(norm(flow.fields.sigma)).toBeLessThan(1e-10);
  expect(massFlow(flow, "left")).toBeCloseTo(-3, 10);
  const diagonal = [
    [0, 0],
    [2, 1],
  ];
  expect(lineIntegral(flow, "ux*x[0]", diagonal, 10)).toBeCloseTo(3 * Math.sqrt(5), 10);
});

test("regions, walls and coefficients are checked", () => {
  const solving = (gas) => () => solveGas(mesh, { mode: "heat", cip, knudsen: 1, walls: sides({}), ...gas });
  expect(solving({ walls: { left: {}, right: {} } })).toThrow(/tagged 3, 4, with no entry in bcs/);
  expect(solving({ walls: { ...sides({}), 1: {} } })).toThrow(/lie in both 1 and left/);
  expect(solving({ knudsen: { 4000: 1 } })).toThrow(/24 cells of the mesh have no tag/);
  expect(solving({ knudsen: "1 - x[0]" })).toThrow(/kn must be positive/);
  expect(solving({ walls: sides({ chi: 0 }) })).toThrow(/chi_tilde must be positive/);
});
