import { parseMesh } from "@weakform/io";
import { onWarning } from "@weakform/runtime";
import { describe, expect, test } from "vitest";

function read(text, options = {}) {
  const warnings = [];
  const stop = onWarning((message) => warnings.push(message));
  try {
    const mesh = parseMesh(text, options);
    return { mesh, tags: mesh.regions.map(({ tag }) => tag), warnings };
  } finally {
    stop();
  }
}

describe("arrays of tags", () => {
  const grid = (arrays) =>
    "# vtk DataFile Version 2.0\nt\nASCII\nDATASET UNSTRUCTURED_GRID\nPOINTS 5 double\n0 0 0 1 0 0 0 1 0 1 1 0 2 0 0\n" +
    "CELLS 3 12\n3 0 1 2\n3 1 3 2\n3 1 4 3\nCELL_TYPES 3\n5 5 5\nCELL_DATA 3\n" +
    Object.entries(arrays)
      .map(([name, values]) => `SCALARS ${name} int 1\nLOOKUP_TABLE default\n${values}\n`)
      .join("");

  test.each(["mat_id", "subdomain_id", "solid", "fluid", "BlockIds", "cell_id", "id", "crank", "process_zone"])(
    "may be called %s",
    (name) => expect(read(grid({ [name]: "1 2 2" }))).toMatchObject({ tags: [1, 2], warnings: [] }),
  );

  test("are not those that number the cells or name their owners", () => {
    const others = { cell_id: "0 1 2", GlobalElementId: "5 6 7", mpi_rank: "0 0 1", proc_id: "0 0 1" };
    expect(read(grid(others))).toMatchObject({ tags: [], warnings: [] });
    expect(read(grid({ ...others, mat_id: "3 4 5" }))).toMatchObject({ tags: [3, 4, 5], warnings: [] });
    expect(read(grid(others), { tags: "cell_id" }).tags).toEqual([0, 1, 2]);
  });

  test("are never passed over in silence", () => {
    const taken = read(grid({ mat_id: "1 2 2", layer: "7 7 8" }));
    expect(taken).toMatchObject({
      tags: [7, 8],
      warnings: [expect.stringContaining('layer, mat_id. "layer" is taken')],
    });
    const open = read(grid({ mat_id: "1 2 2", part_id: "7 7 8" }));
    expect(open).toMatchObject({ tags: [], warnings: [expect.stringContaining("mat_id, part_id. Choose one")] });
  });
});

describe("a Medit file without End", () => {
  const vertices = "MeshVersionFormatted 1\nDimension 2\nVertices\n4\n0 0 0\n1 0 0\n0 1 0\n1 1 0\n";
  const text = `${vertices}Triangles\n2\n1 2 3 1\n2 4 3 2\n`;

  test.each(["", "\n# done", "Corners\n2\n1\n4", "Ridges 0"])("is read if it stops after %j", (rest) => {
    expect(read(text + rest).tags).toEqual([1, 2]);
  });

  test("is refused wherever a section is cut short", () => {
    for (let length = vertices.length; length < text.length - 1; length++) {
      expect(() => parseMesh(text.slice(0, length))).toThrow(/cut short/);
    }
    for (const rest of ["Quadri", "Corners\n3\n1\n4\n"]) expect(() => parseMesh(text + rest)).toThrow(/cut short/);
    expect(() => parseMesh(`${vertices}Edges\n1\n1 2 5\n`)).toThrow(/cut short/);
  });
});
