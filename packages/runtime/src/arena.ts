import { clearKernel, touchKernel } from "./clear.js";
import { InputError, WeakformError } from "./errors.js";
import { FreeList } from "./free-list.js";
import type { Kernel, LinkedKernel } from "./kernel/kernel.js";
import { cached } from "./memo.js";
import { gibibytes } from "./memory.js";
import type { ArrayKind, NumberArray } from "./number-array.js";
import { addGarbage, addPressure } from "./pressure.js";
import { copyOnThreads, sharedMemories } from "./threads/copy.js";
import { canShareMemory } from "./threads/platform.js";
import { type Job, runTask, type Task } from "./threads/pool.js";
import { releaseMemory, sharedPool, threadCount, withoutPool } from "./threads/threads.js";

const PAGE_BYTES = 65_536;
const MOST_PAGES = 65_536;
const CACHE_LINE = 64;
/** Less work than this, a millisecond's worth, would not repay starting threads. */
const LEAST_SHARED_WORK = 4e6;
const BYTES_PER_CLEARING = 2 ** 19;

/**
 * One WebAssembly memory, of at most 4 GiB, from which arrays are cut. Only scratch arrays are returned to it.
 * Each heavy object owns its arenas, and the garbage collector frees them with it.
 */
export class Arena {
  private memory: WebAssembly.Memory | undefined = undefined;
  private contents = new ArrayBuffer(0);
  private readonly linked = new Map<Kernel, LinkedKernel>();
  private readonly addresses = new FreeList(CACHE_LINE);
  private readonly buffers = new WeakSet<ArrayBufferLike>();
  private state: "growing" | "sealed" | "disposed" = "growing";

  /** How many threads may work in it. */
  readonly threads: number;
  /** Whether its memory is shared. Views then stay valid as it grows, so it can lend scratch arrays even when sealed. */
  readonly isShared: boolean;

  /**
   * @param purpose What the arena holds, for messages: "the sparse matrix".
   * @param work The multiply-adds in a typical pass over its contents. Where that is large, the memory is shared.
   */
  constructor(
    readonly purpose: string,
    work = 0,
  ) {
    this.isShared = work >= LEAST_SHARED_WORK && canShareMemory();
    this.threads = this.isShared ? threadCount() : 1;
    // Workers take a while to start.
    if (this.threads > 1) sharedPool();
  }

  /** The bytes handed out so far. */
  get size(): number {
    return this.addresses.top;
  }

  /** The bytes that can still be handed out. */
  get room(): number {
    return MOST_PAGES * PAGE_BYTES - CACHE_LINE - this.size;
  }

  /** The whole memory. */
  get buffer(): ArrayBuffer {
    this.checkAlive();
    return this.contents;
  }

  /** A new array of zeros that starts on a cache line. A kernel may read up to 64 bytes past its end. */
  allocate<View extends NumberArray>(kind: ArrayKind<View>, length: number): ArenaArray<View> {
    if (this.state === "sealed") throw this.sealedError();
    return this.cut(kind, length, true);
  }

  /** A new array with the given contents, which must not lie in this arena. */
  copy<View extends NumberArray>(kind: ArrayKind<View>, contents: ArrayLike<number>): ArenaArray<View> {
    const array = this.allocate(kind, contents.length);
    array.write(contents);
    return array;
  }

  /** @internal An array for a `Scratch`, which gives it back. */
  lend<View extends NumberArray>(kind: ArrayKind<View>, length: number, isZero: boolean): ArenaArray<View> {
    if (this.state === "sealed" && !this.isShared) throw this.sealedError();
    return this.cut(kind, length, isZero);
  }

  /** @internal Makes the memory of a lent array available again. */
  takeBack({ address, view }: ArenaArray<NumberArray>): void {
    this.addresses.giveBack(address, wholeLines(view.byteLength));
  }

  /** Whether a view is one of this arena's memory. */
  holds(view: NumberArray): boolean {
    return this.buffers.has(view.buffer);
  }

  /** Forbids further allocation, so that views stay valid and can be handed to users. */
  seal(): void {
    this.checkAlive();
    this.state = "sealed";
  }

  /** The kernel as a function that works on this arena. */
  link(kernel: Kernel): LinkedKernel {
    this.checkAlive();
    const memory = this.memory ?? this.resize(1);
    return cached(this.linked, kernel, () => kernel.instantiate(memory));
  }

  /** Runs a job's tasks, on several threads if the arena has them, and returns the largest result of any call. */
  run(job: Job): number {
    return this.results(job).reduce((largest, result) => Math.max(largest, result), -Infinity);
  }

  /** Runs a job likewise, and returns the largest result in each task. */
  results(job: Job): number[] {
    const call = this.link(job.kernel);
    const hasThreads = this.threads > 1 && threadCount() > 1 && threadCount() <= this.threads;
    const runAlone = (): number[] => job.tasks.map((task) => runTask(call, task));
    if (!hasThreads || job.tasks.length < 2 || !job.kernel.mathImports()) return runAlone();
    const pool = sharedPool();
    return pool?.accepts(job) ? pool.run(job, this.memory as WebAssembly.Memory, call) : withoutPool(runAlone);
  }

  /** Sets an array of this arena to zero, with its padding. */
  clear({ address, view }: ArenaArray<NumberArray>): void {
    this.zero(address, address + wholeLines(view.byteLength));
  }

  /** The first touch of memory is slow. This has the threads share it, by writing some zeros between two addresses. */
  touch(start: number, end: number): void {
    if (this.threads === 1 || end - start < BYTES_PER_CLEARING) return;
    this.run({ kernel: touchKernel(), tasks: stretches(start, end) });
  }

  /** Lets go of the memory now, rather than with its owner. Later use is an error. */
  dispose(): void {
    if (this.memory && this.threads > 1) releaseMemory(this.memory);
    if (this.isShared) addGarbage(this.contents.byteLength);
    this.state = "disposed";
    this.memory = undefined;
    this.contents = new ArrayBuffer(0);
    this.linked.clear();
  }

  private checkAlive(): void {
    if (this.state === "disposed") throw new InputError(`The memory of ${this.purpose} was disposed of. Make it anew.`);
  }

  private sealedError(): WeakformError {
    return new WeakformError(`The memory of ${this.purpose} is sealed, and cannot grow.`);
  }

  private cut<View extends NumberArray>(kind: ArrayKind<View>, length: number, isZero: boolean): ArenaArray<View> {
    if (!Number.isInteger(length) || length < 0) {
      throw new InputError(`Expected a whole number of elements for ${this.purpose}, but got ${length}.`);
    }
    const { addresses } = this;
    const bytes = wholeLines(length * kind.BYTES_PER_ELEMENT);
    const address = addresses.find(bytes);
    this.grow(address + bytes + CACHE_LINE);
    if (isZero) this.zero(address, Math.min(address + bytes, addresses.highest));
    addresses.take(address, bytes);
    return new ArenaArray(this, kind, address, length);
  }

  private zero(start: number, end: number): void {
    if (end <= start) return;
    if (this.isShared) this.run({ kernel: clearKernel(), tasks: stretches(start, end) });
    else new Uint8Array(this.buffer, start, end - start).fill(0);
  }

  private grow(bytes: number): void {
    this.checkAlive();
    if (bytes <= this.contents.byteLength) return;
    if (bytes > MOST_PAGES * PAGE_BYTES) {
      throw new InputError(
        `Out of memory: ${this.purpose} needs ${gibibytes(bytes)} or more, and one WebAssembly memory holds 4 GiB. ` +
          "Use a coarser mesh or a lower degree.",
      );
    }
    // Untouched pages cost nothing, and a margin spares small arrays a system call each.
    const margin = 4;
    this.resize(Math.min(MOST_PAGES, Math.ceil(bytes / PAGE_BYTES) + margin));
  }

  private resize(pages: number): WebAssembly.Memory {
    try {
      if (this.memory) this.memory.grow(pages - this.contents.byteLength / PAGE_BYTES);
      else
        this.memory = new WebAssembly.Memory(
          this.isShared ? { initial: pages, maximum: MOST_PAGES, shared: true } : { initial: pages },
        );
      if (this.isShared) addPressure(pages * PAGE_BYTES - this.contents.byteLength);
    } catch (cause) {
      const size = gibibytes(pages * PAGE_BYTES);
      const remedy = "Drop matrices and assemblers that are no longer needed, or use a coarser mesh.";
      throw new InputError(`Out of memory: the system refused ${size} for ${this.purpose}. ${remedy}`, { cause });
    }
    this.contents = this.memory.buffer;
    this.buffers.add(this.contents);
    if (this.threads > 1) sharedMemories.set(this.contents, this.memory);
    return this.memory;
  }
}

function wholeLines(bytes: number): number {
  return Math.ceil(bytes / CACHE_LINE) * CACHE_LINE;
}

/** A task for each stretch of the memory between two addresses. */
function stretches(start: number, end: number): Task[] {
  const tasks: Task[] = [];
  for (let at = start; at < end; at += BYTES_PER_CLEARING) tasks.push([[at, Math.min(end, at + BYTES_PER_CLEARING)]]);
  return tasks;
}

/** An array in an arena. Kernels take its address, and JavaScript its view. */
export class ArenaArray<View extends NumberArray> {
  private latest: View | undefined;

  constructor(
    readonly arena: Arena,
    private readonly kind: ArrayKind<View>,
    readonly address: number,
    readonly length: number,
  ) {}

  /** The elements. Until the arena is sealed, any allocation may empty this view: ask for it again afterwards. */
  get view(): View {
    const { buffer } = this.arena;
    if (this.latest?.buffer !== buffer) this.latest = new this.kind(buffer, this.address, this.length);
    return this.latest;
  }

  /** Sets the elements from the first on. */
  write(contents: ArrayLike<number>): void {
    if (ArrayBuffer.isView(contents) && copyOnThreads([[this.view, contents as unknown as View]])) return;
    this.touch(0, contents.length);
    this.view.set(contents);
  }

  /** Prepares elements that are about to be overwritten, and may spoil them. See `Arena.touch`. */
  touch(first = 0, end = this.length): void {
    const bytes = this.kind.BYTES_PER_ELEMENT;
    this.arena.touch(this.address + first * bytes, this.address + end * bytes);
  }
}
