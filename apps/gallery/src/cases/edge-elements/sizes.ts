import {
  assembleMatrix,
  createMesh,
  form,
  functionSpace,
  type Mesh,
  refine,
  testFunction,
  trialFunction,
  unitCube,
} from "weakform";
import type { Gallery } from "../../api.js";

/** The unit square without its upper right quarter. */
function lShape(): Mesh {
  const coordinates = [0, 0, 0.5, 0, 1, 0, 0, 0.5, 0.5, 0.5, 1, 0.5, 0, 1, 0.5, 1];
  const nodes = [0, 1, 4, 0, 4, 3, 1, 2, 5, 1, 5, 4, 3, 4, 7, 3, 7, 6];
  return createMesh({ geometricDimension: 2, coordinates, cells: [{ type: "triangle", nodes }] });
}

/** From Tables 1 and 2: the rows of the matrices at some levels of refinement. */
const SIZES = [
  { domain: "L-shape", level: 5, RT: 9344, N1curl: 9344 },
  { domain: "cube", level: 1, RT: 2808, N1curl: 1854 },
  { domain: "L-shape", level: 9, RT: 2361344, N1curl: 2361344 },
  { domain: "cube", level: 4, RT: 1340928, N1curl: 795024 },
];

/** Assembles the mass matrices that the paper times, and counts their rows. */
export function matrixSizes({ full, compare }: Gallery): void {
  for (const { domain, level, ...rows } of SIZES.slice(0, full ? undefined : 2)) {
    const mesh = refine(domain === "cube" ? unitCube(3) : lShape(), level);
    for (const [family, printed] of Object.entries(rows)) {
      const V = functionSpace(mesh, family, 1);
      const mass = assembleMatrix(form("dot(u, v)*dx", { u: trialFunction(V), v: testFunction(V) }));
      compare(`${family} on the ${domain} at level ${level}, rows`, mass.rowCount, { printed });
    }
  }
}
