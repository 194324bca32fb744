import { createRequire } from "node:module";
import { setTimeout } from "node:timers/promises";
import { reserveStandardOutput, type World, world } from "@weakform/petsc";
import { InputError } from "@weakform/runtime";
import type { Terminal } from "./terminal.js";

/** In milliseconds: long enough for `mpirun` to end a rank after the first has failed. */
const GRACE = 5000;

/** Starts MPI and PETSc, and gives the terminal to the first rank. With `json`, PETSc prints to standard error. */
export async function startPetsc(
  { petscOptions: options, json }: { petscOptions?: string; json?: boolean },
  terminal: Terminal,
): Promise<World> {
  try {
    checkKoffi();
    if (json) terminal.reserveOutput(reserveStandardOutput);
    const ranks = world({ options });
    terminal.share(ranks);
    return ranks;
  } catch (error) {
    // Without MPI the ranks cannot agree on who speaks, so the later ones leave the first its turn.
    if (Number(process.env.OMPI_COMM_WORLD_RANK) > 0) await setTimeout(GRACE);
    throw error;
  }
}

/** It is native code with an install script, so only those who use PETSc install it. */
function checkKoffi(): void {
  try {
    createRequire(import.meta.url).resolve("koffi");
  } catch (cause) {
    const remedy = 'Install it beside weakform, with "npm install koffi@2".';
    throw new InputError(`--petsc calls PETSc through the package koffi, which is missing. ${remedy}`, { cause });
  }
}
