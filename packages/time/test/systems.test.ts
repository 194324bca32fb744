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
import { constant, expression, form, testFunction, testFunctions } from "@weakform/forms";
import { boundaryMesh, refine, unitInterval, unitSquare } from "@weakform/mesh";
import { fgmres, geometricMultigrid, gmres, vanka } from "@weakform/solvers";
import * as time from "@weakform/time";
import { describe, expect, test } from "vitest";
import { observedOrder } from "./problems.js";

const { bdf, crankNicolson, dirk, gaussLegendre, imex, radauIIA, stagePreconditioner, timeStepper } = time;

/** Flow in a box, whose velocity and pressure lie in the spaces. The pressure starts from a wrong value. */
function flow(mesh) {
  const W = mixedSpace({
    u: functionSpace(mesh, "Lagrange", 2, { shape: [2] }),
    p: functionSpace(mesh, "Lagrange", 1),
  });
  const whole = field(W);
  const [[u, p], [v, q]] = [split(whole), testFunctions(W)];
  const U = expression("as_vector([cos(2*t)*x[1]**2, sin(t + 1)*x[0]**2])", {}, mesh);
  const P = expression("exp(t)*(x[0] - x[1])", {}, mesh);
  const scope = { u, p, v, q, U, P };
  const stokes = form("(dot(Dt(u - U), v) + inner(grad(u - U), grad(v))/100 - (p - P)*div(v) - q*div(u))*dx", scope);
  const convection = form("dot(grad(u)*u - grad(U)*U, v)*dx", scope);
  const walls = [dirichlet(W.sub("u"), "boundary", U)];
  const run = (F, options, end = 0.5) => {
    whole.values.fill(0);
    interpolate(u, U, { time: 0 });
    return [...timeStepper(F, whole, { dirichlet: walls, nullSpace: { p: "constants" }, ...options }).until(end)];
  };
  const errors = () => [errorNorm(u, U, { time: 0.5 }), errorNorm(p, P, { time: 0.5 })];
  return { stokes, convection, run, errors };
}

describe("an algebraic field", () => {
  const { stokes, convection, run, errors } = flow(unitSquare(2));
  const whole = form("stokes + convection", { stokes, convection });
  test.each([
    [radauIIA(2), 3, 2],
    [gaussLegendre(1), 2, 2],
    [gaussLegendre(2), 4, 2],
    [crankNicolson(), 2, 2],
    [dirk(2), 2, 1],
    [bdf(2), 2, 2],
    [imex(2), 2, 1],
  ])("converges with $name", (scheme, ...orders) => {
    const [coarse, fine] = [8, 16].map((steps) => {
      run(scheme.explicit ? stokes : whole, { scheme, step: 1 / steps, explicit: scheme.explicit && convection });
      return errors();
    });
    for (const [k, order] of orders.entries()) expect(Math.log2(coarse[k] / fine[k])).toBeGreaterThan(order - 0.35);
  });

  test("is refused by schemes that cannot find it", () => {
    expect(() => run(whole, { scheme: time.rk4(), step: 1 })).toThrow(
      "RK4 cannot step this equation, as field p has no time",
    );
  });
});

test.each([radauIIA(2), bdf(2), imex(2)])(
  "adaptive steps of $name follow a constraint through sudden starts",
  (scheme) => {
    const mesh = unitInterval(2);
    const W = mixedSpace([functionSpace(mesh, "Lagrange", 1), functionSpace(mesh, "DG", 0)]);
    const [whole, push] = [field(W), constant(1)];
    const [[u, p], [v, q]] = [split(whole), testFunctions(W)];
    const F = form("(Dt(u)*v - p*v.dx(0) - q*u.dx(0))*dx", { u, p, v, q });
    const stepper = timeStepper(F, whole, {
      scheme,
      step: 0.1,
      adaptive: { tolerance: 1e-3 },
      explicit: scheme.explicit && form("u*v*dx", { u, v }),
      dirichlet: [dirichlet(W.sub(0), "left", "push*(1 + t)", { scope: { push } })],
    });
    for (const end of [1, 2]) {
      push.value = end;
      stepper.advanceTo(end);
      for (const value of u.values) expect(value).toBeCloseTo(end * (1 + end), 10);
    }
    expect(stepper.stepCount).toBeLessThan(scheme.explicit ? 80 : 40);
  },
);

describe("coupled stages", () => {
  function iterations(mesh, order, scheme, preconditioner) {
    const V = functionSpace(mesh, "Lagrange", 1);
    const options = { scheme, step: 0.2, dirichlet: [dirichlet(V, "boundary", "t*x[0]")] };
    const [exact, iterated] = [undefined, gmres({ preconditioner, tolerance: 1e-9 })].map((solver) => {
      const u = interpolate(V, "sin(pi*x[0])*x[1]*(1 - x[1])");
      const F = form(`Dt(u, ${order})*v*dx + inner(grad(u), grad(v))*dx`, { u, v: testFunction(V) });
      return { u, report: timeStepper(F, u, { ...options, solver }).advance() };
    });
    expect(errorNorm(iterated.u, exact.u)).toBeLessThan(1e-7);
    return iterated.report.linearIterations;
  }

  test.each([1, 2])("of a stiff equation of order %i are best preconditioned by LD", (order) => {
    const [diagonal, triangular, LD] = ["diagonal", "triangular", "LD"].map((kind) =>
      iterations(unitSquare(10), order, radauIIA(4), stagePreconditioner(kind)),
    );
    expect(LD).toBeLessThan(triangular);
    expect(triangular).toBeLessThan(diagonal);
  });

  test.each([stagePreconditioner("LD", geometricMultigrid()), geometricMultigrid()])(
    "need no more iterations on a finer mesh (%#)",
    (recipe) => {
      const mesh = refine(refine(unitSquare(3)));
      const [coarse, fine] = [mesh, refine(mesh)].map((own) => iterations(own, 1, radauIIA(2), recipe));
      expect(fine).toBeLessThanOrEqual(coarse + 4);
      expect(fine).toBeLessThan(25);
    },
  );

  test("of a saddle point are solved by multigrid with Vanka patches", () => {
    const { stokes, run, errors } = flow(refine(unitSquare(3)));
    const smoother = gmres({ iterations: 2, preconditioner: vanka() });
    const solver = fgmres({ preconditioner: geometricMultigrid({ smoother }) });
    const reports = run(stokes, { step: 0.25, solver });
    const iterated = errors();
    run(stokes, { step: 0.25 });
    expect(iterated[1] / errors()[1]).toBeCloseTo(1, 4);
    expect(reports[1].linearIterations).toBeLessThan(30);
  });
});

describe("a mesh that moves", () => {
  test.each([radauIIA(2), gaussLegendre(2), time.rk4(), bdf(3)])("keeps the order of $name", (scheme) => {
    const mesh = unitInterval(3);
    const reference = mesh.coordinates.slice();
    const V = functionSpace(mesh, "Lagrange", 1);
    const e = expression("cos(t)*x[0] + t**2", {}, mesh);
    const [u, v] = [field(V), testFunction(V)];
    const F = form("((Dt(u) - x[0]*u.dx(0)/2 - diff(e, t))*v + u.dx(0)*v.dx(0)/50)*dx", { u, v, e });
    const update = (t) => mesh.coordinates.set(reference.map((x) => x * Math.exp(t / 2)));
    const errorFor = (steps) => {
      update(0);
      interpolate(u, e, { time: 0 });
      timeStepper(F, u, { scheme, step: 1 / steps, update, dirichlet: [dirichlet(V, "boundary", e)] }).advanceTo(1);
      return errorNorm(u, e, { time: 1 });
    };
    expect(observedOrder(errorFor, 12)).toBeGreaterThan(scheme.order - 0.3);
  });

  test("can follow the solution: Dziuk's flow shrinks a square by its exact recurrence", () => {
    const mesh = boundaryMesh(unitSquare(1));
    const V = functionSpace(mesh, "Lagrange", 1, { shape: [2] });
    const [X, shape] = [interpolate(V, "x"), field(V)];
    const places = Array.from(mesh.coordinates, (_, k) => {
      const [x, y] = mesh.coordinates.subarray(k - (k % 2));
      return X.values.findIndex((value, j) => j % 2 === 0 && value === x && X.values[j + 1] === y) + (k % 2);
    });
    const F = form("(dot(Dt(X), v) + inner(grad(X), grad(v)))*dx", { X, v: testFunction(V) });
    const update = () => mesh.coordinates.set(places.map((place) => shape.values[place]));
    let radius = Math.SQRT1_2;
    for (const { newtonIterations } of timeStepper(F, X, {
      scheme: bdf(1),
      step: 0.01,
      extrapolated: shape,
      update,
    }).until(0.1)) {
      radius /= 1 + 0.03 / (2 * radius ** 2);
      expect(newtonIterations).toBe(0);
      expect(assembleScalar(form("1*dx", {}, mesh)) / (4 * Math.SQRT2 * radius)).toBeCloseTo(1, 12);
    }
  });
});

test("beside a wave, a field of lower order meets its boundary values at every stage", () => {
  const mesh = unitInterval(2);
  const P1 = functionSpace(mesh, "Lagrange", 1);
  const W = mixedSpace([P1, P1, functionSpace(mesh, "Real")]);
  const y = field(W);
  const [[u, w, total], [a, b, c]] = [split(y), testFunctions(W)];
  const text = `(Dt(u, 2)*a + u.dx(0)*a.dx(0) + w.dx(0)*b.dx(0))*dx + Dt(total)*c*dx - 1e6*(w - sin(3*t))*c*ds`;
  const conditions = [dirichlet(W.sub(1), "boundary", "sin(3*t)")];
  timeStepper(form(text, { u, w, total, a, b, c }), y, {
    scheme: radauIIA(2),
    step: 0.25,
    dirichlet: conditions,
  }).advanceTo(1);
  expect(Math.abs(total.values[0])).toBeLessThan(1e-6);
});

test.each([
  [1, dirk(2)],
  [2, radauIIA(2)],
  [2, time.lobattoIIIC(3)],
])("moving boundaries leave a constraint met at the end of each step (order %i, case %#)", (order, scheme) => {
  const mesh = unitInterval(4);
  const W = mixedSpace([functionSpace(mesh, "Lagrange", 1), functionSpace(mesh, "DG", 0)]);
  const whole = field(W);
  const [[u, p], [v, q]] = [split(whole), testFunctions(W)];
  // A rod that cannot stretch follows its end as a whole.
  const F = form(`(Dt(u, ${order})*v - p*v.dx(0) - q*u.dx(0))*dx`, { u, p, v, q });
  const conditions = [dirichlet(W.sub(0), "left", "1 - cos(3*t)")];
  for (const { t } of timeStepper(F, whole, { scheme, step: 0.4, dirichlet: conditions }).until(1.2)) {
    for (const value of u.values) expect(value).toBeCloseTo(1 - Math.cos(3 * t), 11);
  }
});
