import type { Compilation, Placement, Sink } from "@weakform/compiler";
import type { Integral } from "@weakform/forms";
import { describeCell } from "@weakform/mesh/internal";
import { type Kernel, reportProgress, SolveError, type Task } from "@weakform/runtime";
import { type ArenaArray, cached } from "@weakform/runtime/internal";
import { Field } from "../spaces/field.js";
import { type Footprint, inRounds } from "./colouring.js";
import type { EntitySet, Run } from "./entity-set.js";
import { faultyTerm, sampledTerminals } from "./faulty-term.js";
import { KernelMemory } from "./kernel-memory.js";
import { LONGEST_PAGE, windowMover } from "./list-window.js";

/** An integrand or an expression came out as NaN or as an infinity. */
export class NonFiniteError extends SolveError {
  /** The name of the error's class. */
  override name = "NonFiniteError";
}

/** A compiled kernel, with the integrals that it computes, so that an error can name one. */
export interface TracedCompilation extends Compilation {
  readonly integrals?: readonly Integral[];
}

/**
 * The error for something that is not finite in one entity of a set, naming a field at fault if there is one.
 * @param explain Finds the term at fault, if no field is.
 */
export function nonFiniteError(
  subject: string,
  { sources }: Compilation,
  set: EntitySet,
  entity: number,
  explain?: () => string | undefined,
): NonFiniteError {
  const { mesh } = set;
  const cell = describeCell(mesh, mesh.blocks[set.blocks[0]], set.cells[0][entity]);
  const faulty = sources.find((source) => source instanceof Field && !source.values.every(Number.isFinite));
  const cause = faulty
    ? `The field ${faulty} holds such a value.`
    : (explain?.() ?? "Look for a division by zero, the logarithm or root of a negative number, or an overflow.");
  const noun = set.split ? "macro cell" : "cell";
  return new NonFiniteError(`${subject} is NaN or infinite in ${noun} ${cell}. ${cause}`);
}

/** Receives the results for the entities from `first` up to `end`, which lie in `run`. */
export type PageListener = (results: Float64Array, first: number, end: number, run: Run) => void;

/** Where a kernel adds its results. */
export interface Destination {
  readonly sink: Sink;
  readonly targets: readonly number[];
  /** The nodes that each entity adds to. */
  footprints(): Footprint[];
}

/** The entities of one call of a kernel, and its parameters. */
interface Page {
  readonly first: number;
  readonly end: number;
  readonly run: Run;
  readonly parameters: readonly number[];
}

/** The engine swaps in optimised code only between calls, so no call should be long. */
const WORK_PER_PAGE = 500_000;
const PAGES_PER_REPORT = 256;
/** Enough stretches to even out the threads' loads in each round, and few enough to keep neighbours together. */
const STRETCHES_PER_THREAD = 48;
const NOWHERE: Destination = { sink: { kind: "none" }, targets: [], footprints: () => [] };

function allocateFactors({ arena }: KernelMemory, { compiled }: Compilation, { runs }: EntitySet): number {
  const batches = runs.reduce((count, { first, end }) => count + Math.ceil((end - first) / compiled.storedBatch), 0);
  return arena.allocate(Uint8Array, batches * compiled.storedBytes).address;
}

/** A kernel with everything that it needs to run over one set of entities. */
export class BoundKernel {
  readonly kernel: Kernel;
  private readonly pages: Page[] = [];
  private readonly targets: ArenaArray<Int32Array>;
  private readonly workBytes: number;
  private readonly factors: BoundKernel | undefined;
  /** Holds the results of one page; or, where each entity gives one number and threads share the work, of all. */
  private readonly results: ArenaArray<Float64Array> | undefined;
  private readonly goesByPages: boolean;
  private readonly moveWindows: ReturnType<typeof windowMover>;
  private rounds: Task[][] | undefined;

  /**
   * @param output Where the results go; or, for results page by page, how many numbers each entity gives.
   * @param stored The address of the stored factors, if this kernel writes another's.
   */
  constructor(
    private readonly memory: KernelMemory,
    readonly compilation: TracedCompilation,
    readonly set: EntitySet,
    private readonly output: Destination | number,
    stored = allocateFactors(memory, compilation, set),
  ) {
    const { arena } = memory;
    const { compiled } = compilation;
    const batch = compiled.storedBatch;
    const pageSize = Math.min(LONGEST_PAGE, batch * Math.ceil(WORK_PER_PAGE / batch / (compiled.cost + 1)));
    const { kernel, tables } = compiled.into(typeof output === "number" ? { kind: "dense" } : output.sink);
    this.kernel = kernel;
    this.factors =
      compiled.factors && new BoundKernel(memory, { ...compilation, compiled: compiled.factors }, set, NOWHERE, stored);
    this.goesByPages = output !== 1 || arena.threads === 1;
    if (typeof output === "number")
      this.results = arena.allocate(Float64Array, this.goesByPages ? pageSize * output : set.cells[0].length);
    this.targets = arena.copy(Int32Array, typeof output === "number" ? [this.results?.address ?? 0] : output.targets);
    // Each thread's scratch memory keeps clear of the others' cache lines.
    this.workBytes = 128 * Math.ceil(compiled.workspaceBytes / 128 + 1);
    const work = arena.allocate(Uint8Array, arena.threads * this.workBytes).address;
    const sources = memory.sources(compilation, set);
    this.moveWindows = windowMover(memory.windows, [sources, this.targets]);

    const addresses = new Map<readonly Placement[], number>();
    let storedAt = stored;
    for (const run of set.runs) {
      const table = cached(addresses, run.placements, () => arena.copy(Float64Array, tables(run.placements)).address);
      for (let first = run.first; first < run.end; first += pageSize) {
        const end = Math.min(run.end, first + pageSize);
        this.pages.push({
          first,
          end,
          run,
          parameters: [first, end, table, work, sources.address, this.targets.address, storedAt],
        });
        storedAt += Math.ceil((end - first) / batch) * compiled.storedBytes;
      }
    }
  }

  /** Computes the steady factors that the kernel reads, if it has any. */
  storeFactors(): void {
    this.factors?.run();
  }

  /** Runs over all entities. The memory must have been refreshed. */
  run(listener?: PageListener, reportsProgress = true): void {
    const { results, output, kernel, pages } = this;
    const { arena } = this.memory;
    if (this.moveWindows || (results && this.goesByPages)) {
      const runPage = arena.link(kernel);
      for (const { first, end, run, parameters } of pages) {
        // The kernel counts from the set's first entity, so its array is made to start before the page's buffer.
        if (results) this.targets.view[0] = results.address - 8 * first * (output as number);
        this.moveWindows?.(first, end);
        this.check(runPage(...parameters));
        if (results) listener?.(results.view, first, end, run);
      }
      return;
    }
    this.rounds ??= this.planRounds();
    const threadStrides = [0, 0, 0, this.workBytes];
    for (const [index, tasks] of this.rounds.entries()) {
      this.check(arena.run({ kernel, tasks, threadStrides }));
      if (reportsProgress && pages.length > PAGES_PER_REPORT)
        reportProgress({ task: "Assembling", fraction: (index + 1) / this.rounds.length });
    }
    if (results)
      for (const { first, end, run } of pages) listener?.(results.view.subarray(first, end), first, end, run);
  }

  private check(faulty: number): void {
    if (faulty < 0) return;
    throw nonFiniteError("The integrand", this.compilation, this.set, faulty, () => this.explain(faulty));
  }

  /** Samples the fields and the geometry at the quadrature points of one entity, to find the term that is not finite. */
  private explain(entity: number): string | undefined {
    const { integrals = [], atSamePoints } = this.compilation;
    const terminals = sampledTerminals(integrals);
    if (!atSamePoints || terminals.length === 0) return undefined;
    const sampler = atSamePoints(terminals);
    const run = this.set.runs.find(({ first, end }) => first <= entity && entity < end) as Run;
    const alone = { ...this.set, runs: [{ ...run, first: entity, end: entity + 1 }] };
    const samples = new Float64Array(sampler.compiled.pointCount * terminals.length);
    const memory = new KernelMemory("the search for a NaN");
    const kernel = new BoundKernel(memory, sampler, alone, samples.length);
    memory.refresh(this.memory.time);
    kernel.run((page) => samples.set(page.subarray(0, samples.length)));
    memory.arena.dispose();
    return faultyTerm(integrals, terminals, samples);
  }

  private planRounds(): Task[][] {
    const { pages, output } = this;
    const { threads } = this.memory.arena;
    const length = threads === 1 ? PAGES_PER_REPORT : Math.ceil(pages.length / (threads * STRETCHES_PER_THREAD));
    const stretches = Array.from({ length: Math.ceil(pages.length / length) }, (_, index) => {
      const own = pages.slice(index * length, (index + 1) * length);
      return { first: own[0].first, end: own[own.length - 1].end, task: own.map(({ parameters }) => parameters) };
    });
    const rounds =
      threads === 1
        ? stretches.map((stretch) => [stretch])
        : inRounds(stretches, typeof output === "number" ? [] : output.footprints());
    return rounds.map((round) => round.map(({ task }) => task));
  }
}
