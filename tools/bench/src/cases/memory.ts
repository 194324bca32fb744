import {
  amg,
  assembleMatrix,
  assembleVector,
  cg,
  dirichlet,
  field,
  functionSpace,
  lhs,
  rhs,
  solve,
  unitCube,
} from "weakform";
import { type Measurements, timed } from "../timing.js";
import { bilinear } from "./assembly.js";
import { LAPLACE } from "./forms.js";

/**
 * Many rounds of assembling and solving in one synchronous loop: by `solve`, or by hand with nothing disposed of.
 * It reports the most memory in use during the second and during the last fifth of the rounds.
 */
export function rounds(n: number, count: number, way: "solve" | "undisposed"): Measurements {
  const space = functionSpace(unitCube(n), "Lagrange", 2);
  const equation = bilinear(`${LAPLACE} - v*dx`, space);
  const options = { dirichlet: [dirichlet(space, "left", 0)] };
  const solver = cg({ preconditioner: amg() });
  const [a, load, u] = [lhs(equation), assembleVector(rhs(equation)), field(space)];
  const megabytes: number[] = [];
  const [total] = timed(() => {
    for (let round = 0; round < count; round++) {
      u.values.fill(0);
      if (way === "solve") solve(equation, u, { ...options, solver });
      else solver.setUp(assembleMatrix(a, options)).solve(load);
      megabytes.push(Math.round(process.memoryUsage.rss() / 2 ** 20));
    }
  });
  const mostIn = (fifth: number): number =>
    Math.max(...megabytes.slice(Math.floor((fifth * count) / 5), Math.ceil(((fifth + 1) * count) / 5)));
  return { unknowns: space.dofCount, rounds: count, total, earlyMegabytes: mostIn(1), lateMegabytes: mostIn(4) };
}
