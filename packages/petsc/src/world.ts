import { writeSync } from "node:fs";
import type { GhostLink } from "@weakform/mesh";
import type { LinearSolver, SolvingRanks } from "@weakform/solvers";
import { Holdings } from "./binding/holdings.js";
import type { Library } from "./binding/library.js";
import { ambientOptions } from "./binding/option-lines.js";
import type { Handle } from "./binding/signatures.js";
import { surveyFailure } from "./ranks/failure.js";
import { GhostLinks } from "./ranks/ghosts.js";
import { solverIn } from "./solver/recipe.js";

/** All the processes that `mpirun` has started, or this one alone. Get it from `world()`. */
export class World implements SolvingRanks {
  /** This process's number, from 0. */
  readonly rank: number;
  /** The number of processes. */
  readonly size: number;
  /** @internal */
  readonly holdings: Holdings;
  /** @internal */
  readonly ambientOptions: string;
  private readonly ghosts: GhostLinks;
  private readonly failures: Handle;
  private hasEnded = false;

  /** @internal */
  constructor(
    /** @internal */
    readonly library: Library,
    /** PETSc's options for every solver, which override a solver's own. */
    readonly options: string,
  ) {
    const { world } = library.mpi;
    this.rank = library.integer("MPI_Comm_rank", world);
    this.size = library.integer("MPI_Comm_size", world);
    this.ambientOptions = ambientOptions(library);
    this.holdings = new Holdings(library);
    this.failures = library.handle("MPI_Comm_dup", world);
    this.holdings.open().push(["MPI_Comm_free", this.failures]);
    this.ghosts = new GhostLinks(library, this.holdings, this.rank);
  }

  /** PETSc's version, such as "3.18.5". */
  get version(): string {
    return this.library.version;
  }

  /** Each entry's sum over the ranks. */
  sum(values: readonly number[]): number[] {
    return this.reduce(values, this.library.mpi.sum);
  }

  /** Each entry's largest value on any rank. */
  max(values: readonly number[]): number[] {
    // MPI may drop a NaN, so its presence travels apart.
    const all = this.reduce([...values, ...values.map((value) => Number(Number.isNaN(value)))], this.library.mpi.max);
    return values.map((_, k) => (all[values.length + k] > 0 ? Number.NaN : all[k]));
  }

  /** Whether any rank gives true. */
  some(flag: boolean): boolean {
    return this.sum([Number(flag)])[0] > 0;
  }

  /** The text of the lowest rank that gives one. */
  first(text: string | undefined): string | undefined {
    const sender = -this.max([text === undefined ? -Infinity : -this.rank])[0];
    if (sender === Infinity) return undefined;
    const own = Buffer.from(sender === this.rank ? (text as string) : "");
    const bytes = Buffer.alloc(this.sum([own.length])[0]);
    own.copy(bytes);
    const { byte, world } = this.library.mpi;
    this.library.call("MPI_Bcast", bytes, bytes.length, byte, sender, world);
    return bytes.toString();
  }

  /** Links items, given the rank that owns each and its place there. */
  link(owners: Int32Array, places: Int32Array): GhostLink {
    return this.ghosts.link(owners, places);
  }

  /** A solver by PETSc on these ranks, with options as on PETSc's command line. */
  solver(options = ""): LinearSolver {
    return solverIn(this, options);
  }

  /** Ends all ranks with an exit code. One, some or all of them may call it; only the lowest prints its message. */
  fail(message: string, code = 1): never {
    const { haveAllFailed, isLowest } = surveyFailure(this.library, this.failures, this);
    if (isLowest) writeSync(2, `${message}${haveAllFailed ? "" : ` (on rank ${this.rank} of ${this.size})`}\n`);
    this.hasEnded = true;
    // The launcher ends all ranks once one has gone, so the others wait for the message to be out.
    if (haveAllFailed) this.library.call("MPI_Bcast", new Uint8Array(1), 1, this.library.mpi.byte, 0, this.failures);
    else this.library.call("MPI_Abort", this.library.mpi.world, code);
    process.exit(code);
  }

  /** @internal Frees all objects and stops MPI. After a failure that would wait for ranks that may never come. */
  end(code: number): void {
    if (this.hasEnded || (code !== 0 && this.size > 1)) return;
    this.hasEnded = true;
    this.holdings.freeAll();
    this.library.call("PetscFinalize");
  }

  private reduce(values: readonly number[], operation: Handle): number[] {
    if (this.size === 1 || values.length === 0) return [...values];
    const { double, world } = this.library.mpi;
    const result = new Float64Array(values.length);
    this.library.call("MPI_Allreduce", Float64Array.from(values), result, values.length, double, operation, world);
    this.holdings.freeReleased();
    return Array.from(result);
  }
}
