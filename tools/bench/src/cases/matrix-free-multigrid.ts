import {
  assembleScalar,
  dirichlet,
  field,
  form,
  functionSpace,
  mapMesh,
  refine,
  solve,
  testFunction,
  unitCube,
} from "weakform";
import { type Measurements, timed } from "../timing.js";
import { LAPLACE } from "./forms.js";

const COARSEST = 4;

/**
 * −Δu = 1 with u = 0 on the boundary, by `solve` with no solver named, on a distorted cube of about `n` hexahedra along a
 * side. `total` runs from the finest mesh to the solution, and `compliance` is the integral of that.
 */
export function distortedCube(n: number, degree: number): Measurements {
  const coarse = mapMesh(unitCube(COARSEST, { cell: "hexahedron" }), ([x, y, z]) => {
    const shift = 0.1 * Math.sin(Math.PI * x) * Math.sin(Math.PI * y) * Math.sin(Math.PI * z);
    return [x + shift, y + shift, z + shift];
  });
  const mesh = refine(coarse, Math.max(0, Math.round(Math.log2(n / COARSEST))));
  const [total, { u, report }] = timed(() => {
    const space = functionSpace(mesh, "Lagrange", degree);
    const u = field(space);
    const equation = form(`${LAPLACE} - v*dx`, { u, v: testFunction(space) });
    return { u, report: solve(equation, u, { dirichlet: [dirichlet(space, "boundary", 0)] }) };
  });
  const compliance = assembleScalar(form("u*dx", { u }));
  return { unknowns: u.space.dofCount, total, iterations: report.linearIterations, compliance };
}
