import { interpolate } from "@weakform/assembly";
import { globalNumbers } from "@weakform/assembly/internal";
import { expression } from "@weakform/forms";

/** A condition of linear equations, each a list of [number, weight] and a value. Every rank gives them all. */
export function links(V, equations) {
  const emit = (sink) => {
    for (const [terms, value] of equations) {
      sink.link({ dofs: terms.map(([dof]) => dof), weights: terms.map(([, weight]) => weight), value });
    }
  };
  return { part: { whole: V }, value: expression("0"), emit };
}

/** The numbers, on whichever rank, of the unknowns of a scalar space on a grid at the points (x, k / n). */
export function column(V, x, n) {
  const [xs, ys] = ["x[0]", "x[1]"].map((text) => interpolate(V, text).values);
  const found = new Array(n + 1).fill(-1);
  for (const [dof, number] of globalNumbers(V).entries()) {
    if (Math.abs(xs[dof] - x) < 1e-9) found[Math.round(ys[dof] * n)] = number;
  }
  return V.mesh.ranks.max(found);
}

/** u(1, y) = u(0, y) + jump, on a grid with n + 1 nodes along each side. */
export function joinedSides(V, n, jump = 0) {
  const [left, right] = [0, 1].map((x) => column(V, x, n));
  return links(
    V,
    left.map((dof, k) => [
      [
        [right[k], 1],
        [dof, -1],
      ],
      jump,
    ]),
  );
}
