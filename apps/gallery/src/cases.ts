import type { Case } from "./api.js";

/** Every case. A script is loaded only when it is run. */
export const CASES: readonly Case[] = [
  {
    name: "adaptive-poisson",
    authors: "Yu",
    title: "Unified implementation of adaptive finite element methods in Matlab",
    load: () => import("./cases/adaptive-poisson.js"),
  },
  {
    name: "spheroid-meshes",
    authors: "Ruas",
    title: "One-parameter tetrahedral mesh generation for spheroids",
    load: () => import("./cases/spheroid-meshes.js"),
  },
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
    name: "quadrature-free",
    authors: "Faghih-Naini, Kuckuk, Aizinger, Zint, Grosso and Köstler",
    title:
      "Towards whole program generation of quadrature-free discontinuous Galerkin methods for the shallow water equations",
    load: () => import("./cases/quadrature-free.js"),
  },
  {
    name: "vectorised-assembly",
    authors: "Cuvelier, Japhet and Scarella",
    title: "An efficient way to assemble finite element matrices in vector languages",
    load: () => import("./cases/vectorised-assembly.js"),
  },
  {
    name: "nonlinear-heat",
    authors: "Voet",
    title: "On the fast assemblage of finite element matrices with application to nonlinear heat transfer problems",
    load: () => import("./cases/nonlinear-heat.js"),
  },
  {
    name: "curved-surfaces",
    authors: "Kovács and Lantelme",
    title: "ℓFEM: An efficient loop-free Matlab implementation of isoparametric bulk and surface finite elements",
    load: () => import("./cases/curved-surfaces.js"),
  },
  {
    name: "optimised-tensors",
    authors: "Kirby, Knepley, Logg and Scott",
    title: "Optimizing the evaluation of finite element matrices",
    load: () => import("./cases/optimised-tensors.js"),
  },
  {
    name: "cylinder-flow",
    authors: "Micheletti",
    title: "A validated MATLAB framework for sparse vectorized finite element assembly",
    load: () => import("./cases/cylinder-flow.js"),
  },
  {
    name: "condensed-flow",
    authors: "Kučera, Arzt and Koko",
    title: "MINI element for the Navier-Stokes system in 3D: Vectorized codes and superconvergence",
    load: () => import("./cases/condensed-flow.js"),
  },
  {
    name: "high-order-flow",
    authors: "Bagheri, Scott and Zhang",
    title: "Implementing and using high-order finite element methods",
    load: () => import("./cases/high-order-flow.js"),
  },
  {
    name: "rarefied-gas",
    authors: "Theisen and Torrilhon",
    title:
      "fenicsR13: A tensorial mixed finite element solver for the linear R13 equations using the FEniCS computing platform",
    load: () => import("./cases/rarefied-gas.js"),
  },
  {
    name: "nystrom-stepping",
    authors: "Kirby, MacLachlan and Brubeck",
    title: "Automated Runge-Kutta-Nyström time stepping for finite element methods in Irksome",
    load: () => import("./cases/nystrom-stepping.js"),
  },
  {
    name: "bounded-stepping",
    authors: "Kirby and Stephens",
    title: "Bounds-constrained finite element approximation of time-dependent partial differential equations",
    load: () => import("./cases/bounded-stepping.js"),
  },
  {
    name: "additive-schwarz",
    authors: "Marchena-Menendez and Kirby",
    title: "Additive Schwarz methods for serendipity elements",
    load: () => import("./cases/additive-schwarz.js"),
  },
  {
    name: "block-structured",
    authors: "Koch",
    title: "Generating block-structured kernels for low order finite element methods",
    load: () => import("./cases/block-structured.js"),
  },
  {
    name: "star-multigrid",
    authors: "Arnold, Falk and Winther",
    title: "Multigrid in H(div) and H(curl)",
    load: () => import("./cases/star-multigrid.js"),
  },
];
