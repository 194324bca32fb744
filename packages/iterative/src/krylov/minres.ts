import type { LinearSolver } from "../api.js";
import type { History } from "./history.js";
import { iterativeSolver } from "./iterative-solver.js";
import type { Iteration, IterativeOptions, KrylovSystem } from "./method.js";
import type { Vector } from "./workspace.js";

/** MINRES, for a symmetric matrix that may be indefinite, with a symmetric positive definite preconditioner. */
export function minres(options: IterativeOptions = {}): LinearSolver {
  return iterativeSolver({ id: "minres", name: "MINRES", needsSymmetry: true, prepare }, options);
}

function prepare({ matrix, preconditioner, vectors }: KrylovSystem): Iteration {
  const preconditionedNorm = (v: Vector, z: Vector, history: History): number => {
    preconditioner.apply(v.view, z.view);
    const energy = vectors.dot(v, z);
    history.checkFinite(energy);
    if (energy < 0) history.fail("indefinite", "the preconditioner is not positive definite. Use gmres()");
    return Math.sqrt(energy);
  };
  return (x, r, history) => {
    const names = ["v", "lastV", "z", "nextZ", "direction", "lastDirection"];
    let [v, lastV, z, nextZ, direction, lastDirection] = names.map((name) => vectors.vector(name));
    for (const vector of [lastV, direction, lastDirection]) vector.view.fill(0);
    v.view.set(r.view);
    let beta = preconditionedNorm(v, z, history);
    let remainder = beta;
    let [cosine, lastCosine, sine, lastSine] = [1, 1, 0, 0];
    while (beta > 0) {
      // One Lanczos step, which leaves the next vector in place of the last.
      vectors.scale(v, 1 / beta, v);
      vectors.scale(z, 1 / beta, z);
      matrix.apply(z.view, nextZ.view);
      vectors.combine(lastV, 1, nextZ, -beta, lastV);
      const alpha = vectors.dot(z, lastV);
      vectors.add(lastV, -alpha, v);
      const nextBeta = preconditionedNorm(lastV, nextZ, history);

      // The new column of the tridiagonal matrix, after the two latest rotations and a new one.
      const [farAbove, above] = [lastSine * beta, sine * alpha + lastCosine * cosine * beta];
      const unrotated = cosine * alpha - lastCosine * sine * beta;
      const pivot = Math.hypot(unrotated, nextBeta);
      if (pivot === 0) history.fail("breakdown", "the matrix is singular. Give its nullSpace");
      [lastCosine, lastSine, cosine, sine] = [cosine, sine, unrotated / pivot, nextBeta / pivot];

      vectors.combine(lastDirection, 1 / pivot, z, -farAbove / pivot, lastDirection);
      vectors.add(lastDirection, -above / pivot, direction);
      vectors.add(x, cosine * remainder, lastDirection);
      vectors.combine(r, sine ** 2, r, (-cosine * remainder) / pivot, lastV);
      if (history.record(vectors.norm(r))) return;
      remainder *= -sine;
      beta = nextBeta;
      [v, lastV, z, nextZ, direction, lastDirection] = [lastV, v, nextZ, z, lastDirection, direction];
    }
  };
}
