// Curved cells: the paper's half disc, and flat meshes that are raised in degree and lifted onto their true shape.
import {
  assembleMatrix,
  ball,
  boundaryMesh,
  createMesh,
  curveMesh,
  disc,
  form,
  functionSpace,
  icosahedralSphere,
  interpolate,
  type Mesh,
  mapMesh,
  meshSummary,
  type SparseMatrix,
  testFunction,
  trialFunction,
} from "weakform";
import { dot, type Gallery, rate, relativeDifference } from "../../api.js";

/** A flat mesh at a degree, with its surface lifted onto the unit sphere, which is known by its distance function alone. */
export function lifted(mesh: Mesh, degree: number): Mesh {
  // An image forgets the shapes that a generator's mesh knows.
  const flat = mapMesh(mesh, (x) => x, { degree: 1 });
  return curveMesh(flat, { degree, shapes: { distance: (x) => Math.hypot(...x) - 1 } });
}

function massAndStiffness(mesh: Mesh): SparseMatrix[] {
  const V = functionSpace(mesh, "Lagrange", 2);
  const scope = { u: trialFunction(V), v: testFunction(V) };
  return ["u*v", "inner(grad(u), grad(v))"].map((text) => assembleMatrix(form(`${text}*dx(degree=8)`, scope)));
}

function halfDisc({ compare }: Gallery): void {
  const s = Math.SQRT1_2;
  const mesh = createMesh({
    geometricDimension: 2,
    coordinates: [-1, 0, 0, 0, 0, 1, -0.5, 0, 0, 0.5, -s, s, 1, 0, 0.5, 0, s, s],
    cells: [{ type: "triangle", degree: 2, nodes: [0, 1, 2, 4, 5, 3, 1, 6, 2, 8, 4, 7] }],
  });
  const [M, A] = massAndStiffness(mesh);
  const x = interpolate(functionSpace(mesh, "Lagrange", 2), "x[0]").values;
  const ones = x.map(() => 1);
  const area = { exact: (4 * Math.SQRT2 - 1) / 3, relative: 1e-13 };
  const zero = { exact: 0, absolute: 1e-13 };
  compare("half disc, sum of M", dot(ones, M.multiply(ones)), area);
  compare("half disc, xᵀAx", dot(x, A.multiply(x)), area);
  compare("half disc, |A 1|", Math.hypot(...A.multiply(ones)), zero);

  const tilted = mapMesh(mesh, ([x, y]) => [1 + (2 * x + 2 * y) / 3, 2 + (x - 2 * y) / 3, 3 + (2 * x - y) / 3]);
  const [tiltedM, tiltedA] = massAndStiffness(tilted);
  compare("half disc tilted in space, change of M", relativeDifference(tiltedM.values, M.values), zero);
  compare("half disc tilted in space, change of A", relativeDifference(tiltedA.values, A.values), zero);
}

const BODIES = [
  { name: "circle", measure: 2 * Math.PI, mesh: (level: number) => boundaryMesh(disc(2 ** level)) },
  { name: "disc", measure: Math.PI, mesh: (level: number) => disc(2 ** level) },
  { name: "sphere", measure: 4 * Math.PI, mesh: (level: number) => icosahedralSphere(level) },
  { name: "ball", measure: (4 * Math.PI) / 3, mesh: (level: number) => ball(2 ** (level - 1)) },
];

/** Geometry of degree p has the order p + 1, or one more where errors cancel. */
export function geometry(gallery: Gallery): void {
  halfDisc(gallery);
  for (const { name, measure, mesh } of BODIES) {
    const meshes = (gallery.full ? [2, 3] : [1, 2]).map(mesh);
    for (const degree of gallery.full || meshes[0].geometricDimension === 2 ? [2, 3, 4] : [2]) {
      const errors = meshes.map((flat) => Math.abs(meshSummary(lifted(flat, degree)).measure - measure));
      gallery.compare(`${name} raised to degree ${degree}, rate of its measure`, rate(errors), {
        exact: degree + 1,
        absolute: 0.15,
        relation: "atLeast",
      });
    }
  }
}
