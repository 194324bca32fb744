import type { Case } from "./api.js";

/** Every case. A script is loaded only when it is run. */
export const CASES: readonly Case[] = [
  {
    name: "mixed-diffusion",
    authors: "Zhang",
    title: "An efficient implementation of Brezzi-Douglas-Marini (BDM) mixed finite element method in MATLAB",
    load: () => import("./cases/mixed-diffusion.js"),
  },
  {
    name: "edge-elements",
    authors: "Anjam and Valdman",
    title: "Fast MATLAB assembly of FEM matrices in 2D and 3D: Edge elements",
    load: () => import("./cases/edge-elements.js"),
  },
  {
    name: "discontinuous-galerkin",
    authors: "Ølgaard, Logg and Wells",
    title: "Automated code generation for discontinuous Galerkin methods",
    load: () => import("./cases/discontinuous-galerkin.js"),
  },
  {
    name: "transformed-elements",
    authors: "Kirby",
    title: "A general approach to transforming finite elements",
    load: () => import("./cases/transformed-elements.js"),
  },
  {
    name: "manifolds",
    authors: "Rognes, Ham, Cotter and McRae",
    title: "Automating the solution of PDEs on the sphere and other manifolds in FEniCS 1.2",
    load: () => import("./cases/manifolds.js"),
  },
  {
    name: "additive-schwarz",
    authors: "Marchena-Menendez and Kirby",
    title: "Additive Schwarz methods for serendipity elements",
    load: () => import("./cases/additive-schwarz.js"),
  },
  {
    name: "star-multigrid",
    authors: "Arnold, Falk and Winther",
    title: "Multigrid in H(div) and H(curl)",
    load: () => import("./cases/star-multigrid.js"),
  },
];
