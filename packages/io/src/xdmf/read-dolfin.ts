import type { MeshInput } from "@weakform/mesh";
import { InputError } from "@weakform/runtime";
import { ElementSet, type Failure, inSpace } from "../listing/element-set.js";
import { meshInput } from "../listing/mesh-input.js";
import type { ReaderContext } from "../reader-context.js";
import { fixedKind } from "../vtk/kinds.js";
import { Hdf5File } from "./hdf5.js";
import { chosenLabels, type TaggedElements } from "./tagged.js";

/** DOLFIN's cell types, with the VTK cells whose order it writes. */
const CELLS = new Map(
  Object.entries({ point: 1, interval: 3, triangle: 5, quadrilateral: 9, tetrahedron: 10, hexahedron: 12 }),
);
const SIMPLICES = ["point", "interval", "triangle", "tetrahedron"];

/** A group's elements. A collection of values has a flat topology, with as many rows as values. */
function readTopology(file: Hdf5File, group: string, nodeCount: number, valueCount?: number): ElementSet {
  const path = `${group}/topology`;
  const { shape, values } = file.read(path);
  const count = valueCount ?? shape[0];
  const elements = new ElementSet(nodeCount);
  if (values.length === 0 && count === 0) return elements;
  const type = file.attribute(path, "celltype") ?? SIMPLICES[values.length / count - 1];
  const code = CELLS.get(type);
  const kind = code === undefined ? undefined : fixedKind(code);
  if (!kind || count * kind.width !== values.length) {
    throw file.error(
      path,
      `expected ${count} elements of the type ${type ?? "simplex"}, but it has the shape ${shape.join(" × ")}.`,
    );
  }
  let row = 0;
  const fail: Failure = (cause) => file.error(path, `in row ${row}, ${cause}`);
  for (; row < count; row++) elements.add(kind, values, row * kind.width, row, fail);
  return elements;
}

/** Reads what DOLFIN's `HDF5File` writes: a group with the mesh, and one for each mesh function beside it. */
export async function readDolfin(bytes: Uint8Array, { tags }: ReaderContext): Promise<MeshInput> {
  const file = await Hdf5File.open(bytes, "the HDF5 file");
  try {
    const groups = file.members("/").map((name) => ({ name, path: `/${name}`, members: file.members(`/${name}`) }));
    const listed = groups.filter(({ members }) => members.includes("topology"));
    const meshes = listed.filter(({ members }) => members.includes("coordinates") && !members.includes("values"));
    const mesh = meshes.length === 1 ? meshes[0] : meshes.find(({ name }) => name === "mesh");
    if (!mesh) {
      throw new InputError(
        `Expected one group with coordinates and a topology, as DOLFIN writes, but found ${meshes.length}. ` +
          "If an XDMF file goes with this one, read that.",
      );
    }
    const { shape, values } = file.read(`${mesh.path}/coordinates`);
    if (shape.length !== 2 || shape[1] < 1 || shape[1] > 3) {
      throw file.error(
        `${mesh.path}/coordinates`,
        `expected rows of 1 to 3 numbers, but it has the shape ${shape.join(" × ")}.`,
      );
    }
    const functions = listed.filter(({ members }) => members.includes("values"));
    const arrays = functions.map(({ name, path }): TaggedElements => {
      const { values: marks } = file.read(`${path}/values`);
      const elements = readTopology(file, path, shape[0], marks.length);
      return { name, elements, isInteger: file.isInteger(`${path}/values`), read: () => marks };
    });
    return meshInput(
      inSpace(values, shape[1]),
      readTopology(file, mesh.path, shape[0]),
      await chosenLabels(arrays, tags),
    );
  } finally {
    file.close();
  }
}
