import {
  bdf,
  condensed,
  dirichlet,
  field,
  form,
  functionSpace,
  type Mesh,
  mapMesh,
  mixedSpace,
  norm,
  rectangle,
  split,
  submesh,
  testFunctions,
  timeStepper,
} from "weakform";
import { type Measurements, medianTime } from "../timing.js";

const NAVIER_STOKES = "(inner(Dt(u) + grad(u)*wind, v) + 0.001*inner(grad(u), grad(v)) - p*div(v) - q*div(u))*dx";
const INFLOW = "as_vector([6*sin(pi*t/8)*x[1]*(0.41 - x[1])/0.41**2, 0])";

/** A grid with a square hole that is then rounded, so that a peer can build the very same mesh. */
function channel(n: number): Mesh {
  const offset = ([x, y]: ArrayLike<number> & Iterable<number>): number =>
    Math.max(Math.abs(x - 0.2), Math.abs(y - 0.2));
  const grid = rectangle([0, 0], [2.2, 0.4], [44 * n, 8 * (n + 1)]);
  const pierced = submesh(grid, (point) => offset(point) > 0.05, { test: "midpoint" });
  return mapMesh(pierced, ([x, y]) => {
    const reach = offset([x, y]);
    const scale = 1 + Math.max(0, 1.5 - 10 * reach) * (reach / Math.hypot(x - 0.2, y - 0.2) - 1);
    return [0.2 + scale * (x - 0.2), 0.2 + scale * (y - 0.2) + Math.max(0, y - 0.35) / 5];
  });
}

/**
 * The DFG benchmark 2D-3 with MINI elements and extrapolated BDF2, started at the peak of the inflow.
 * `step` is the median of nine steps after the first two; `velocity` is the L² norm then, for checking the answer.
 */
export function cylinderStep(n: number): Measurements {
  const mesh = channel(n);
  const W = mixedSpace({ u: functionSpace(mesh, "MINI", 1, { shape: [2] }), p: functionSpace(mesh, "Lagrange", 1) });
  const [state, extrapolated] = [field(W), field(W)];
  const [[u, p], [v, q]] = [split(state), testFunctions(W)];
  const F = form(NAVIER_STOKES, { u, p, v, q, wind: extrapolated.sub("u") });
  const conditions = [dirichlet(W.sub("u"), "left", INFLOW), dirichlet(W.sub("u"), ["bottom", "top", "cut"], 0)];
  const options = { scheme: bdf(2), start: 4, step: 0.01, extrapolated, dirichlet: conditions, solver: condensed() };
  const stepper = timeStepper(F, state, options);
  stepper.advanceTo(4.02);
  return { unknowns: W.dofCount, step: medianTime(9, () => stepper.advance()), velocity: norm(u) };
}
