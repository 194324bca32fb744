import { projectOut } from "@weakform/linalg/internal";
import type { LinearSolver } from "../api.js";
import type { History } from "./history.js";
import { iterativeSolver } from "./iterative-solver.js";
import type { Iteration, IterativeOptions, KrylovSystem } from "./method.js";

/**
 * Conjugate gradients, for a symmetric positive definite matrix and preconditioner.
 *
 * @example
 * ```ts
 * import { amg, cg, dirichlet, evaluate, field, form, functionSpace, solve, testFunction, unitSquare } from "weakform";
 *
 * const V = functionSpace(unitSquare(8), "Lagrange", 2);
 * const u = field(V);
 * const F = form("inner(grad(u), grad(v))*dx - v*dx", { u, v: testFunction(V) });
 * solve(F, u, { dirichlet: [dirichlet(V, "boundary", 0)], solver: cg({ preconditioner: amg() }) });
 * console.log(evaluate(u, [0.5, 0.5])[0].toFixed(4)); // → 0.0737
 * ```
 */
export function cg(options: IterativeOptions = {}): LinearSolver {
  return iterativeSolver({ id: "cg", name: "CG", needsSymmetry: true, prepare }, options);
}

function prepare({ matrix, preconditioner, vectors, leftNullSpace }: KrylovSystem): Iteration {
  const [direction, image] = ["direction", "image"].map((name) => vectors.vector(name));
  // Only the flexible variant needs the last image beside the preconditioned residual.
  const z = preconditioner.isVariable ? vectors.vector("z") : image;
  return (x, r, history) => {
    const lanczos = history.iterations === 0 && !preconditioner.isVariable ? history.lanczos : undefined;
    let previous = 0;
    let step = 0;
    do {
      // Rounding adds a part outside the range, on which a singular system's preconditioner is not definite.
      projectOut(leftNullSpace, r.view);
      preconditioner.apply(r.view, z.view);
      const energy = vectors.dot(r, z);
      checkPositive(history, energy, "preconditioner", "gmres()");
      if (previous === 0) {
        vectors.scale(direction, 1, z);
      } else {
        const ratio = (preconditioner.isVariable ? -step * vectors.dot(image, z) : energy) / previous;
        vectors.combine(direction, 1, z, ratio, direction);
        lanczos?.ratios.push(ratio);
      }
      matrix.apply(direction.view, image.view);
      const curvature = vectors.dot(direction, image);
      checkPositive(
        history,
        curvature,
        "matrix",
        "minres(), gmres() or direct(); if it is singular, give its nullSpace",
      );
      step = energy / curvature;
      lanczos?.steps.push(step);
      vectors.add(x, step, direction);
      previous = energy;
    } while (!history.record(vectors.addAndNorm(r, -step, image)));
  };
}

function checkPositive(history: History, value: number, culprit: string, remedy: string): void {
  history.checkFinite(value);
  if (value <= 0) history.fail("indefinite", `the ${culprit} is not positive definite. Use ${remedy}`);
}
