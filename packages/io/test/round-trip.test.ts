import { formatMsh, formatVtu, loadMesh, parseMesh } from "@weakform/io";
import { curveMesh, meshSummary, unitSquare } from "@weakform/mesh";
import { expect, test } from "vitest";
import { regionPlaces } from "./places.js";
import { sampleMesh, sampleNames } from "./samples.js";

const writers = {
  "MSH text": (mesh) => formatMsh(mesh),
  "MSH binary": (mesh) => formatMsh(mesh, { binary: true }),
  "VTU compressed": (mesh) => formatVtu(mesh),
  "VTU binary": (mesh) => formatVtu(mesh, { encoding: "binary" }),
  "VTU text": (mesh) => formatVtu(mesh, { encoding: "ascii" }),
};

test.each(sampleNames)("%s: each writer's file reads back with its geometry and regions", async (name) => {
  for (const [seed, [writer, write]] of Object.entries(writers).entries()) {
    const mesh = sampleMesh(name, seed);
    const read = await loadMesh(write(mesh));
    const [before, after] = [mesh, read].map(meshSummary);
    expect(after.cellTypes, writer).toEqual(before.cellTypes);
    expect(after.measure / before.measure, writer).toBeCloseTo(1, 12);
    expect(read.vertexCount, writer).toBe(mesh.vertexCount);
    const byName = (made) =>
      Object.entries(regionPlaces(made)).map(([key, places]) => [key.replace(/ \S+ (\d)$/, " $1"), places]);
    expect(Object.fromEntries(byName(read)), writer).toEqual(Object.fromEntries(byName(mesh)));
    for (const { name, tag, dimension } of mesh.regions.filter(({ tag }) => tag !== undefined)) {
      expect(read.select(tag, dimension), writer).toEqual(read.select(name, dimension));
    }
  }
});

test("cells in no region get a group, and regions without a tag a free one", () => {
  const mesh = unitSquare(2);
  mesh.defineRegion("half", 2, ([x]) => x < 0.6);
  const { regions } = meshSummary(parseMesh(formatMsh(mesh)));
  expect(regions.half).toEqual([{ dimension: 2, tag: 5, count: 4 }]);
  expect(regions.domain).toEqual([{ dimension: 2, tag: 6, count: 8 }]);
});

test("a periodic mesh keeps its pairs", () => {
  const mesh = parseMesh(formatMsh(unitSquare(3, { periodic: true }), { binary: true }), { periodic: true });
  expect([mesh.vertexCount, mesh.boundaryFacets().length]).toEqual([9, 0]);
});

test("what Gmsh cannot hold is refused", () => {
  expect(() => formatMsh(curveMesh(unitSquare(1), { degree: 11 }))).toThrow("Gmsh has no triangle of degree 11");
  const mesh = unitSquare(1);
  mesh.defineRegion('a "b"', 2, () => true);
  expect(() => formatMsh(mesh)).toThrow("Leave out its quotes");
});
