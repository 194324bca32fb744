import { enrich, finiteElement, traceConstraints } from "@weakform/elements";
import { DenseMatrix, nullSpace } from "@weakform/linalg";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { checkConformity } from "../src/definition/conformity.js";
import {
  applyFunctional,
  combine,
  distance,
  dot,
  insidePoints,
  physicalFunction,
  physicalNormal,
  place,
  randomNumbers,
  range,
  sum,
  trace,
  twoCells,
  unit,
} from "./support.js";

const simplices = ["triangle", "tetrahedron"];
const boxes = ["quadrilateral", "hexahedron"];
const allCells = ["interval", ...simplices, ...boxes, "prism"];

// Family, cells, degrees, how far the complete polynomials fall short of the degree, and variant.
const table = [
  ["Lagrange", allCells, [1, 2, 4], 0],
  ["Lagrange", allCells, [3], 0, "equispaced"],
  ["Lagrange", ["simplex4"], [1, 3], 0],
  ["Lagrange", ["interval", "triangle", "quadrilateral"], [15], 0],
  ["DG", [...allCells, "simplex4"], [0, 1, 3], 0],
  ["DG", allCells, [0, 2], 0, "orthonormal"],
  ["Bernstein", allCells, [1, 2, 4], 0],
  ["Serendipity", ["interval", ...boxes], [1, 2, 3, 5], 0],
  ["Bubble", allCells, [4], Number.POSITIVE_INFINITY],
  ["Hermite", simplices, [3, 4], 0, "bernstein"],
  ["CR", simplices, [1], 0],
  ["MINI", simplices, [1], 0],
  ["Real", ["triangle", "hexahedron"], [0], 0],
  ["RT", [...simplices, ...boxes], [1, 2, 3], 1],
  ["N1curl", [...simplices, ...boxes], [1, 2, 3], 1],
  ["BDM", simplices, [1, 2, 3], 0],
  ["BDFM", simplices, [1, 2, 3], 1],
  ["N2curl", simplices, [1, 2, 3], 0],
  ["Hermite", ["interval", ...simplices], [3, 5], 0],
  ["Morley", simplices, [2], 0],
  ["Argyris", ["triangle"], [5, 6, 8], 0],
  ["Bell", ["triangle"], [5], 1],
  ["HCT", ["triangle"], [3], 0],
];

const cases = table.flatMap(([family, cells, degrees, deficit, variant]) =>
  cells.flatMap((cell) =>
    degrees.map((degree) => [finiteElement(family, cell, degree, { variant }), degree - deficit]),
  ),
);
cases.push([enrich(finiteElement("P", "triangle", 2), finiteElement("B", "triangle", 3)), 2]);
cases.push([enrich(finiteElement("CR", "tetrahedron"), finiteElement("B", "tetrahedron")), 1]);

const withSeeds = (numRuns, check) =>
  fc.assert(
    fc.property(fc.noShrink(fc.integer()), (seed) => check(randomNumbers(seed))),
    { numRuns },
  );
const testIf = (applies) => (applies ? test : () => {});
const functionalsOn = (element, geometry) => element.physicalFunctionals?.(geometry) ?? element.functionals;

describe.each(cases.map(([element, complete]) => [element.key, element, complete]))("%s", (_, element, complete) => {
  const { cell, dofCount, valueSize, sobolev } = element;
  const { dimension } = cell;
  const facetPoints = (facet) => insidePoints(cell.entityType(dimension - 1, facet));

  test("its basis is dual to its functionals, which are listed by entity", () => {
    const coefficients = range(dofCount).map(randomNumbers(dofCount));
    const f = (x, derivative) => combine(element, coefficients, x, derivative);
    const known = new Map();
    const remembered = (...at) => known.get(`${at}`) ?? known.set(`${at}`, f(...at)).get(`${at}`);
    expect(
      distance(
        element.functionals.map((l) => applyFunctional(l, dimension, remembered)),
        coefficients,
      ),
    ).toBeLessThan(1e-11);
    expect(element.entityDofs.flat(2)).toEqual(range(dofCount));
    const misplaced = element.functionals.filter(({ entity, points }, dof) => {
      const own = element.entityDofs[entity[0]][entity[1]];
      return !own.includes(dof) || points !== element.functionals[own[0]].points;
    });
    expect(misplaced).toEqual([]);
    expect(() => checkConformity(element)).not.toThrow();
  });

  testIf(complete >= 0)("it reproduces polynomials and their derivatives", () => {
    const random = randomNumbers(7);
    const slopes = range(valueSize).map(() => range(dimension).map(() => random() / 3));
    const exact = (x, derivative) =>
      slopes.map((slope) => {
        const order = sum(derivative);
        const falling = range(order).reduce((product, k) => product * (complete - k), 1);
        return (
          derivative.reduce((product, times, k) => product * slope[k] ** times, falling) *
          (1 + dot(slope, x)) ** (complete - order)
        );
      });
    const dofs = element.functionals.map((functional) => applyFunctional(functional, dimension, exact));
    const first = unit(dimension, 0);
    const last = unit(dimension, dimension - 1);
    for (const [a, b] of [
      [0, 0],
      [1, 0],
      [0, 1],
      [1, 1],
      [1, 2],
    ]) {
      const derivative = first.map((x, k) => a * x + b * last[k]);
      for (const x of [...insidePoints(cell.type), cell.vertices[dimension]]) {
        const roundOff = 1e-13 * (4 + element.polynomialDegree ** 2) ** (a + b);
        expect(distance(combine(element, dofs, x, derivative), exact(x, derivative))).toBeLessThan(10 * roundOff);
      }
    }
  });

  testIf(sobolev !== "L2")("it is continuous between two scrambled, distorted cells", () => {
    withSeeds(cell.isSimplex ? 4 : 10, (random) => {
      const sides = twoCells(element, random);
      for (const own of facetPoints(sides[0].facet).slice(0, 2)) {
        const points = sides.map(({ map }) => place(map, own));
        expect(distance(...sides.map(({ geometry }, k) => geometry.position(points[k])))).toBeLessThan(1e-14);
        const normal = physicalNormal(cell, sides[0].geometry, sides[0].facet, points[0]);
        expect(distance(...sides.map(({ f }, k) => trace(element, f, points[k], normal)))).toBeLessThan(1e-10);
      }
    });
  });

  testIf(element.transform || element.family === "CR")("neighbours agree on the physical dofs that they share", () => {
    withSeeds(4, (random) => {
      const [left, right] = twoCells(element, random).map(({ geometry, facet, f }) => {
        const corners = cell.entities[dimension - 1][facet];
        return functionalsOn(element, geometry)
          .filter(({ entity }) => cell.entities[entity[0]][entity[1]].every((vertex) => corners.includes(vertex)))
          .map((functional) => applyFunctional(functional, dimension, f));
      });
      expect(distance(left, right)).toBeLessThan(1e-9);
    });
  });

  testIf(sobolev !== "L2" && dofCount <= 45 && element.family !== "Bubble")(
    "its constraints fix the trace on a slanted facet, and no more",
    () => {
      for (const clamped of sobolev === "H2" ? [false, true] : [false]) {
        const [{ geometry, facet, map }] = twoCells(element, randomNumbers(dofCount));
        const constraints = traceConstraints(element, facet, geometry, { clamped }).map(({ dofs, weights }) =>
          range(dofCount).map((dof) => weights[dofs.indexOf(dof)] ?? 0),
        );
        const random = randomNumbers(3);
        const points = range(constraints.length + 2).map(() =>
          place(
            map,
            map.axes.map(() => (1 + random()) / 2 / (cell.isSimplex ? dimension - 1 : 1)),
          ),
        );
        const kept = { cell, sobolev: sobolev === "H2" && !clamped ? "H1" : sobolev };
        const normals = points.map((x) => physicalNormal(cell, geometry, facet, x));
        const tracesOf = (dofs) => {
          const f = physicalFunction(element, geometry, dofs);
          return points.flatMap((x, k) => trace(kept, f, x, normals[k]));
        };
        const traces = DenseMatrix.fromRows(range(dofCount).map((dof) => tracesOf(unit(dofCount, dof)))).transpose();
        const free = nullSpace(DenseMatrix.fromRows(constraints));
        expect(free.columnCount).toBe(dofCount - constraints.length);
        expect(nullSpace(traces, 1e-12).columnCount).toBe(free.columnCount);
        expect(Math.max(0, ...traces.multiply(free).values.map(Math.abs))).toBeLessThan(1e-11);
      }
    },
  );
});
