// curl curl E + E = F on the unit square, with natural conditions. The normal part of E jumps across x = y.
import {
  errorNorm,
  expression,
  field,
  form,
  functionSpace,
  plotField,
  solve,
  testFunction,
  unitSquare,
} from "weakform";
import type { Gallery } from "../../api.js";

const EXACT = `conditional(x[0] > x[1], 1, 0)*[
  sin(2*pi*x[0]) + 2*pi*(x[0] - x[1])*cos(2*pi*x[0]),
  sin(x[1]*(x[0] - x[1])**2*(x[0] - 1)**2) - sin(2*pi*x[0])]`;

const ERRORS = [
  { n: 16, error: { recomputed: 1.87981e-1, relative: 1e-5 } },
  { n: 32, error: { recomputed: 9.42418e-2, relative: 1e-5 } },
  { n: 64, error: { recomputed: 4.71547e-2, relative: 1e-5 } },
  { n: 128, error: { printed: 2.358185e-2, relative: 1e-6 } },
  { n: 256, error: { printed: 1.179151e-2, relative: 1e-6 } },
  { n: 512, error: { printed: 5.895834e-3, relative: 1e-6 } },
];

/** The error in the norm of H(curl), on meshes whose diagonals follow the jump. */
export function eddyCurrents({ full, compare, draw }: Gallery): void {
  for (const { n, error } of ERRORS.filter(({ n }) => full || n <= 128)) {
    const mesh = unitSquare(n);
    const V = functionSpace(mesh, "N1curl", 1);
    const E = field(V);
    const exact = expression(EXACT, { mesh });
    const F = expression("exact + curl(curl(exact))", { exact });
    solve(form("(curl(E)*curl(w) + dot(E, w))*dx - dot(F, w)*dx(degree=6)", { E, w: testFunction(V), F }), E);
    compare(`eddy currents, ${mesh.cellCount} triangles, error`, errorNorm(E, exact, { norm: "Hcurl" }), error);
    if (n === 64) draw("eddy-currents.png", () => plotField(E, { label: "|E|", arrows: true, title: "Eddy currents" }));
  }
}
