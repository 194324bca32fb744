import {
  defineElement,
  entityTransformation,
  finiteElement,
  moments,
  normalMoments,
  ofNormalDerivative,
  onEntities,
  pointDerivatives,
  pointValues,
  polynomials,
  span,
  sumOfSpaces,
  tangentMoments,
} from "@weakform/elements";
import { expect, test } from "vitest";
import { distance, dot, physicalNormal, place, randomNumbers, range, twoCells, unit } from "./support.js";

const points = Float64Array.of(0.2, 0.3, 0.6, 0.1);
const vertexValues = (cell) => onEntities(cell, 0, (vertex) => pointValues(vertex));
const linear = {
  family: "Mine",
  space: polynomials("triangle", 1),
  functionals: vertexValues("triangle"),
  sobolev: "H1",
};

test("a user's Raviart-Thomas element is the built-in one, under a key of its own", () => {
  const space = sumOfSpaces(
    polynomials("triangle", 0, { vector: true }),
    span("triangle", 1, [(x) => x, () => [1, 0]]),
  );
  const definition = {
    family: "RT",
    space,
    functionals: onEntities("triangle", 1, (edge) => normalMoments(edge, space, 0)),
    sobolev: "Hdiv",
  };
  const elements = [defineElement(definition), defineElement(definition), finiteElement("RT", "triangle", 1)];
  expect(distance(elements[0].tabulate(points), elements[2].tabulate(points))).toBeLessThan(1e-14);
  expect(new Set(elements.map(({ key }) => key)).size).toBe(3);
});

test("a user's element with mean normal derivatives gets a transform that makes it C¹", () => {
  const space = polynomials("triangle", 5);
  const functionals = [
    ...onEntities("triangle", 1, (edge) => ofNormalDerivative(edge, moments(edge, space, 0))),
    ...onEntities("triangle", 0, (vertex) => [2, 0, 1].flatMap((order) => pointDerivatives(vertex, order))),
  ];
  const element = defineElement({ family: "Mine", space, functionals, sobolev: "H2" });
  const sides = twoCells(element, randomNumbers(11));
  const normal = physicalNormal(element.cell, sides[0].geometry, sides[0].facet, [0, 0]);
  const slopes = sides.map(({ f, map }) =>
    dot(
      normal,
      range(2).flatMap((axis) => f(place(map, [0.3]), unit(2, axis))),
    ),
  );
  expect(slopes[0]).toBeCloseTo(slopes[1], 11);
  expect(entityTransformation(element, 1, 0, 1).toRows()).toEqual([[-1]]);
});

test("moments against a lopsided basis are reoriented by a full matrix", () => {
  const monomials = range(4).flatMap((i) => range(4 - i).map((j) => [i, j]));
  const cubics = span(
    "quadrilateral",
    3,
    [...monomials, [3, 1], [1, 3]].map(
      ([i, j]) =>
        ([x, y]) =>
          x ** i * y ** j,
    ),
  );
  const tests = span("interval", 1, [([s]) => s, () => 1]);
  const functionals = [
    ...vertexValues("quadrilateral"),
    ...onEntities("quadrilateral", 1, (edge) => moments(edge, cubics, tests)),
  ];
  const element = defineElement({ family: "Mine", space: cubics, functionals, sobolev: "H1" });
  expect(entityTransformation(element, 1, 0, 1).values.includes(0)).toBe(false);
  for (const seed of range(8)) {
    expect(
      distance(...twoCells(element, randomNumbers(seed * 7919)).map(({ f, map }) => f(place(map, [0.3])))),
    ).toBeLessThan(1e-13);
  }
});

const vectors = polynomials("triangle", 1, { vector: true });
const onEdges = (make) => onEntities("triangle", 1, make);
const [first, second] = linear.functionals;

test.each([
  [{ space: polynomials("triangle", 2) }, "a space of dimension 6, but 3 functionals"],
  [{ functionals: [first, second, second] }, "do not determine a function"],
  [
    { functionals: [first, second, ...onEdges((edge) => pointValues(edge, [[0.3]])).slice(2)] },
    "do not determine a function",
  ],
  [
    { functionals: [first, second, { ...first, entity: [0, 3] }] },
    "Functional 2 of the Mine element is on entity [0,3]",
  ],
  [
    { functionals: [first, second, { ...first, points }] },
    "2 finite weights, one for each point and component, but has 1",
  ],
  [{ functionals: [first, second, onEdges((edge) => pointValues(edge))[0]] }, "could not share the dofs"],
  [{ functionals: onEdges((edge) => pointValues(edge)) }, "is not in H1"],
  [{ sobolev: "H2" }, "is not in H2"],
  [{ sobolev: "H(div)" }, 'Did you mean "Hdiv"?'],
  [{ sobolev: "Hdiv" }, "needs a vector space"],
  [{ space: vectors }, "needs a scalar space"],
  [
    { space: vectors, sobolev: "Hdiv", functionals: onEdges((edge) => tangentMoments(edge, vectors, 1)) },
    "on the normal component alone",
  ],
  [
    {
      space: polynomials("quadrilateral", 1),
      functionals: onEntities("quadrilateral", 0, (vertex) => pointDerivatives(vertex, 1)),
    },
    "only of scalars on an interval, triangle or tetrahedron",
  ],
  [{ constraint: [] }, 'Did you mean "constraints"?'],
])("a bad definition is refused: %#", (change, message) => {
  expect(() => defineElement({ ...linear, ...change })).toThrow(message);
});

test("a lone Cartesian derivative is refused", () => {
  const space = span("triangle", 3, [
    () => 1,
    ([x]) => x,
    ([, y]) => y,
    ([x]) => x * x,
    ([x, y]) => x * y,
    ([x]) => x ** 3,
  ]);
  const functionals = onEntities("triangle", 0, (vertex) => [...pointValues(vertex), pointDerivatives(vertex, 1)[0]]);
  expect(() => defineElement({ family: "Mine", space, functionals, sobolev: "L2" })).toThrow("only some derivatives");
});

test("lopsided points cannot be shared across a reversed edge", () => {
  const functionals = onEntities("quadrilateral", 0, (vertex) => pointValues(vertex)).concat(
    onEntities("quadrilateral", 1, (edge) => pointValues(edge, [[0.3]])),
    onEntities("quadrilateral", 2, (cell) => pointValues(cell)),
  );
  const element = defineElement({ family: "Mine", space: polynomials("quadrilateral", 2), functionals, sobolev: "H1" });
  expect(() => entityTransformation(element, 1, 0, 1)).toThrow("Place their points symmetrically");
});

test("bad spaces and functionals are refused", () => {
  expect(() => span("triangle", 1, [([x, y]) => x * y])).toThrow(
    "Function 0 of the span is not a polynomial of degree 1",
  );
  expect(() => span("triangle", 1, [() => 1, (x) => x])).toThrow("function 1 returned [");
  expect(() => sumOfSpaces(linear.space, vectors)).toThrow("one value size");
  expect(() => onEdges((edge) => pointValues(edge, [[0.5, 0.5]]))).toThrow("1 coordinates of its own");
  expect(() => onEntities("triangle", 0, (vertex) => normalMoments(vertex, vectors, 0))).toThrow("needs a facet");
  expect(() => onEdges((edge) => moments(edge, linear.space, linear.space))).toThrow("but got 1 on a triangle");
});
