import { BATCH, type Compilation, type Placement, type Sink } from "@weakform/compiler";
import { describeCell } from "@weakform/mesh";
import { type ArenaArray, cached, type Kernel, reportProgress, SolveError } from "@weakform/runtime";
import { Field } from "../spaces/field.js";
import type { EntitySet, Run } from "./entity-set.js";
import type { KernelMemory } from "./kernel-memory.js";

/** An integrand or an expression came out as NaN or as an infinity. */
export class NonFiniteError extends SolveError {
  override name = "NonFiniteError";
}

/** The error for something that is not finite in one entity of a set, naming a field at fault if there is one. */
export function nonFiniteError(
  subject: string,
  { sources }: Compilation,
  set: EntitySet,
  entity: number,
): NonFiniteError {
  const { mesh } = set;
  const cell = describeCell(mesh, mesh.blocks[set.blocks[0]], set.cells[0][entity]);
  const faulty = sources.find((source) => source instanceof Field && !source.values.every(Number.isFinite));
  const cause = faulty
    ? `The field ${faulty} holds such a value.`
    : "Look for a division by zero, the logarithm or root of a negative number, or an overflow.";
  return new NonFiniteError(`${subject} is NaN or infinite in cell ${cell}. ${cause}`);
}

/** Receives the results for the entities from `first` up to `end`, which lie in `run`. */
export type PageListener = (results: Float64Array, first: number, end: number, run: Run) => void;

/** The engine swaps in optimised code only between calls, so no call should be long. */
const WORK_PER_PAGE = 500_000;
const LONGEST_PAGE = 512;
const PAGES_PER_REPORT = 256;

function allocateFactors({ arena }: KernelMemory, { compiled }: Compilation, { runs }: EntitySet): number {
  const batches = runs.reduce((count, { first, end }) => count + Math.ceil((end - first) / BATCH), 0);
  return arena.allocate(Uint8Array, batches * compiled.storedBytes).address;
}

/** A kernel with everything that it needs to run over one set of entities. */
export class BoundKernel {
  readonly kernel: Kernel;
  private readonly pageSize: number;
  private readonly work: number;
  private readonly sources: number;
  private readonly targets: ArenaArray<Int32Array>;
  private readonly tables = new Map<readonly Placement[], number>();
  private readonly results: ArenaArray<Float64Array> | undefined;

  private readonly factors: BoundKernel | undefined;

  /**
   * @param output The sink and its addresses; or, for results page by page, how many numbers each entity gives.
   * @param stored The address of the stored factors, if this kernel writes another's.
   */
  constructor(
    private readonly memory: KernelMemory,
    readonly compilation: Compilation,
    readonly set: EntitySet,
    output: { sink: Sink; targets: readonly number[] } | number,
    private readonly stored = allocateFactors(memory, compilation, set),
  ) {
    const { arena } = memory;
    const { compiled } = compilation;
    const { sink, targets } = typeof output === "number" ? { sink: { kind: "dense" } as const, targets: [0] } : output;
    const page = compiled.into(sink);
    this.kernel = page.kernel;
    const nowhere = { sink: { kind: "none" }, targets: [] } as const;
    this.factors =
      compiled.factors && new BoundKernel(memory, { ...compilation, compiled: compiled.factors }, set, nowhere, stored);
    this.pageSize = Math.min(LONGEST_PAGE, BATCH * Math.ceil(WORK_PER_PAGE / BATCH / (compiled.cost + 1)));
    this.work = arena.allocate(Uint8Array, compiled.workspaceBytes).address;
    this.sources = memory.sources(compilation, set);
    this.targets = arena.copy(Int32Array, targets);
    this.results = typeof output === "number" ? arena.allocate(Float64Array, this.pageSize * output) : undefined;
    for (const { placements } of set.runs) {
      cached(this.tables, placements, () => arena.copy(Float64Array, page.tables(placements)).address);
    }
  }

  /** Computes the steady factors that the kernel reads, if it has any. */
  storeFactors(): void {
    this.factors?.run();
  }

  /** Runs over all entities. The memory must have been refreshed. */
  run(listener?: PageListener): void {
    const { set, results, pageSize } = this;
    const runPage = this.memory.arena.link(this.kernel);
    const { storedBytes } = this.compilation.compiled;
    let pages = 0;
    let stored = this.stored;
    for (const run of set.runs) {
      const tables = this.tables.get(run.placements) as number;
      for (let first = run.first; first < run.end; first += pageSize) {
        const end = Math.min(run.end, first + pageSize);
        // The kernel counts from the set's first entity, so its array is made to start before the page's buffer.
        if (results) this.targets.view[0] = results.address - (8 * first * results.length) / pageSize;
        const faulty = runPage(first, end, tables, this.work, this.sources, this.targets.address, stored);
        stored += Math.ceil((end - first) / BATCH) * storedBytes;
        if (faulty >= 0) throw nonFiniteError("The integrand", this.compilation, set, faulty);
        if (results) listener?.(results.view, first, end, run);
        if (++pages % PAGES_PER_REPORT === 0)
          reportProgress({ task: "Assembling", fraction: end / set.cells[0].length });
      }
    }
  }
}
