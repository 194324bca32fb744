import {
  assembleScalar,
  dirichlet,
  errorNorm,
  field,
  functionSpace,
  interpolate,
  mixedSpace,
  split,
} from "@weakform/assembly";
import { Dt, expression, form, testFunction, testFunctions } from "@weakform/forms";
import { interval, unitCube, unitInterval, unitSquare } from "@weakform/mesh";
import { onWarning } from "@weakform/runtime";
import {
  centralDifferences,
  forwardEuler,
  gaussLegendre,
  nystrom,
  radauIIA,
  rk4,
  ssp,
  timeStepper,
} from "@weakform/time";
import { expect, test } from "vitest";

function wave(V, initial, options) {
  const [u, rate, v] = [interpolate(V, initial), field(V), testFunction(V)];
  const F = form("Dt(u, 2)*v*dx + inner(grad(u), grad(v))*dx", { u, v });
  const energy = form("(rate**2 + inner(grad(u), grad(u)))/2*dx", { u, rate });
  const stepper = timeStepper(F, u, { rate, dirichlet: [dirichlet(V, "boundary", 0)], ...options });
  return { u, stepper, energy: () => assembleScalar(energy) };
}

test.each([1, 2, 3])("Gauss-Legendre with %i stages conserves a wave's energy to round-off", (stages) => {
  const V = functionSpace(unitSquare(4), "Lagrange", 2);
  const { stepper, energy } = wave(V, "x[0]*(1 - x[0])*sin(pi*x[1])", { scheme: gaussLegendre(stages), step: 0.07 });
  const initial = energy();
  stepper.advanceTo(5);
  expect(Math.abs(energy() / initial - 1)).toBeLessThan(1e-13);
});

// The errors are those of the one discrete mode, worked out apart from this library.
test.each([
  [1, 4, 1.1591e-1],
  [1, 8, 1.38524e-2],
  [2, 4, 1.3349e-1],
])("a standing wave in a cube has its known error (degree %i, %i cells)", (degree, cells, expected) => {
  const V = functionSpace(unitCube(cells, { cell: "hexahedron" }), "Lagrange", degree);
  const [mode, end] = ["sin(pi*x[0])*sin(pi*x[1])*sin(pi*x[2])", 4 / Math.sqrt(3)];
  const { u, stepper } = wave(V, mode, { step: end / cells });
  stepper.advanceTo(end);
  expect(errorNorm(u, mode) / expected).toBeCloseTo(1, 3);
});

test("Nyström's form equals the scheme on the first-order system, whatever the rate of a first-order field", () => {
  const V = functionSpace(unitInterval(4), "Lagrange", 2);
  const coupled = "(inner(grad(u), grad(v)) + p*v + Dt(p)*q + inner(grad(p), grad(q)) + u**2*q - Dt(u)*q)*dx";
  const [two, three] = [2, 3].map((count) => {
    const W = mixedSpace(new Array(count).fill(V));
    const whole = interpolate(W, `as_vector([cos(pi*x[0]), x[0]${count === 3 ? ", 0" : ""}])`);
    const [[u, p, w = u], [v, q, z = v]] = [split(whole), testFunctions(W)];
    const inertia = count === 2 ? "Dt(u, 2)*v*dx" : "(Dt(w)*v + (Dt(u) - w)*z)*dx";
    const rate = count === 2 ? interpolate(W, [0, 17]) : undefined;
    const F = form(`${inertia} + ${coupled}`, { u, p, w, v, q, z });
    timeStepper(F, whole, { scheme: radauIIA(2), step: 0.2, rate }).advanceTo(1);
    return whole.values;
  });
  for (const [k, value] of two.entries()) expect(three[k]).toBeCloseTo(value, 10);
});

test("a plate whose slanted sides tie its unknowns together follows a solution in its space", () => {
  const mesh = unitSquare(2);
  for (let k = 0; k < mesh.coordinates.length; k += 2) mesh.coordinates[k] += 0.3 * mesh.coordinates[k + 1];
  const V = functionSpace(mesh, "HCT");
  const e = expression("(1 + t - t**2)*(x[0]**3 + x[0]*x[1] + 1)", {}, mesh);
  const [u, rate] = [e, Dt(e)].map((value) => interpolate(V, value, { time: 0 }));
  const F = form("(Dt(u - e, 2)*v + inner(grad(grad(u - e)), grad(grad(v))) + (u**2 - e**2)*v)*dx", {
    u,
    e,
    v: testFunction(V),
  });
  timeStepper(F, u, { step: 0.25, rate, dirichlet: [dirichlet(V, "boundary", e)] }).advanceTo(0.5);
  expect(errorNorm(u, e, { time: 0.5 })).toBeLessThan(1e-11);
});

test("central differences with a lumped mass are the classical stencil, and their stable step is the classical one", () => {
  const cells = 40;
  const V = functionSpace(unitInterval(cells), "Lagrange", 1);
  const { u, stepper } = wave(V, "sin(3*pi*x[0])", { scheme: centralDifferences(), step: 1 / cells, lumped: true });
  expect(stepper.stableStep() * cells).toBeCloseTo(0.95, 2);
  expect(stepper.advance().solver).toContain("block-diagonal");
  // At a Courant number of 1, the stencil is exact at the nodes.
  stepper.advanceTo(0.3);
  const exact = interpolate(V, "sin(3*pi*x[0])*cos(0.9*pi)");
  for (const [k, value] of exact.values.entries()) expect(u.values[k]).toBeCloseTo(value, 12);
});

test("stable steps follow the schemes' limits, and a step beyond draws a warning", () => {
  const V = functionSpace(unitInterval(1), "DG", 0);
  const [u, v] = [interpolate(V, 1), testFunction(V)];
  const stepper = (text, scheme, step = 1) => timeStepper(form(text, { u, v }), u, { scheme, step });
  expect(stepper("(Dt(u, 2) + 4*u)*v*dx", nystrom()).stableStep() / 0.95).toBeCloseTo(2.5865 / 2, 2);
  expect(stepper("(Dt(u) + 4*u)*v*dx", rk4()).stableStep() / 0.95).toBeCloseTo(2.7853 / 4, 2);
  const warnings = [];
  const stop = onWarning((message) => warnings.push(message));
  for (const step of [0.49, 0.6]) stepper("(Dt(u) + 4*u)*v*dx", forwardEuler(), step).advance();
  stop();
  expect(warnings).toEqual([expect.stringContaining("unstable for this problem at a step of 0.60: the limit is 0.50")]);
});

test("discontinuous elements are stepped with no global solve", () => {
  const V = functionSpace(interval(0, 1, 12, { periodic: true }), "DG", 3);
  const [u, v] = [interpolate(V, "sin(2*pi*x[0])"), testFunction(V)];
  const F = form("(Dt(u)*v - u*v.dx(0))*dx + (avg(u)*n[0]('+') + jump(u)/2)*jump(v)*dS", { u, v });
  const stepper = timeStepper(F, u, { scheme: ssp(3), step: 1 });
  stepper.step = stepper.stableStep();
  for (const { solver } of stepper.until(1)) expect(solver).toContain("block-diagonal");
  expect(errorNorm(u, "sin(2*pi*x[0])")).toBeLessThan(2e-4);
  expect(() => timeStepper(F, u, { scheme: forwardEuler(), step: 1 }).stableStep()).toThrow("amplifies undamped waves");
});
