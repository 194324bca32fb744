import { functionSpace } from "@weakform/assembly";
import {
  createMesh,
  icosahedralSphere,
  makePeriodic,
  perturb,
  refine,
  scramble,
  torus,
  unitCube,
  unitSquare,
} from "@weakform/mesh";
import { describe, expect, test } from "vitest";
import { band, bent, expectContinuous, hybrid, moved, roughBox } from "./support.js";
import { ELEMENTS, spaceOf } from "./table.js";

const periodic = (generator, cell) => scramble(perturb(generator(3, { cell, periodic: true }), 0.1, 1), 1);

/** A hexahedron, a prism on its side, and a tetrahedron on the prism. */
function solidHybrid() {
  const coordinates = [
    0, 0, 0, 1, 0, 0, 0, 1, 0, 1.1, 1, 0, 0, 0, 1, 1, 0, 1.2, 0, 1, 1, 1, 1, 1, 2, 0.5, 0, 2, 0.4, 1, 1.4, 0.5, 2,
  ];
  const cells = [
    { type: "hexahedron", nodes: [0, 1, 2, 3, 4, 5, 6, 7] },
    { type: "prism", nodes: [1, 8, 3, 5, 9, 7] },
    { type: "tetrahedron", nodes: [5, 9, 7, 10] },
  ];
  return scramble(createMesh({ coordinates, geometricDimension: 3, cells }), 3);
}

/** A quarter of a ring, whose ends are joined by a rotation. */
function sector() {
  const polar = ([r, t]) => [(1 + r) * Math.cos((Math.PI * t) / 2), (1 + r) * Math.sin((Math.PI * t) / 2)];
  return scramble(makePeriodic(moved(unitSquare(3), polar), { from: "bottom", map: ([x, y]) => [-y, x] }), 1);
}

/** A flat Möbius strip: a square whose ends are joined by a glide reflection. */
const glidingSquare = () => makePeriodic(unitSquare(4), { from: "left", map: ([x, y]) => [x + 1, 1 - y] });

const SCALAR = ["Lagrange", "Bernstein"];
const PIOLA = ["RT", "N1curl"];
const MESHES = [
  {
    name: "periodic triangles",
    make: () => periodic(unitSquare, "triangle"),
    families: [...SCALAR, ...PIOLA, "Hermite", "Morley", "Argyris", "Bell", "HCT"],
  },
  {
    name: "periodic quadrilaterals",
    make: () => periodic(unitSquare, "quadrilateral"),
    families: [...SCALAR, ...PIOLA, "Serendipity"],
  },
  {
    name: "periodic tetrahedra",
    make: () => periodic(unitCube, "tetrahedron"),
    families: ["Lagrange", "BDM", "N2curl", "Morley"],
  },
  { name: "periodic hexahedra", make: () => periodic(unitCube, "hexahedron"), families: ["N1curl"] },
  { name: "a periodic sector", make: sector, families: ["Lagrange", "RT"] },
  { name: "triangles and quadrilaterals", make: () => scramble(refine(hybrid()), 2), families: [...SCALAR, ...PIOLA] },
  { name: "three kinds of solid", make: () => scramble(refine(solidHybrid()), 2), families: SCALAR },
  { name: "curved triangles", make: () => bent(roughBox("triangle", 2)), families: ["Lagrange", ...PIOLA, "Hermite"] },
  { name: "curved tetrahedra", make: () => bent(roughBox("tetrahedron", 1)), families: ["BDM", "N2curl", "Hermite"] },
  {
    name: "a faceted sphere",
    make: () => scramble(icosahedralSphere(1), 1),
    families: ["Lagrange", ...PIOLA, "BDFM", "CR"],
  },
  {
    name: "a curved sphere",
    make: () => scramble(icosahedralSphere(0, { degree: 2 }), 1),
    families: ["BDM", "N2curl"],
  },
  {
    name: "a torus of quadrilaterals",
    make: () => scramble(torus([5, 4], { cell: "quadrilateral" }), 1),
    families: ["Lagrange", ...PIOLA],
  },
  { name: "a band with a full twist", make: () => scramble(band(2), 1), families: ["RT"] },
  { name: "a Möbius strip", make: () => scramble(band(1), 1), families: ["Lagrange", "N1curl"] },
];

describe.for(MESHES)("on $name", ({ make, families }) => {
  const mesh = make();
  test.for(families)("a random %s field is as continuous as it should be", (family) => {
    const { degree, continuous } = ELEMENTS.findLast(
      (row) => row.family === family && row.cell === mesh.blocks[0].cell.type,
    );
    expectContinuous(spaceOf(mesh, family, degree), continuous);
  });
});

test.for(["RT", "BDM", "BDFM"])("%s is refused on a Möbius strip, in space or flat", (family) => {
  expect(() => functionSpace(band(1), family, 2)).toThrow(/orient/);
  expect(() => functionSpace(glidingSquare(), family, 2)).toThrow(/orient/);
});

test.for(["Hermite", "Argyris", "Bell", "HCT"])(
  "%s is refused where a periodic map turns its derivatives",
  (family) => {
    expect(() => functionSpace(sector(), family)).toThrow(/translation/);
    expect(() => functionSpace(glidingSquare(), family)).toThrow(/translation/);
  },
);

test("Morley is refused where a periodic map mirrors its normals", () => {
  expect(() => functionSpace(glidingSquare(), "Morley")).toThrow(/orient/);
});
