// Flow around a cylinder, against its exact solution.
import { type Flow, type Gas, solveGas } from "@weakform/r13";
import {
  evaluate,
  expression,
  type Field,
  functionSpace,
  interpolate,
  type Mesh,
  norm,
  type Outline,
  plotConvergence,
  triangulate,
} from "weakform";
import { type Gallery, rate } from "../../api.js";
import { ringSolution } from "./ring-solution.js";

const NAMES = ["theta", "sx", "p", "ux", "sigmaxx", "sigmaxy"];
const QUADRATIC = { degree: 2 };
const CIP = { theta: 1, u: 1, p: 0.01 };

const RING: Gas = {
  knudsen: 1,
  walls: {
    inner: { theta: 1, epsilon: 1e-3 },
    outer: {
      theta: 2,
      epsilon: 1e3,
      normalVelocity: "x[0]/sqrt(x**2)",
      tangentialVelocity: "-x[1]/sqrt(x**2)",
      p: "-0.27*x[0]/sqrt(x**2)",
    },
  },
};

const METHODS: { name: string; gas: Partial<Gas>; isQuick: boolean; thetaRate: number }[] = [
  { name: "P1 with CIP", gas: { cip: CIP }, isQuick: true, thetaRate: 1.3 },
  { name: "P2/P1", gas: { elements: { s: QUADRATIC, sigma: QUADRATIC } }, isQuick: false, thetaRate: 1.5 },
  {
    name: "P2 with CIP",
    gas: { cip: CIP, elements: { theta: QUADRATIC, s: QUADRATIC, p: QUADRATIC, u: QUADRATIC, sigma: QUADRATIC } },
    isQuick: false,
    thetaRate: 1.5,
  },
];

function ringMesh(size: number): Mesh {
  const circle = (radius: number, name: string): Outline => ({ center: [0, 0], radius, name });
  return triangulate({ boundary: circle(2, "outer"), holes: [circle(0.5, "inner")] }, { size });
}

/** The L² error of each component, over the largest magnitude of the exact one at the vertices. */
function errorsOf({ mesh, components }: Flow, exact: Field): number[] {
  const atVertices = evaluate(exact, mesh.coordinates);
  return NAMES.map((name, k) => {
    const size = atVertices.reduce(
      (most, value, at) => (at % NAMES.length === k ? Math.max(most, Math.abs(value)) : most),
      0,
    );
    return norm(expression(`computed - exact[${k}]`, { computed: components[name], exact })) / size;
  });
}

/** The paper finds rates near 2, where the polygonal boundary caps them, and less for the temperature with P1. */
export function ring({ full, compare, draw }: Gallery): void {
  const sizes = [0.125, 0.0625];
  const meshes = sizes.map(ringMesh);
  const ratio = Math.sqrt(meshes[1].cellCount / meshes[0].cellCount);
  const exact = meshes.map((mesh) =>
    interpolate(functionSpace(mesh, "Lagrange", 2, { shape: [NAMES.length] }), ringSolution(NAMES)),
  );
  for (const { name, gas, thetaRate } of METHODS.filter(({ isQuick }) => full || isQuick)) {
    const flows = meshes.map((mesh) => solveGas(mesh, { ...RING, ...gas }));
    const errors = flows.map((flow, level) => errorsOf(flow, exact[level]));
    for (const [k, component] of NAMES.entries()) {
      const bound = component === "theta" ? thetaRate : 1.5;
      const found = rate([errors[0][k], errors[1][k]], ratio);
      compare(`ring, ${name}, rate of ${component}`, found, { printed: 2, absolute: 2 - bound, relation: "atLeast" });
    }
    if (name !== METHODS[0].name) continue;
    const curves = Object.fromEntries(NAMES.map((component, k) => [component, errors.map((level) => level[k])]));
    draw("ring.svg", () => plotConvergence(sizes, curves, { title: `Flow around a cylinder, ${name}` }));
  }
}
