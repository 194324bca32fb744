import {
  box,
  createMesh,
  curveMesh,
  extrude,
  icosahedralSphere,
  mapMesh,
  scramble,
  unitCube,
  unitInterval,
  unitSquare,
} from "@weakform/mesh";

/** A quadrilateral beside two triangles. */
export const mixedPlate = () =>
  createMesh({
    geometricDimension: 2,
    coordinates: [0, 0, 1, 0, 0, 1, 1, 1, 2, 0, 2, 1],
    cells: [
      { type: "quadrilateral", nodes: [0, 1, 2, 3] },
      { type: "triangle", nodes: [1, 4, 3, 4, 5, 3] },
    ],
  });

const bent = (mesh, degree) =>
  mapMesh(curveMesh(mesh, { degree }), (x) =>
    Array.from(x, (value, k) => value + 0.1 * Math.sin(2 * x[(k + 1) % x.length])),
  );

const makers = {
  interval: () => bent(unitInterval(3), 3),
  triangles: () => unitSquare(2),
  "curved and mixed in the plane": () => bent(mixedPlate(), 4),
  sphere: () => icosahedralSphere(0, { degree: 3 }),
  tetrahedra: () => bent(unitCube(1), 4),
  hexahedra: () => bent(box([0, 0, 0], [2, 1, 1], [2, 1, 1], { cell: "hexahedron" }), 3),
  "prisms and hexahedra": () => extrude(mixedPlate(), 2),
  "curved prisms and hexahedra": () => bent(extrude(mixedPlate(), 1), 2),
};

export const sampleNames = Object.keys(makers);

/** A scrambled mesh with regions of every dimension, which overlap and share their names. */
export function sampleMesh(name, seed = 1) {
  const mesh = scramble(makers[name](), seed);
  mesh.defineRegion("all <&>", mesh.dimension, () => true, { tag: 20 });
  for (let dimension = 0; dimension <= mesh.dimension; dimension++) {
    mesh.defineRegion("low é", dimension, ([x]) => x < 0.8, { tag: 21, test: "midpoint" });
  }
  return mesh;
}
