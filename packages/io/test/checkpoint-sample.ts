import { field, functionSpace, interpolate, mixedSpace } from "@weakform/assembly";
import { bisect, extrude, perturb, scramble, unitCube, unitSquare } from "@weakform/mesh";
import { mixedPlate } from "./samples.js";

/** Polynomials that the spaces hold exactly, so that a stored field can be checked without any stored number. */
export const exact = {
  scalar: ([x, y]) => 1 + 2 * x - 3 * y + x * y,
  linear: ([x, y]) => 1 + 2 * x - 3 * y,
  vector: ([x, y, z]) => (z === undefined ? [1 + x - y, 2 * x + 3 * y] : [1 + x - z, 2 * y + z, x - y]),
  matrix: ([x, y]) => [x, x * y, x * y, y],
};

/** By file, its mesh and its fields as [family, degree, function, options]. */
export const samples = {
  triangles: {
    mesh: () => bisect(scramble(perturb(unitSquare(2), 0.2, 1), 2), [0, 3]),
    fields: [
      ["Lagrange", 4, "scalar"],
      ["Lagrange", 2, "matrix", { shape: [2, 2], symmetric: true }],
      ["DG", 2, "scalar", { variant: "orthonormal" }],
      ["Bernstein", 3, "scalar"],
      ["CR", 1, "linear"],
      ["MINI", undefined, "linear"],
      ...["RT", "BDM", "BDFM", "N1curl", "N2curl"].map((family) => [family, 2, "vector"]),
      ...["Hermite", "Morley", "Argyris", "Bell", "HCT"].map((family) => [family, undefined, "scalar"]),
    ],
  },
  tetrahedra: {
    mesh: () => bisect(scramble(unitCube(1), 3), [0]),
    fields: [
      ["Lagrange", 4, "scalar"],
      ["RT", 2, "vector"],
      ["N1curl", 2, "vector"],
    ],
  },
  hexahedra: {
    mesh: () => scramble(unitCube([2, 1, 1], { cell: "hexahedron" }), 4),
    fields: [
      ["Serendipity", 4, "scalar"],
      ["RT", 2, "vector"],
      ["N1curl", 2, "vector"],
    ],
  },
  mixed: { mesh: () => scramble(extrude(mixedPlate(), 1), 5), fields: [["Lagrange", 3, "scalar"]] },
};

/** What fixtures/checkpoints/NAME-1.wfc was written from, when version 1 was new. Never write those files again. */
export function sampleCheckpoint(name) {
  const mesh = samples[name].mesh();
  const fields = {};
  for (const [index, [family, degree, value, options]] of samples[name].fields.entries()) {
    fields[`${family} ${index}`] = interpolate(functionSpace(mesh, family, degree, options), exact[value]);
  }
  const [first] = Object.values(fields);
  fields.mixed = field(mixedSpace({ mean: functionSpace(mesh, "Real", 0), u: first.space }));
  fields.mixed.values.set([7, ...first.values]);
  const stepper = {
    scheme: "BDF(2)",
    time: 0.3,
    step: 0.1,
    stepCount: 3,
    clock: { origin: 0, count: 3 },
    values: [first.values],
    history: { vectors: [first.values.map((value) => 2 * value)], ages: [0.1] },
    isUndisturbed: true,
    peaks: [],
  };
  return {
    mesh,
    fields,
    stepper,
    data: { note: "é", limits: [-Infinity, Number.NaN, -0], flags: Uint8Array.of(1, 0, 1) },
  };
}
