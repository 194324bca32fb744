import { lattice } from "@weakform/elements";
import { createMesh, icosahedralSphere, perturb, scramble, unitCube, unitInterval, unitSquare } from "@weakform/mesh";

/** Seeded numbers in (-1, 1). */
export function noise(length, seed = 1) {
  return new Float64Array(length).map((_, k) => (Math.sin(12.9898 * (k + 1) + 78.233 * seed) * 43758.5453) % 1);
}

/** The unit box of a cell type, distorted and with all numbering scrambled. */
export function roughBox(cell, n, seed = 1) {
  const generator = { interval: unitInterval, triangle: unitSquare, quadrilateral: unitSquare }[cell] ?? unitCube;
  return scramble(perturb(cell === "interval" ? generator(n) : generator(n, { cell }), 0.15, seed), seed);
}

const wave = (x) => x.map((t, axis) => t + 0.06 * Math.sin(3 * x[(axis + 1) % x.length] + axis));

/** A mesh of quadratic cells, bent by a smooth map, or lifted by it into one more dimension. */
export function bent(mesh, isLifted = false, map = wave) {
  const axes = mesh.geometricDimension;
  const numbers = new Map();
  const coordinates = [];
  const cells = mesh.blocks.map(({ cell, count, nodes }) => {
    const points = lattice(cell.type, 2);
    const quadratic = [];
    for (let index = 0; index < count; index++) {
      for (let first = 0; first < points.length; first += cell.dimension) {
        const X = [...points.subarray(first, first + cell.dimension)];
        const weights = cell.isSimplex
          ? [1 - X.reduce((a, b) => a + b), ...X]
          : cell.vertices.map((vertex) => X.reduce((product, t, k) => product * (vertex[k] ? t : 1 - t), 1));
        const corners = weights.flatMap((weight, k) => (weight > 0 ? [nodes[index * weights.length + k]] : []));
        const key = corners.toSorted().join();
        if (!numbers.has(key)) {
          const x = X.map(
            (_, axis) => corners.reduce((sum, node) => sum + mesh.coordinates[node * axes + axis], 0) / corners.length,
          );
          numbers.set(key, numbers.size);
          coordinates.push(...map(x));
          if (isLifted) coordinates.push(0.3 * Math.cos(2 * x[0] + x[axes - 1]));
        }
        quadratic.push(numbers.get(key));
      }
    }
    return { type: cell.type, nodes: quadratic, degree: 2 };
  });
  return createMesh({ coordinates, geometricDimension: axes + (isLifted ? 1 : 0), cells });
}

/** A quadrilateral between two pairs of triangles. */
export function hybrid(seed = 1) {
  const coordinates = [0, 0, 1, 0, 2.1, 0, 3, 0, 0, 1, 1.2, 1, 1.9, 1, 3, 1];
  const cells = [
    { type: "triangle", nodes: [0, 1, 5, 0, 5, 4, 2, 3, 7, 2, 7, 6] },
    { type: "quadrilateral", nodes: [1, 2, 5, 6] },
  ];
  return scramble(createMesh({ coordinates, geometricDimension: 2, cells }), seed);
}

/** Small meshes of every kind, by name. */
export const SMALL_MESHES = {
  intervals: () => roughBox("interval", 5),
  triangles: () => roughBox("triangle", 2),
  quadrilaterals: () => roughBox("quadrilateral", 2),
  tetrahedra: () => roughBox("tetrahedron", [2, 1, 1]),
  hexahedra: () => roughBox("hexahedron", [2, 1, 1]),
  prisms: () => roughBox("prism", [1, 1, 2]),
  hybrid,
  "curved triangles": () => bent(roughBox("triangle", 2)),
  "curved quadrilaterals": () => bent(roughBox("quadrilateral", 2)),
  "curved tetrahedra": () => bent(roughBox("tetrahedron", 1)),
  "a curve in the plane": () => bent(roughBox("interval", 3), true),
  "a curved surface": () => bent(roughBox("triangle", 2), true),
  "an icosahedron": () => scramble(icosahedralSphere(0), 1),
};
