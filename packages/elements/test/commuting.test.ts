import { finiteElement } from "@weakform/elements";
import { expect, test } from "vitest";
import { applyFunctional, combine, distance, dot, insidePoints, range, sum, unit } from "./support.js";

const waves = [
  [0.7, -0.4, 0.5],
  [0.3, 0.8, -0.6],
  [-0.5, 0.2, 0.9],
];

/** A smooth field that no element holds, or one of its first derivatives. */
const smooth = (valueSize) => (x, derivative) =>
  waves
    .slice(0, valueSize)
    .map((k) => (sum(derivative) === 0 ? Math.sin(1 + dot(x, k)) : dot(derivative, k) * Math.cos(1 + dot(x, k))));

// Each operator takes the slopes by [direction][component].
const operators = {
  grad: (d) => d.map(([slope]) => slope),
  div: (d) => [sum(d.map((slopes, axis) => slopes[axis]))],
  curl: (d) => (d.length === 2 ? [d[0][1] - d[1][0]] : [d[1][2] - d[2][1], d[2][0] - d[0][2], d[0][1] - d[1][0]]),
};

const cases = [];
for (const cell of ["triangle", "tetrahedron", "quadrilateral", "hexahedron"]) {
  const isSimplex = cell.startsWith("t");
  cases.push(["grad", cell, "Lagrange", 1, "N1curl", 1]);
  for (const k of [1, 2, 3]) {
    for (const family of isSimplex ? ["RT", "BDM", "BDFM"] : ["RT"]) cases.push(["div", cell, family, k, "DG", k - 1]);
    const next = cell.endsWith("hedron") ? ["RT", k] : ["DG", k - 1];
    cases.push(["curl", cell, "N1curl", k, ...next]);
    if (isSimplex && (cell === "triangle" || k > 1))
      cases.push(["curl", cell, "N2curl", k, cell === "triangle" ? "DG" : "BDM", k - 1]);
  }
}

test.each(cases)(
  "%s commutes with interpolation on a %s, from %s %i to %s %i",
  (name, cell, family, degree, next, nextDegree) => {
    const source = finiteElement(family, cell, degree);
    const target = finiteElement(next, cell, nextDegree, next === "DG" ? { variant: "orthonormal" } : {});
    const { dimension } = source.cell;
    const interpolant = (element, f) => {
      const dofs = element.functionals.map((functional) => applyFunctional(functional, dimension, f));
      return (x, derivative) => combine(element, dofs, x, derivative);
    };
    const operate = (f) => (x) => operators[name](range(dimension).map((axis) => f(x, unit(dimension, axis))));
    const field = smooth(source.valueSize);
    const first = operate(interpolant(source, field));
    const second = interpolant(target, operate(field));
    for (const x of insidePoints(cell)) expect(distance(first(x), second(x))).toBeLessThan(1e-7);
  },
);
