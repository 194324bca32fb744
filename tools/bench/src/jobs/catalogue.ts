/** How Gmsh makes a mesh from a script in the folder `jobs`. */
export interface MeshRecipe {
  readonly script: string;
  /** The size of the cells. */
  readonly size: number;
  /** The degree of the geometry. */
  readonly order: number;
  /** Further constants of the script. */
  readonly constants?: Readonly<Record<string, number>>;
}

const BRACKET = { script: "bracket.geo", size: 2.2, order: 2 };

/** The meshes, by the names that the problem files give them. */
export const MESHES: Readonly<Record<string, MeshRecipe>> = {
  "aquifer.msh": { script: "aquifer.geo", size: 2.8, order: 1 },
  "bracket.msh": BRACKET,
  "bracket-thin.msh": { ...BRACKET, constants: { thickness: 0.5 } },
  "layers.msh": { script: "layers.geo", size: 0.015, order: 1 },
  "magnet.msh": { script: "magnet.geo", size: 0.004, order: 1 },
  "mount.msh": { script: "mount.geo", size: 2.7, order: 2 },
  "muffler.msh": { script: "muffler.geo", size: 0.011, order: 2 },
  "pipe.msh": { script: "pipe.geo", size: 0.1, order: 2 },
  "pipe-fine.msh": { script: "pipe.geo", size: 0.035, order: 1 },
};

/** The solvers of `peers/dolfinx_jobs.py`, in words. */
export const PEER_SOLVERS = {
  cholmod: "CHOLMOD",
  "mumps-ldlt": "MUMPS, LDLᵀ",
  "mumps-lu": "MUMPS, LU",
  boomeramg: "CG, BoomerAMG",
  ams: "CG, AMS",
  ilu: "GMRES, ILU",
  schur: "GMRES, Schur complement, BoomerAMG",
};

/** A whole job. Its problem file has its name, and names no solver. */
export interface Job {
  /** What an expert would set up for it in DOLFINx. */
  readonly solver: keyof typeof PEER_SOLVERS;
  readonly loadSteps?: number;
  /** Reports, or eigenvalues by their index, to the digits that do not depend on Gmsh's version. */
  readonly expected: Readonly<Record<string, number>>;
  /** The relative difference between the two programs on one mesh, where quadrature or round-off makes it more than 1e-5. */
  readonly tolerance?: number;
}

/** The jobs by name. */
export const JOBS: Readonly<Record<string, Job>> = {
  bracket: { solver: "cholmod", expected: { deflection: -1.24 } },
  "bracket-thin": { solver: "cholmod", expected: { deflection: -80.1 }, tolerance: 5e-4 },
  modes: { solver: "cholmod", expected: { 0: 6040, 4: 6.64e5, 9: 9.52e6 }, tolerance: 5e-5 },
  rubber: { solver: "cholmod", expected: { work: 251 } },
  "steel-rubber": { solver: "mumps-ldlt", expected: { work: 102 } },
  hyper: { solver: "cholmod", loadSteps: 4, expected: { stored: 9640 }, tolerance: 1e-4 },
  stokes: { solver: "schur", expected: { drop: 267, outflow: 1 } },
  "navier-stokes": { solver: "mumps-lu", expected: { drop: 3.15, outflow: 1 } },
  transport: { solver: "ilu", expected: { outflow: 0.135 }, tolerance: 5e-5 },
  darcy: { solver: "mumps-ldlt", expected: { inflow: 0.0227, outflow: 0.0227 } },
  layers: { solver: "boomeramg", expected: { integral: 0.0436 } },
  magnetostatics: { solver: "ams", expected: { energy: 0.0098 } },
  eddy: { solver: "mumps-lu", expected: { loss: 0.158 } },
  helmholtz: { solver: "mumps-lu", expected: { transmitted: 0.562, reflected: 0.438 } },
};
