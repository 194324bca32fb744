import { randomVector } from "@weakform/linalg/internal";
import type { LinearSolver } from "../api.js";
import { iterativeSolver } from "./iterative-solver.js";
import type { Iteration, IterativeOptions, KrylovSystem } from "./method.js";

const MOST_BREAKDOWNS = 5;

/** BiCGStab for any regular matrix, preconditioned from the right: two products an iteration, and little memory. */
export function bicgstab(options: IterativeOptions = {}): LinearSolver {
  return iterativeSolver({ id: "bicgstab", name: "BiCGStab", prepare }, options);
}

function prepare({ matrix, preconditioner, vectors }: KrylovSystem): Iteration {
  const names = ["shadow", "direction", "image", "z", "secondImage"];
  const [shadow, direction, image, z, secondImage] = names.map((name) => vectors.vector(name));

  /** Says whether it ended without a breakdown. */
  const iterate = (...[x, r, history]: Parameters<Iteration>): boolean => {
    const shadowNorm = vectors.norm(shadow);
    direction.view.set(r.view);
    let overlap = vectors.inner(shadow, r);
    for (;;) {
      preconditioner.apply(direction.view, z.view);
      matrix.apply(z.view, image.view);
      const projection = vectors.inner(shadow, image);
      history.checkFinite(projection);
      if (Math.abs(projection) <= Number.EPSILON * shadowNorm * vectors.norm(image)) return false;
      const alpha = overlap / projection;
      vectors.add(x, alpha, z);
      const halfway = vectors.addAndNorm(r, -alpha, image);
      if (halfway <= history.target * history.reference) return history.record(halfway);

      preconditioner.apply(r.view, z.view);
      matrix.apply(z.view, secondImage.view);
      const imageNorm = vectors.norm(secondImage);
      if (imageNorm === 0) return false;
      // A step that minimises the residual is tiny for nearly skew matrices, and spoils the next coefficients.
      // Sleijpen and van der Vorst lengthen it.
      const cosine = vectors.inner(secondImage, r) / (imageNorm * halfway);
      const omega = ((cosine < 0 ? -1 : 1) * Math.max(Math.abs(cosine), 0.7) * halfway) / imageNorm;
      vectors.add(x, omega, z);
      const residual = vectors.addAndNorm(r, -omega, secondImage);
      if (history.record(residual)) return true;

      const nextOverlap = vectors.inner(shadow, r);
      if (Math.abs(nextOverlap) <= Number.EPSILON * shadowNorm * residual) return false;
      vectors.add(direction, -omega, image);
      vectors.combine(direction, 1, r, (nextOverlap / overlap) * (alpha / omega), direction);
      overlap = nextOverlap;
    }
  };

  return (x, r, history) => {
    shadow.view.set(r.view);
    for (let fruitless = 0, before = history.iterations; !iterate(x, r, history); before = history.iterations) {
      fruitless = history.iterations > before ? 0 : fruitless + 1;
      if (fruitless === MOST_BREAKDOWNS) {
        history.fail(
          "breakdown",
          "its recurrence broke down. Use gmres(); if the matrix is singular, give its nullSpace",
        );
      }
      shadow.view.set(randomVector(shadow.length, history.iterations + fruitless));
    }
  };
}
