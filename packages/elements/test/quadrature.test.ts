import { finiteElement, quadrature, referenceCell } from "@weakform/elements";
import { expect, test } from "vitest";
import { productIndices } from "../src/cells/lattice.js";
import { simplexFactors } from "../src/cells/topology.js";
import { chunks, range, sum } from "./support.js";

const factorial = (n) => (n < 2 ? 1 : n * factorial(n - 1));

/** The largest relative error over the monomials of a degree, against Dirichlet's formula. */
function worstError(cell, degree, { points, weights }) {
  const { dimension } = referenceCell(cell);
  const powers = Array.from(points, (x) => range(degree + 1).map((k) => x ** k));
  const errors = productIndices(cell, degree).map((index) => {
    const rest = [...index];
    const denominators = simplexFactors(cell).map((size) => factorial(size + sum(rest.splice(0, size))));
    const exact = index.reduce((product, k) => product * factorial(k), 1) / denominators.reduce((a, b) => a * b);
    const computed = sum(
      weights.map((weight, k) =>
        index.reduce((product, power, axis) => product * powers[k * dimension + axis][power], weight),
      ),
    );
    return Math.abs(computed / exact - 1);
  });
  return Math.max(...errors);
}

test.each([
  ["point", "default", 2],
  ["interval", "default", 80],
  ["interval", "lobatto", 60],
  ["triangle", "default", 24],
  ["triangle", "gauss", 8],
  ["tetrahedron", "default", 13],
  ["tetrahedron", "gauss", 6],
  ["quadrilateral", "default", 9],
  ["hexahedron", "default", 5],
  ["hexahedron", "lobatto", 5],
  ["prism", "default", 6],
  ["simplex4", "default", 6],
])("on a %s the %s rules are positive and exact up to degree %i", (cell, scheme, highest) => {
  for (const degree of range(highest + 1)) {
    const rule = quadrature(cell, degree, { scheme });
    expect(worstError(cell, degree, rule)).toBeLessThan(1e-13);
    expect(Math.min(...rule.weights)).toBeGreaterThan(0);
  }
});

test.each([
  ["triangle", [1, 1, 3, 6, 6, 7, 12, 15, 16, 19, 25, 28, 33, 37, 42, 49, 55, 60, 67, 73, 79]],
  ["tetrahedron", [1, 1, 4, 8, 14, 14, 24, 35, 46, 59, 79]],
])("the rules on a %s are small, symmetric and interior", (cell, counts) => {
  counts.forEach((count, degree) => {
    const { points, weights } = quadrature(cell, degree);
    expect(weights.length).toBeLessThanOrEqual(count);
    const barycentric = chunks(points, referenceCell(cell).dimension).map((x) => [1 - sum(x), ...x]);
    expect(Math.min(...barycentric.flat())).toBeGreaterThan(0);
    const listed = (move) =>
      barycentric.map((x, k) => [...move(x), weights[k]].map((value) => value.toFixed(9)).join()).sort();
    expect(listed(([first, ...rest]) => [...rest, first])).toEqual(listed((x) => x));
    expect(listed(([first, second, ...rest]) => [second, first, ...rest])).toEqual(listed((x) => x));
  });
});

test("tensor rules have the Gauss count, and Lobatto rules the Lagrange nodes", () => {
  expect(range(6).map((degree) => quadrature("hexahedron", degree).weights.length)).toEqual([1, 1, 8, 8, 27, 27]);
  const nodes = new Set(finiteElement("Lagrange", "interval", 5).functionals.flatMap(({ points }) => [...points]));
  expect(new Set(quadrature("interval", 9, { scheme: "lobatto" }).points)).toEqual(nodes);
  expect(worstError("interval", 100, quadrature("interval", 200))).toBeLessThan(1e-13);
});

test("the macro rule integrates products of HCT functions exactly, and the plain rule does not", () => {
  const element = finiteElement("HCT", "triangle");
  const energy = ({ points, weights }) =>
    sum(chunks(element.tabulate(points, [2, 0]), 12).map((row, k) => weights[k] * row[9] ** 2));
  expect(worstError("triangle", 6, element.quadrature(6))).toBeLessThan(1e-13);
  expect(energy(element.quadrature(2))).toBeCloseTo(energy(element.quadrature(9)), 11);
  expect(energy(quadrature("triangle", 2))).not.toBeCloseTo(energy(element.quadrature(2)), 2);
});

test("bad requests are refused", () => {
  expect(() => quadrature("triangle", 2.5)).toThrow("a whole number from 0 to 200, but got 2.5");
  expect(() => quadrature("triangel", 2)).toThrow('Did you mean "triangle"?');
  expect(() => quadrature("triangle", 2, { scheme: "gaus" })).toThrow('Did you mean "gauss"?');
  expect(() => quadrature("triangle", 2, { scheme: "lobatto" })).toThrow("but got a triangle");
  expect(() => quadrature("simplex8", 30)).toThrow("the limit is 2000000");
});
