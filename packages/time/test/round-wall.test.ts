import { dirichlet, errorNorm, field, functionSpace, mixedSpace, split } from "@weakform/assembly";
import { form, testFunctions } from "@weakform/forms";
import { triangulate } from "@weakform/mesh/polygon";
import { radauIIA, timeStepper } from "@weakform/time";
import { expect, test } from "vitest";

test("a disc in a round slip wall follows a growing weight, once its rotation is declared", () => {
  const mesh = triangulate({ boundary: { center: [0, 0], radius: 1 } }, { size: ([x]) => 0.3 + 0.15 * x, degree: 2 });
  const W = mixedSpace({
    u: functionSpace(mesh, "Lagrange", 2, { shape: [2] }),
    c: functionSpace(mesh, "Lagrange", 1),
  });
  const w = field(W);
  const [[u, c], [v, q]] = [split(w), testFunctions(W)];
  const F = form("(2*inner(sym(grad(u)), grad(v)) + div(u)*div(v) + c*v[1] + (Dt(c) - 1)*q)*dx", { u, c, v, q });
  const options = {
    step: 0.5,
    scheme: radauIIA(2),
    dirichlet: [dirichlet(W.sub("u"), "boundary", 0, { component: "normal" })],
  };
  expect(() => timeStepper(F, w, options).advanceTo(1)).toThrow(/curved slip wall/);
  timeStepper(F, w, { ...options, nullSpace: { u: "rigidMotions" } }).advanceTo(1);
  expect(errorNorm(u, "as_vector([x[0]*x[1]/4, (x[1]**2 - x[0]**2 - 1)/8])")).toBeLessThan(3e-4);
});
