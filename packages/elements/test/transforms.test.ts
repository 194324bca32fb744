import { finiteElement, lattice, referenceCell, traceConstraints } from "@weakform/elements";
import { DenseMatrix } from "@weakform/linalg";
import fc from "fast-check";
import { expect, test } from "vitest";
import {
  applyFunctional,
  cellGeometry,
  chunks,
  distance,
  dot,
  physicalFunction,
  physicalNormal,
  place,
  randomNumbers,
  range,
  transformMatrix,
  unit,
} from "./support.js";

const triangle = referenceCell("triangle");
const corners = [
  [0, 0],
  [1.5, 0.5],
  [0.8, 1.2],
];
const skewed = cellGeometry(triangle, corners, [1, 1, 1]);

/** The matrix V = Mᵀ of Kirby, "A general approach to transforming finite elements", with its signs corrected. */
function kirbyMatrix(family) {
  const jacobian = skewed.jacobianAt([0, 0]);
  const [[a, b], [c, d]] = jacobian.toRows();
  const blocks = [
    [[1]],
    [
      [a, c],
      [b, d],
    ],
    [
      [a * a, 2 * a * c, c * c],
      [a * b, a * d + b * c, c * d],
      [b * b, 2 * b * d, d * d],
    ],
  ];
  const perVertex = { Morley: 1, Hermite: 3, Argyris: 6, Bell: 6 }[family];
  const size = 3 * perVertex + (family === "Hermite" ? 1 : 3);
  const matrix = DenseMatrix.identity(size);
  for (const vertex of range(3)) {
    [0, 1, 3].forEach((offset, order) => {
      const start = vertex * perVertex + offset;
      if (offset < perVertex) for (const [i, row] of blocks[order].entries()) matrix.row(start + i).set(row, start);
    });
  }
  if (family === "Hermite") return matrix;
  triangle.entities[1].forEach(([from, to], edge) => {
    const along = (points) => points[to].map((x, k) => x - points[from][k]);
    const [length, referenceLength] = [corners, triangle.vertices].map((points) => Math.hypot(...along(points)));
    const t = along(corners).map((x) => x / length);
    const [tx, ty] = along(triangle.vertices).map((x) => x / referenceLength);
    const image = jacobian.apply([ty, -tx]);
    const [betaNormal, betaTangent] = [dot([t[1], -t[0]], image), dot(t, image)];
    expect(
      distance(
        [betaNormal, betaTangent],
        [
          [2, -0.3],
          [0.9707253434, 1.2480754415],
          [0.8854377448, -1.1384199577],
        ][edge],
      ),
    ).toBeLessThan(1e-9);
    // Bell's constraint is here the mean against 3 L₄, where the paper integrates against L₄.
    const [value, slope, curvature] = {
      Morley: [1 / length, 0, 0],
      Argyris: [15 / 8 / length, -7 / 16, length / 32],
      Bell: [1 / 21, -length / 42, length ** 2 / 252].map((x) => (3 * x) / length),
    }[family];
    const row = matrix.row(3 * perVertex + edge);
    row[3 * perVertex + edge] = betaNormal;
    for (const [vertex, sign] of [
      [from, -1],
      [to, 1],
    ]) {
      const hessian = [t[0] ** 2, 2 * t[0] * t[1], t[1] ** 2].map((x) => sign * curvature * x);
      const entries = [sign * value, slope * t[0], slope * t[1], ...hessian].slice(0, perVertex);
      row.set(
        entries.map((x) => x * betaTangent),
        vertex * perVertex,
      );
    }
  });
  return matrix;
}

test.each([
  ["Hermite", 16],
  ["Morley", 12],
  ["Argyris", 81],
  ["Bell", 78],
])("the %s transform is Kirby's, with %i non-zeros", (family, nonZeros) => {
  const element = finiteElement(family, "triangle");
  const expected = kirbyMatrix(family)
    .transpose()
    .values.subarray(0, element.dofCount * element.basisCount);
  expect(distance(transformMatrix(element, skewed).values, expected)).toBeLessThan(1e-12);
  expect([...element.transform.pattern]).toEqual([...expected].map((x) => (x === 0 ? 0 : 1)));
  expect(element.transform.pattern.filter(Boolean).length).toBe(nonZeros);
});

const transformed = [
  ["Hermite", "interval"],
  ["Hermite", "triangle", 4],
  ["Hermite", "tetrahedron"],
  ["Morley", "triangle"],
  ["Morley", "tetrahedron"],
  ["Argyris", "triangle"],
  ["Argyris", "triangle", 7],
  ["Bell", "triangle"],
  ["HCT", "triangle"],
];

function expectDuality(element, geometry, random) {
  const dofs = range(element.dofCount).map(random);
  const f = physicalFunction(element, geometry, dofs);
  const applied = element
    .physicalFunctionals(geometry)
    .map((functional) => applyFunctional(functional, element.cell.dimension, f));
  expect(distance(applied, dofs)).toBeLessThan(1e-9);
}

test.each(transformed)("%s on a %s is dual to its physical functionals, in any units", (...name) => {
  const element = finiteElement(...name);
  const { cell } = element;
  const check = (seed, order) => {
    const random = randomNumbers(seed);
    const nodes = order.map((x) => x.map((value) => value + random() / 5));
    const sizes = nodes.map(() => 1 + random() / 2);
    const inUnits = (scale) =>
      cellGeometry(
        cell,
        nodes.map((x) => x.map((value) => scale * value)),
        sizes.map((size) => scale * size),
      );
    const { values } = transformMatrix(element, inUnits(1));
    expect(values.every((value, k) => value === 0 || element.transform.pattern[k] === 1)).toBe(true);
    for (const scale of [1e-9, 1e6]) {
      expect(distance(transformMatrix(element, inUnits(scale)).values, values)).toBeLessThan(1e-11);
      expectDuality(element, inUnits(scale), random);
    }
  };
  fc.assert(fc.property(fc.integer(), fc.shuffledSubarray(cell.vertices, { minLength: cell.vertices.length }), check), {
    numRuns: 6,
  });
});

test("a cell that is turned by a right angle needs pivoting", () => {
  const turned = cellGeometry(
    triangle,
    [
      [0, 0],
      [0, 1],
      [-1, 0],
    ],
    [1, 1, 1],
  );
  expectDuality(finiteElement("Argyris", "triangle"), turned, randomNumbers(1));
});

test("only Hermite holds on curved cells, and its constraints follow the curve", () => {
  expect(transformed.filter((name) => finiteElement(...name).transform.validOnCurvedCells)).toEqual(
    transformed.slice(0, 3),
  );
  const element = finiteElement("Hermite", "triangle");
  const nodes = chunks(lattice("triangle", 2), 2).map(([x, y]) => [x + 0.3 * y * y, y + 0.4 * x * (1 - x)]);
  const curved = cellGeometry(triangle, nodes, [1, 2, 3], 2);
  expectDuality(element, curved, randomNumbers(1));
  const slopes = traceConstraints(element, 2, curved).filter(({ dofs }) => dofs.length === 2);
  expect(
    distance(
      slopes.flatMap(({ weights }) => weights),
      [1, 0.4, 1, -0.4],
    ),
  ).toBeLessThan(1e-14);
});

test("Bell's normal derivative is cubic along the edges of a physical cell", () => {
  const f = physicalFunction(finiteElement("Bell", "triangle"), skewed, range(18).map(randomNumbers(5)));
  for (const edge of range(3)) {
    const normal = physicalNormal(triangle, skewed, edge, [0, 0]);
    const slopes = range(5).map((k) =>
      dot(
        normal,
        range(2).flatMap((axis) => f(place(triangle.entityMap(1, edge), [k / 4]), unit(2, axis))),
      ),
    );
    expect(dot(slopes, [1, -4, 6, -4, 1])).toBeCloseTo(0, 11);
  }
});

test("on a side y = 0 the constraints are single dofs", () => {
  const geometry = cellGeometry(
    triangle,
    [
      [0, 0],
      [2, 0],
      [0.7, 1],
    ],
    [1, 2, 3],
  );
  const fixed = (family, clamped, degree) =>
    traceConstraints(finiteElement(family, "triangle", degree), 2, geometry, { clamped })
      .map(({ dofs }) => dofs.join("+"))
      .join(" ");
  expect(fixed("Argyris", false)).toBe("0 1 3 6 7 9");
  expect(fixed("Argyris", true)).toBe("0 1 2 3 4 6 7 8 9 10 20");
  expect(fixed("Morley", false)).toBe("0 1");
  expect(fixed("Morley", true)).toBe("0 1 5");
  expect(fixed("CR", false)).toBe("2");
  expect(fixed("DG", false, 2)).toBe("");
  for (const family of ["Lagrange", "Hermite", "DG"]) expect(() => fixed(family, true, 3)).toThrow("cannot be clamped");
});

test("unfit geometries are refused", () => {
  const element = finiteElement("Argyris", "triangle");
  const flat = cellGeometry(
    triangle,
    [
      [0, 0],
      [1, 1],
      [3, 3],
    ],
    [1, 1, 1],
  );
  expect(() => transformMatrix(element, flat)).toThrow("it is degenerate");
  expect(() => transformMatrix(element, { ...skewed, vertices: range(9) })).toThrow(
    "2 coordinates a vertex, but got 3",
  );
  expect(() => transformMatrix(element, { ...skewed, vertexSizes: [1, 0, 1] })).toThrow("vertex 1 has 0");
  expect(() => traceConstraints(element, 0, undefined)).toThrow("needs the cell's geometry");
  expect(() => traceConstraints(element, 3, skewed)).toThrow("A triangle has no entity 3 of dimension 1");
});
