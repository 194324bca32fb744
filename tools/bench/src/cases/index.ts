import { amg, cg, direct, functionSpace, type LinearSolver, perturb, unitCube, unitSquare } from "weakform";
import { type Measurements, timed } from "../timing.js";
import { assembly, bilinear, matrixFree, neoHookean } from "./assembly.js";
import { blockAction } from "./blocks.js";
import { cylinderStep } from "./cylinder.js";
import { ELASTICITY, INTERIOR_PENALTY, LAPLACE, MAXWELL } from "./forms.js";
import { distortedCube } from "./matrix-free-multigrid.js";
import { rounds } from "./memory.js";
import { hangingCube, oseen, poisson } from "./solves.js";

const VECTOR = { shape: [3] };

function multigrid(): LinearSolver {
  return cg({ preconditioner: amg(), tolerance: 1e-8 });
}

/** The cases by name. Each takes a function that gives the number of cells along a side, from that of the full size. */
export const CASES: Record<string, (cells: (full: number) => number) => Measurements> = {
  "laplace-p1-3d": (cells) => assembly(bilinear(LAPLACE, functionSpace(unitCube(cells(64)), "Lagrange", 1))),
  "laplace-p2-3d": (cells) => assembly(bilinear(LAPLACE, functionSpace(unitCube(cells(32)), "Lagrange", 2))),
  "laplace-p4-2d": (cells) => assembly(bilinear(LAPLACE, functionSpace(unitSquare(cells(192)), "Lagrange", 4))),
  "elasticity-p2-3d": (cells) =>
    assembly(bilinear(ELASTICITY, functionSpace(unitCube(cells(20)), "Lagrange", 2, VECTOR))),
  "maxwell-n2-3d": (cells) => assembly(bilinear(MAXWELL, functionSpace(unitCube(cells(18)), "N1curl", 2))),
  "sipg-p2-2d": (cells) => assembly(bilinear(INTERIOR_PENALTY, functionSpace(unitSquare(cells(192)), "DG", 2))),
  "neo-hookean-p2-3d": (cells) => assembly(neoHookean(functionSpace(unitCube(cells(16)), "Lagrange", 2, VECTOR))),
  "elasticity-p1-3d": (cells) =>
    assembly(bilinear(ELASTICITY, functionSpace(unitCube(cells(32)), "Lagrange", 1, VECTOR))),
  "laplace-q4-3d-matrix-free": (cells) =>
    matrixFree(
      bilinear(`${LAPLACE}(degree=8)`, functionSpace(unitCube(cells(10), { cell: "hexahedron" }), "Lagrange", 4)),
    ),
  "laplace-q1-2d-blocks": (cells) => blockAction(LAPLACE, unitSquare(cells(64), { cell: "quadrilateral" })),
  "laplace-q1-3d-blocks": (cells) => blockAction(LAPLACE, unitCube(cells(6), { cell: "hexahedron" })),
  "diffusion-q1-2d-blocks": (cells) => blockAction(`c*${LAPLACE}`, unitSquare(cells(64), { cell: "quadrilateral" })),
  "diffusion-q1-3d-blocks": (cells) => blockAction(`c*${LAPLACE}`, unitCube(cells(6), { cell: "hexahedron" })),
  "laplace-q1-2d-multilinear-blocks": (cells) =>
    blockAction(LAPLACE, perturb(unitSquare(cells(64), { cell: "quadrilateral" }))),
  "mesh-and-space-3d": (cells) => {
    const [total, space] = timed(() => functionSpace(unitCube(cells(64)), "Lagrange", 2));
    return { unknowns: space.dofCount, total };
  },
  "poisson-p1-2d-amg": (cells) => poisson(unitSquare(cells(1000)), 1, multigrid()),
  "poisson-p2-3d-amg": (cells) => poisson(unitCube(cells(50)), 2, multigrid()),
  "elasticity-p2-3d-amg": (cells) => hangingCube(cells(20), multigrid()),
  "poisson-p1-2d-ten-million": (cells) => poisson(unitSquare(cells(3162)), 1, multigrid()),
  "poisson-q2-3d-default": (cells) => distortedCube(cells(64), 2),
  "poisson-q4-3d-default": (cells) => distortedCube(cells(32), 4),
  "poisson-q4-3d-seventeen-million": (cells) => distortedCube(cells(64), 4),
  "memory-solve": (cells) => rounds(cells(16), cells(1000), "solve"),
  "memory-undisposed": (cells) => rounds(cells(16), cells(1000), "undisposed"),
  "poisson-p2-2d-direct": (cells) => poisson(unitSquare(cells(350)), 2, direct()),
  "poisson-p2-3d-direct": (cells) => poisson(unitCube(cells(24)), 2, direct()),
  "cylinder-mini-step": (cells) => cylinderStep(cells(4)),
  "oseen-2d-direct": (cells) => oseen(cells(150), direct()),
};
