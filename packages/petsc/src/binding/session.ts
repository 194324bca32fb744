import type { Holdings } from "./holdings.js";
import type { Library } from "./library.js";

/** A running PETSc, as its solvers see it. */
export interface Session {
  readonly library: Library;
  readonly holdings: Holdings;
  readonly rank: number;
  /** The options from PETSc's own files and settings, which a solver's own override. */
  readonly ambientOptions: string;
  /** The options for every solver, which override a solver's own. */
  readonly options: string;
}
