import { InputError, setThreadCount, WeakformError } from "@weakform/runtime";
import { checkOptions } from "@weakform/runtime/internal";
import { Library } from "./binding/library.js";
import { checkPetscOptions } from "./solver/options.js";
import { World } from "./world.js";

/** How to start PETSc. */
export interface WorldOptions {
  /** The path of PETSc's library. By default the setting WEAKFORM_PETSC, or else the usual places. */
  readonly library?: string;
  /** PETSc's options for every solver, which override a solver's own. */
  readonly options?: string;
}

let started: World | undefined;

/**
 * The ranks of this run. The first call starts MPI and PETSc, which stop when the process ends. From then on, an error
 * that one of several ranks does not catch ends them all.
 */
export function world(settings: WorldOptions = {}): World {
  checkOptions("world", settings, ["library", "options"]);
  const { library, options = "" } = settings;
  checkPetscOptions(options);
  if (started && (library !== undefined || (settings.options ?? started.options) !== started.options)) {
    throw new InputError("PETSc has started already. Give its settings to the first call of world().");
  }
  started ??= start(library, options);
  return started;
}

function start(library: string | undefined, options: string): World {
  // Without this, Open MPI starts a daemon for a process that runs alone.
  process.env.OMPI_MCA_ess_singleton_isolated ??= "1";
  const ranks = new World(new Library(library), options);
  process.on("exit", (code) => ranks.end(code));
  if (ranks.size === 1) return ranks;
  // The ranks fill the cores already.
  if (!process.env.WEAKFORM_THREADS) setThreadCount(1);
  process.on("uncaughtException", (error) =>
    ranks.fail(error instanceof WeakformError ? `${error.name}: ${error.message}` : String(error?.stack ?? error)),
  );
  return ranks;
}
