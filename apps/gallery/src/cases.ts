import type { Case } from "./api.js";

/** Every case. A script is loaded only when it is run. */
export const CASES: readonly Case[] = [
  {
    name: "mixed-diffusion",
    authors: "Zhang",
    title: "An efficient implementation of Brezzi-Douglas-Marini (BDM) mixed finite element method in MATLAB",
    load: () => import("./cases/mixed-diffusion.js"),
  },
];
