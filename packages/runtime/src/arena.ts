import { Backing, CACHE_LINE, isAddressSpaceTight, MOST_BYTES } from "./backing/backing.js";
import type { Stretch } from "./backing/free-list.js";
import { addGarbage } from "./backing/pressure.js";
import { LARGEST_TENANT, vacantSlab } from "./backing/slab.js";
import { clearKernel, touchKernel } from "./clear.js";
import { InputError, WeakformError } from "./errors.js";
import type { Kernel, LinkedKernel } from "./kernel/kernel.js";
import { cached } from "./memo.js";
import { shownBytes } from "./memory.js";
import type { ArrayKind, NumberArray } from "./number-array.js";
import { copyOnThreads, sharedMemories } from "./threads/copy.js";
import { type Job, runTask, type Task } from "./threads/pool.js";
import { forgetShared, sharedBackingFor } from "./threads/shared-backing.js";
import { releaseMemory, sharedPool, threadCount, withoutPool } from "./threads/threads.js";

const BYTES_PER_CLEARING = 2 ** 19;
/** What a tenant sets aside for its open end, since a neighbour may take the addresses after it. */
const OPEN_END_BYTES = 2 ** 19;
const NO_BUFFER = /* @__PURE__ */ new ArrayBuffer(0);

/** The tenants of a slab share the instances of their kernels too. */
const instances = /* @__PURE__ */ new WeakMap<Backing, WeakMap<Kernel, LinkedKernel>>();

/**
 * Up to 4 GiB of WebAssembly memory, from which arrays are cut. Only scratch arrays are returned to it. Each heavy object
 * owns its arenas, and the garbage collector frees them with it. A small arena is a tenant of a memory that others use too.
 * When it outgrows that it moves to a memory of its own, where its arrays keep their addresses.
 */
export class Arena {
  private backing: Backing | undefined;
  /** While it is a tenant, the end of each of its stretches of the slab, by their starts. */
  private tenancy: Map<number, number> | undefined;
  private usedBytes = CACHE_LINE;
  /** The open end is in use up to `end`, and its addresses are taken up to `limit`. */
  private open = { end: 0, limit: 0 };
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
    /** What the memory is for, as messages name it. */
    readonly purpose: string,
    work = 0,
  ) {
    this.backing = sharedBackingFor(work);
    this.isShared = this.backing !== undefined;
    this.threads = this.isShared ? threadCount() : 1;
    if (this.backing) this.noteBuffer(this.backing);
    // Workers take a while to start.
    if (this.threads > 1) sharedPool();
  }

  /** The bytes handed out so far. */
  get size(): number {
    return this.usedBytes;
  }

  /** @internal The address after its memory's last array. */
  get top(): number {
    return this.backing?.addresses.top ?? CACHE_LINE;
  }

  /** The bytes that can still be handed out. */
  get room(): number {
    return MOST_BYTES - CACHE_LINE - this.top;
  }

  /** The whole memory, which may hold other arenas too. */
  get buffer(): ArrayBuffer {
    this.checkAlive();
    return this.backing?.buffer ?? NO_BUFFER;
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
    const bytes = wholeLines(view.byteLength);
    if (bytes === 0) return;
    this.backing?.addresses.giveBack(address, bytes);
    this.tenancy?.delete(address);
    this.usedBytes -= bytes;
  }

  /** @internal Starts a stretch that `extendTo` lengthens, and returns its address. Nothing may be allocated after it. */
  openEnd(): number {
    const start = this.home(0).addresses.top;
    const wanted = this.tenancy ? OPEN_END_BYTES : 0;
    this.claim(start, wanted, false);
    this.open = { end: start, limit: start + wanted };
    return start;
  }

  /** @internal Makes the open end reach an address, with zeros. Like an allocation, this may empty earlier views. */
  extendTo(address: number): void {
    const { open } = this;
    const end = wholeLines(address);
    if (end <= open.end) return;
    if (end > open.limit) {
      const isLast = this.home(0).addresses.top === open.limit;
      if (this.tenancy && !isLast) this.move(0);
      this.claim(open.limit, end - open.limit, true);
    }
    this.zero(open.end, Math.min(end, open.limit));
    this.open = { end, limit: Math.max(end, open.limit) };
  }

  /** Whether a view is one of this arena's memory. */
  holds({ buffer, byteOffset }: NumberArray): boolean {
    if (!this.tenancy) return this.buffers.has(buffer);
    if (buffer !== this.backing?.buffer) return false;
    for (const [start, end] of this.tenancy) if (start <= byteOffset && byteOffset < end) return true;
    return false;
  }

  /** Forbids further allocation, so that views stay valid and can be handed to users. */
  seal(): void {
    this.checkAlive();
    this.state = "sealed";
  }

  /** The kernel as a function that works on this arena. */
  link(kernel: Kernel): LinkedKernel {
    let call = this.instanceOf(kernel);
    if (!this.tenancy && this.backing?.capacity === MOST_BYTES) return call;
    // The arena may yet move. After it is disposed of, its addresses may belong to another.
    let { backing } = this;
    return (...parameters) => {
      if (backing !== this.backing) [call, backing] = [this.instanceOf(kernel), this.backing];
      return call(...parameters);
    };
  }

  /** Runs a job's tasks, on several threads if the arena has them, and returns the largest result of any call. */
  run(job: Job): number {
    return this.results(job).reduce((largest, result) => Math.max(largest, result), -Infinity);
  }

  /** Runs a job likewise, and returns the largest result in each task. */
  results(job: Job): number[] {
    const call = this.instanceOf(job.kernel);
    const hasThreads = this.threads > 1 && threadCount() > 1 && threadCount() <= this.threads;
    const runAlone = (): number[] => job.tasks.map((task) => runTask(call, task));
    if (!hasThreads || job.tasks.length < 2 || !job.kernel.mathImports()) return runAlone();
    const pool = sharedPool();
    return pool?.accepts(job) ? pool.run(job, this.home(0).memory, call) : withoutPool(runAlone);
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
    const { backing } = this;
    if (backing && this.threads > 1) releaseMemory(backing.memory);
    if (backing && this.isShared) {
      addGarbage(backing.buffer.byteLength);
      forgetShared(backing);
    }
    // Users may still hold the views of a sealed arena, and those must never show another's numbers.
    if (this.state === "growing") this.leaveSlab();
    this.state = "disposed";
    this.backing = undefined;
    this.tenancy = undefined;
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
    const bytes = wholeLines(length * kind.BYTES_PER_ELEMENT);
    const { addresses, capacity } = this.home(bytes);
    const fits = this.isTenantAfter(bytes) && addresses.find(bytes) + bytes + CACHE_LINE <= capacity;
    if (this.tenancy && !fits) this.move(0);
    const address = this.home(bytes).addresses.find(bytes);
    this.claim(address, bytes, isZero);
    return new ArenaArray(this, kind, address, length);
  }

  /** Takes free addresses, moving or growing first if the memory cannot hold them. */
  private claim(address: number, bytes: number, isZero: boolean): void {
    const end = address + bytes;
    const needed = end + CACHE_LINE;
    if (needed > MOST_BYTES) throw this.tooLarge(Math.max(MOST_BYTES, this.usedBytes + bytes));
    if (needed > this.home(0).capacity || (this.tenancy && !this.isTenantAfter(bytes))) this.move(needed);
    const backing = this.home(0);
    const { addresses, buffer } = backing;
    backing.grow(this.purpose, needed);
    if (backing.buffer !== buffer) this.noteBuffer(backing);
    if (isZero) this.zero(address, Math.min(end, addresses.highest));
    addresses.take(address, bytes);
    if (bytes > 0) this.tenancy?.set(address, end);
    this.usedBytes += bytes;
  }

  private isTenantAfter(bytes: number): boolean {
    return (!this.backing || this.tenancy !== undefined) && this.usedBytes + bytes <= LARGEST_TENANT;
  }

  /** The arena's memory. If it has none yet, one is chosen for a first array of so many bytes. */
  private home(bytes: number): Backing {
    this.checkAlive();
    if (this.backing) return this.backing;
    if (bytes + 2 * CACHE_LINE > MOST_BYTES) throw this.tooLarge(bytes);
    if (!this.isTenantAfter(bytes)) return this.move(bytes + 2 * CACHE_LINE);
    this.backing = vacantSlab(this.purpose);
    this.tenancy = new Map();
    return this.backing;
  }

  /** Copies the contents to the same addresses of a new memory, which is the arena's own and has at least `bytes`. */
  private move(bytes: number): Backing {
    const former = this.backing;
    const parts = this.tenancy ? joined(this.tenancy) : (former?.addresses.inUse() ?? []);
    const size = Math.max(bytes, (parts.at(-1)?.[1] ?? CACHE_LINE) + CACHE_LINE);
    const backing = Backing.private(this.purpose, size, isAddressSpaceTight() ? 1.5 * size : MOST_BYTES);
    for (const [start, end] of parts) {
      new Uint8Array(backing.buffer).set(new Uint8Array(this.buffer, start, end - start), start);
      backing.addresses.take(start, end - start);
    }
    this.leaveSlab();
    if (former) this.buffers.delete(former.buffer);
    this.backing = backing;
    this.noteBuffer(backing);
    return backing;
  }

  private leaveSlab(): void {
    for (const [start, end] of joined(this.tenancy ?? [])) this.backing?.addresses.giveBack(start, end - start);
    this.tenancy = undefined;
  }

  private noteBuffer({ buffer, memory }: Backing): void {
    this.buffers.add(buffer);
    if (this.threads > 1) sharedMemories.set(buffer, memory);
  }

  private instanceOf(kernel: Kernel): LinkedKernel {
    const backing = this.home(0);
    const known = cached(instances, backing, () => new WeakMap());
    return cached(known, kernel, () => kernel.instantiate(backing.memory));
  }

  private tooLarge(bytes: number): InputError {
    return new InputError(
      `Out of memory: ${this.purpose} needs ${shownBytes(bytes)} or more, and one WebAssembly memory holds 4 GiB. ` +
        "Use a coarser mesh or a lower degree.",
    );
  }

  private zero(start: number, end: number): void {
    if (end <= start) return;
    if (this.isShared) this.run({ kernel: clearKernel(), tasks: stretches(start, end) });
    else new Uint8Array(this.buffer, start, end - start).fill(0);
  }
}

/** Some stretches of addresses in ascending order, with those that touch made one. */
function joined(parts: Iterable<Stretch>): Stretch[] {
  const result: Stretch[] = [];
  for (const [start, end] of [...parts].sort(([a], [b]) => a - b)) {
    const first = result.at(-1)?.[1] === start ? (result.pop() as Stretch)[0] : start;
    result.push([first, end]);
  }
  return result;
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
    /** The arena that holds it. */
    readonly arena: Arena,
    private readonly kind: ArrayKind<View>,
    /** Where it starts in the arena's memory, in bytes. */
    readonly address: number,
    /** The number of its entries. */
    readonly length: number,
  ) {}

  /** The elements. Until the arena is sealed, any allocation may empty this view or leave it stale: ask for it again afterwards. */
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
