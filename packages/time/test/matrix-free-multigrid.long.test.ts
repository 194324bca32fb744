import { dirichlet, errorNorm, functionSpace, interpolate } from "@weakform/assembly";
import { form, testFunction } from "@weakform/forms";
import { perturb, scramble, unitCube } from "@weakform/mesh";
import { cg, pMultigrid } from "@weakform/solvers";
import { bdf, dirk, radauIIA, timeStepper } from "@weakform/time";
import { expect, test } from "vitest";

const EXACT = "(1 + t)*(x[0]**2 + x[1]*x[2])";

/** Takes two steps of a heat equation whose solution the space and every scheme reproduce. */
function stepped(n, options) {
  const V = functionSpace(scramble(perturb(unitCube(n, { cell: "hexahedron" }), 0.15, 1), 1), "Lagrange", 3);
  const u = interpolate(V, EXACT, { time: 0 });
  const text = "(Dt(u)*v + (1 + t)*inner(grad(u), grad(v)) - (x[0]**2 + x[1]*x[2] - 2*(1 + t)**2)*v)*dx";
  const settings = { step: 0.25, dirichlet: [dirichlet(V, "boundary", EXACT)], matrixFree: true, ...options };
  const stepper = timeStepper(form(text, { u, v: testFunction(V) }), u, settings);
  stepper.advance();
  const report = stepper.advance();
  expect(errorNorm(u, EXACT, { time: 0.5 })).toBeLessThan(1e-7);
  return report;
}

test("a multigrid recipe serves the stages of a time step without a matrix", () => {
  const { linearIterations } = stepped(3, { scheme: dirk(2), solver: cg({ preconditioner: pMultigrid() }) });
  expect(linearIterations).toBeLessThan(2 * 12);
});

test.each([
  ["one stage", bdf(1), 40],
  ["coupled stages", radauIIA(2), 80],
])("with no solver named, a large step of %s gets multigrid", (_, scheme, most) => {
  const { solver, linearIterations } = stepped(8, { scheme });
  expect(solver).toMatch("matrix-free multigrid");
  expect(solver).not.toMatch("giving up");
  expect(linearIterations).toBeLessThan(most);
});
