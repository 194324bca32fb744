import { setTimeout } from "node:timers/promises";
import { type World, world } from "@weakform/petsc";
import type { Terminal } from "./terminal.js";

/** In milliseconds: long enough for `mpirun` to end a rank after the first has failed. */
const GRACE = 5000;

/** Starts MPI and PETSc, and gives the terminal to the first rank. */
export async function startPetsc(options: string | undefined, terminal: Terminal): Promise<World> {
  try {
    const ranks = world({ options });
    terminal.share(ranks);
    return ranks;
  } catch (error) {
    // Without MPI the ranks cannot agree on who speaks, so the later ones leave the first its turn.
    if (Number(process.env.OMPI_COMM_WORLD_RANK) > 0) await setTimeout(GRACE);
    throw error;
  }
}
