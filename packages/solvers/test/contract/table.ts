import { functionSpace } from "@weakform/assembly";
import {
  defineElement,
  enrich,
  finiteElement,
  moments,
  normalMoments,
  ofNormalDerivative,
  onEntities,
  pointDerivatives,
  pointValues,
  polynomials,
  span,
} from "@weakform/elements";

const quadratics = polynomials("triangle", 2);
const cubics = polynomials("triangle", 3);
const lowestFluxes = span("triangle", 1, [() => [1, 0], () => [0, 1], ([x, y]) => [x, y]]);

/** Elements that the library has never heard of. */
const OWN_ELEMENTS = {
  "own RT": defineElement({
    family: "own RT",
    space: lowestFluxes,
    functionals: onEntities("triangle", 1, (edge) => normalMoments(edge, lowestFluxes, 0)),
    sobolev: "Hdiv",
  }),
  "own Morley": defineElement({
    family: "own Morley",
    space: quadratics,
    functionals: [
      ...onEntities("triangle", 0, (vertex) => pointValues(vertex)),
      ...onEntities("triangle", 1, (edge) => ofNormalDerivative(edge, moments(edge, quadratics, 0))),
    ],
    sobolev: "L2",
  }),
  "own Hermite": defineElement({
    family: "own Hermite",
    space: cubics,
    functionals: [
      ...onEntities("triangle", 2, (cell) => moments(cell, cubics, 0)),
      ...onEntities("triangle", 0, (vertex) => [...pointDerivatives(vertex, 1), ...pointValues(vertex)]),
    ],
    sobolev: "H1",
  }),
  "P2 + bubble": enrich(finiteElement("Lagrange", "triangle", 2), finiteElement("Bubble", "triangle", 3)),
};

/** The space of a built-in family, or of one of the elements above. */
export function spaceOf(mesh, family, degree, options = {}) {
  const own = OWN_ELEMENTS[family];
  return own ? functionSpace(mesh, own, options) : functionSpace(mesh, family, degree, options);
}

const EVERY_CELL = {
  interval: [4],
  triangle: [1, 4],
  quadrilateral: [1, 3],
  tetrahedron: [1, 4],
  hexahedron: [3],
  prism: [3],
};
const VECTOR_CELLS = { triangle: [1, 3], quadrilateral: [1, 3], tetrahedron: [1, 3], hexahedron: [1, 2] };
const VECTOR_SIMPLICES = { triangle: [1, 3], tetrahedron: [1, 2] };

/**
 * `continuous` lists what must not jump across a facet. A space holds all polynomials of its degree less `deficit`,
 * but on the `affineOnly` cells only if their maps are affine.
 */
const FAMILIES = [
  { family: "Lagrange", continuous: ["value"], cells: EVERY_CELL },
  {
    family: "Bernstein",
    continuous: ["value"],
    cells: { interval: [3], triangle: [4], quadrilateral: [3], tetrahedron: [4], hexahedron: [3], prism: [3] },
  },
  {
    family: "DG",
    continuous: [],
    cells: { interval: [2], triangle: [0, 2], quadrilateral: [1], tetrahedron: [1], hexahedron: [0], prism: [1] },
  },
  {
    family: "Serendipity",
    continuous: ["value"],
    cells: { interval: [3], quadrilateral: [2, 4], hexahedron: [3] },
    affineOnly: ["quadrilateral", "hexahedron"],
  },
  { family: "MINI", continuous: ["value"], cells: { triangle: [1], tetrahedron: [1] } },
  { family: "P2 + bubble", continuous: ["value"], cells: { triangle: [2] } },
  { family: "CR", continuous: ["mean"], cells: { triangle: [1], tetrahedron: [1] } },
  { family: "RT", continuous: ["normal"], cells: VECTOR_CELLS, deficit: 1, affineOnly: ["hexahedron"] },
  { family: "own RT", continuous: ["normal"], cells: { triangle: [1] }, deficit: 1 },
  { family: "BDM", continuous: ["normal"], cells: VECTOR_SIMPLICES },
  { family: "BDFM", continuous: ["normal"], cells: { triangle: [2], tetrahedron: [2] }, deficit: 1 },
  { family: "N1curl", continuous: ["tangential"], cells: VECTOR_CELLS, deficit: 1 },
  { family: "N2curl", continuous: ["tangential"], cells: VECTOR_SIMPLICES },
  { family: "Hermite", continuous: ["value", "gradient"], cells: { interval: [3] } },
  { family: "Hermite", continuous: ["value"], cells: { triangle: [3, 4], tetrahedron: [3] } },
  { family: "own Hermite", continuous: ["value"], cells: { triangle: [3] } },
  { family: "Morley", continuous: ["mean gradient"], cells: { triangle: [2], tetrahedron: [2] } },
  { family: "own Morley", continuous: ["mean gradient"], cells: { triangle: [2] } },
  { family: "Argyris", continuous: ["value", "gradient"], cells: { triangle: [5, 6] } },
  { family: "Bell", continuous: ["value", "gradient"], cells: { triangle: [5] }, deficit: 1 },
  { family: "HCT", continuous: ["value", "gradient"], cells: { triangle: [3] } },
];

/** One row for each family, cell and degree. */
export const ELEMENTS = FAMILIES.flatMap(({ family, continuous, cells, deficit = 0, affineOnly = [] }) =>
  Object.entries(cells).flatMap(([cell, degrees]) =>
    degrees.map((degree) => ({
      family,
      cell,
      degree,
      continuous,
      completeDegree: degree - deficit,
      needsAffine: affineOnly.includes(cell),
    })),
  ),
);
