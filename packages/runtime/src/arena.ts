import { clearKernel } from "./clear.js";
import { InputError, WeakformError } from "./errors.js";
import type { Kernel, LinkedKernel } from "./kernel/kernel.js";
import { cached } from "./memo.js";
import { type Job, runTask } from "./threads/pool.js";
import { releaseMemory, sharedPool, threadCount } from "./threads/threads.js";

const PAGE_BYTES = 65_536;
const MOST_PAGES = 65_536;
const CACHE_LINE = 64;
/** Less work than this, a millisecond's worth, would not repay starting threads. */
const LEAST_SHARED_WORK = 4e6;
const BYTES_PER_CLEARING = 2 ** 19;

type NumberArray = Float64Array | Float32Array | Int32Array | Uint16Array | Uint8Array;

interface ArrayKind<View extends NumberArray> {
  new (buffer: ArrayBuffer, byteOffset: number, length: number): View;
  readonly BYTES_PER_ELEMENT: number;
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
}

/**
 * One WebAssembly memory, of at most 4 GiB, from which arrays are cut and never returned.
 * Each heavy object owns its arenas, and the garbage collector frees them with it.
 */
export class Arena {
  private memory: WebAssembly.Memory | undefined = undefined;
  private contents = new ArrayBuffer(0);
  private readonly linked = new Map<Kernel, LinkedKernel>();
  private used = CACHE_LINE;
  private state: "growing" | "sealed" | "disposed" = "growing";

  /** How many threads may work in it. */
  readonly threads: number;
  /** Shared memory puts no pressure on the collector. Untouched buffers of the same size, held here, do. */
  private readonly ballast: ArrayBuffer[] = [];

  /**
   * @param purpose What the arena holds, for messages: "the sparse matrix".
   * @param work The multiply-adds in a typical pass over its contents. Where that is large, threads share the memory.
   */
  constructor(
    readonly purpose: string,
    work = 0,
  ) {
    this.threads = work >= LEAST_SHARED_WORK ? threadCount() : 1;
  }

  /** The bytes handed out so far. */
  get size(): number {
    return this.used;
  }

  /** The whole memory. */
  get buffer(): ArrayBuffer {
    this.checkAlive();
    return this.contents;
  }

  /** A new array of zeros that starts on a cache line. A kernel may read up to 64 bytes past its end. */
  allocate<View extends NumberArray>(kind: ArrayKind<View>, length: number): ArenaArray<View> {
    if (!Number.isInteger(length) || length < 0) {
      throw new InputError(`Expected a whole number of elements for ${this.purpose}, but got ${length}.`);
    }
    const address = this.used;
    const end = address + Math.ceil((length * kind.BYTES_PER_ELEMENT) / CACHE_LINE) * CACHE_LINE;
    this.grow(end + CACHE_LINE);
    this.used = end;
    return new ArenaArray(this, kind, address, length);
  }

  /** A new array with the given contents, which must not lie in this arena. */
  copy<View extends NumberArray>(kind: ArrayKind<View>, contents: ArrayLike<number>): ArenaArray<View> {
    const array = this.allocate(kind, contents.length);
    array.view.set(contents);
    return array;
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
    const call = this.link(job.kernel);
    const isShared = this.threads > 1 && threadCount() > 1 && threadCount() <= this.threads;
    if (isShared && job.tasks.length > 1 && job.kernel.mathImports() && sharedPool().accepts(job)) {
      return sharedPool().run(job, this.memory as WebAssembly.Memory, call);
    }
    return job.tasks.reduce((largest, task) => Math.max(largest, runTask(call, task)), -Infinity);
  }

  /** Sets an array of this arena to zero. */
  clear(array: ArenaArray<NumberArray>): void {
    const { address, view } = array;
    if (this.threads === 1) {
      view.fill(0);
      return;
    }
    const starts = Array.from(
      { length: Math.ceil(view.byteLength / BYTES_PER_CLEARING) },
      (_, k) => k * BYTES_PER_CLEARING,
    );
    const tasks = starts.map((start) => [
      [address + start, address + Math.min(view.byteLength, start + BYTES_PER_CLEARING)],
    ]);
    this.run({ kernel: clearKernel(), tasks });
  }

  /** Lets go of the memory now, rather than with its owner. Later use is an error. */
  dispose(): void {
    if (this.memory && this.threads > 1) releaseMemory(this.memory);
    this.ballast.length = 0;
    this.state = "disposed";
    this.memory = undefined;
    this.contents = new ArrayBuffer(0);
    this.linked.clear();
  }

  private checkAlive(): void {
    if (this.state === "disposed") throw new InputError(`The memory of ${this.purpose} was disposed of. Make it anew.`);
  }

  private grow(bytes: number): void {
    this.checkAlive();
    if (this.state === "sealed") throw new WeakformError(`The memory of ${this.purpose} is sealed, and cannot grow.`);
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
          this.threads > 1 ? { initial: pages, maximum: MOST_PAGES, shared: true } : { initial: pages },
        );
      if (this.threads > 1)
        this.ballast.push(new ArrayBuffer(Math.min(2 ** 30, pages * PAGE_BYTES - this.contents.byteLength)));
    } catch (cause) {
      const size = gibibytes(pages * PAGE_BYTES);
      const remedy = "Drop matrices and assemblers that are no longer needed, or use a coarser mesh.";
      throw new InputError(`Out of memory: the system refused ${size} for ${this.purpose}. ${remedy}`, { cause });
    }
    this.contents = this.memory.buffer;
    return this.memory;
  }
}

function gibibytes(bytes: number): string {
  return `${(bytes / 2 ** 30).toFixed(2)} GiB`;
}
