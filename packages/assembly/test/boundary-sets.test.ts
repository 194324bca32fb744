import { ball, createMesh, type Mesh, type RegionSelector, scramble, unitCube, unitSquare } from "@weakform/mesh";
import fc from "fast-check";
import { expect, test, vi } from "vitest";
import { boundarySets, entitiesOf, oneSidedSets } from "../src/paging/entity-set.js";

/** The same cells from plain arrays, with some of the facets listed as the region "listed". */
function listing(mesh: Mesh, facets: Int32Array): Mesh {
  const dimension = mesh.dimension - 1;
  const vertices = mesh.entityVertices(dimension);
  const width = vertices.length / mesh.entityCount(dimension);
  const regions = Array.from(facets, (facet) => {
    const nodes = vertices.slice(facet * width, (facet + 1) * width).filter((vertex) => vertex >= 0);
    return { name: "listed", dimension, nodes, type: nodes.length === 4 ? ("quadrilateral" as const) : undefined };
  });
  const cells = mesh.blocks.map(({ cell, nodes }) => ({ type: cell.type, nodes }));
  return createMesh({ coordinates: mesh.coordinates, geometricDimension: mesh.geometricDimension, cells, regions });
}

function expectSameSets(mesh: Mesh, selector: RegionSelector): void {
  const numbering = vi.spyOn(mesh.topology, "table");
  const sets = boundarySets(mesh, selector);
  expect(numbering).not.toHaveBeenCalled();
  numbering.mockRestore();
  const facets = mesh.select(selector, mesh.dimension - 1);
  expect(sets).toEqual(oneSidedSets(mesh, mesh.dimension - 1, facets));
  expect(sets?.flatMap((set) => [...entitiesOf(set)]).sort((a, b) => a - b)).toEqual([...facets]);
}

const GRIDS = [
  () => unitSquare(3),
  () => unitSquare(3, { cell: "quadrilateral" }),
  () => unitCube([3, 2, 1]),
  () => unitCube(2, { cell: "hexahedron" }),
  () => unitCube([2, 3, 2], { cell: "prism" }),
];

test("the sides of generated meshes are found as among all facets, without numbering those", () => {
  for (const make of GRIDS)
    for (const selector of ["left", ["top", 2, "top"], "boundary"]) expectSameSets(make(), selector);
  expectSameSets(unitCube(3, { periodic: ["x"] }), "boundary");
  expectSameSets(ball(2, { degree: 2 }), "boundary");
});

test("so is any listed part of the boundary of a scrambled mesh", () => {
  const property = fc.property(
    fc.constantFrom(...GRIDS),
    fc.nat(1000),
    fc.integer({ min: 1, max: 4 }),
    (make, seed, step) => {
      const mesh = scramble(make(), seed);
      const listed = listing(
        mesh,
        mesh.boundaryFacets().filter((_, k) => (k + seed) % step === 0),
      );
      expectSameSets(listed, "listed");
      expectSameSets(listed, ["listed", "boundary"]);
    },
  );
  fc.assert(property, { seed: 1, numRuns: 30 });
});

test("a region with an inner facet, a predicate and a mesh that branches are left to the numbering of all facets", () => {
  const cube = unitCube(2);
  const all = new Int32Array(cube.entityCount(2)).map((_, facet) => facet);
  expect(boundarySets(listing(cube, all), "listed")).toBeUndefined();
  expect(boundarySets(cube, ["left", (x) => x[0] === 1])).toBeUndefined();
  const coordinates = [0, 0, 0, 0, 0, 1, 1, 0, 0, 0, 1, 0, -1, -1, 0];
  const fins = createMesh({
    coordinates,
    geometricDimension: 3,
    cells: [{ type: "triangle", nodes: [0, 1, 2, 0, 1, 3, 0, 1, 4] }],
  });
  expect(boundarySets(fins, "boundary")).toBeUndefined();
});
