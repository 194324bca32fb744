import { SolveError } from "../errors.js";
import type { Kernel, LinkedKernel } from "../kernel/kernel.js";
import { cached } from "../memo.js";
import { warn } from "../warnings.js";
import { type Helper, startHelper } from "./platform.js";
import { type Channels, type Letter, WORDS } from "./protocol.js";

/** Calls of one kernel, each given by its parameters, that one thread makes in order. */
export type Task = readonly (readonly number[])[];

/** Tasks that may run at once, in any order. */
export interface Job {
  /** The kernel that each task calls. */
  readonly kernel: Kernel;
  /** The parameters of each call. */
  readonly tasks: readonly Task[];
  /** What thread number 1 adds to each parameter, and thread t adds t times: how each gets scratch memory of its own. */
  readonly threadStrides?: readonly number[];
}

const MOST_TASKS = 2 ** 15;
const MOST_PARAMETERS = 2 ** 21;
const SPINS = 50_000;
/** A task takes milliseconds, so a worker that is silent for this many seconds has died. */
const PATIENCE = 60;

function shared<View>(
  kind: { new (buffer: SharedArrayBuffer): View; BYTES_PER_ELEMENT: number },
  length: number,
): View {
  return new kind(new SharedArrayBuffer(length * kind.BYTES_PER_ELEMENT));
}

/** Runs a task on this thread, and returns the largest result of its calls. */
export function runTask(call: LinkedKernel, task: Task): number {
  let largest = -Infinity;
  for (const parameters of task) largest = Math.max(largest, call(...parameters) ?? -Infinity);
  return largest;
}

/**
 * Workers that help the calling thread through atomics alone, so that its code stays synchronous. The caller takes
 * tasks too, and waits only for those that a worker has claimed: one that is slow to start delays nothing.
 */
export class Pool {
  isBroken = false;
  private readonly channels: Channels = {
    words: shared(Int32Array, 64),
    taskStarts: shared(Int32Array, MOST_TASKS + 1),
    calls: shared(Float64Array, MOST_PARAMETERS),
    results: shared(Float64Array, MOST_TASKS),
    failure: shared(Uint8Array, 1024),
  };
  private readonly helpers: Helper[] = [];
  private links = new WeakMap<WebAssembly.Memory, WeakMap<Kernel | WebAssembly.Memory, number>>();
  private readonly familiar = new WeakSet<WebAssembly.Memory>();
  private linkCount = 0;
  private jobCount = 0;
  private epoch = 0;

  constructor(threadCount: number) {
    const fail = (reason: string): void => {
      if (!this.isBroken) warn(`A worker thread failed (${reason}), so the work goes on without threads.`);
      this.stop();
    };
    try {
      for (let thread = 1; thread < threadCount; thread++) {
        const helper = startHelper(fail);
        this.helpers.push(helper);
        helper.postMessage({ kind: "start", channels: this.channels, thread, positions: WORDS });
      }
    } catch (error) {
      fail(String(error));
    }
  }

  /** Whether the workers have started, and the job fits the shared arrays. */
  accepts({ tasks, kernel }: Job): boolean {
    return this.canTake(tasks, kernel.routine.parameterCount);
  }

  /** The same for tasks with so many parameters in each call. */
  canTake(tasks: readonly Task[], width: number): boolean {
    const calls = tasks.reduce((count, task) => count + task.length, 1);
    const fits = tasks.length < MOST_TASKS && calls * width <= MOST_PARAMETERS;
    return fits && !this.isBroken && Atomics.load(this.channels.words, WORDS.ready) === this.helpers.length;
  }

  /** Runs a job with `call` as this thread's instance of the kernel, and returns the result of each task. */
  run(job: Job, memory: WebAssembly.Memory, call: LinkedKernel): number[] {
    const { kernel, tasks, threadStrides = [] } = job;
    this.meet([memory]);
    const link = this.linkOf(memory, kernel, (id) => ({
      kind: "link",
      id,
      memory,
      module: kernel.module(true),
      hosts: kernel.mathImports() ?? [],
    }));
    this.describe(tasks, kernel.routine.parameterCount, threadStrides, link);
    return this.perform(tasks, call);
  }

  /** Copies between two memories. Each call gives the target's address, the source's, and the count of bytes. */
  copy(tasks: readonly Task[], memory: WebAssembly.Memory, source: WebAssembly.Memory): void {
    this.meet([memory, source]);
    this.describe(
      tasks,
      3,
      [],
      this.linkOf(memory, source, (id) => ({ kind: "bridge", id, memory, source })),
    );
    this.perform(tasks, (to, from, count) => {
      new Uint8Array(memory.buffer, to, count).set(new Uint8Array(source.buffer, from, count));
      return 0;
    });
  }

  /** Has the workers let go of every memory, if they may hold this one. */
  release(memory: WebAssembly.Memory): void {
    if (this.links.has(memory)) this.forget();
  }

  stop(): void {
    this.isBroken = true;
    for (const helper of this.helpers.splice(0)) helper.terminate();
  }

  private perform(tasks: readonly Task[], call: LinkedKernel): number[] {
    const { words, results } = this.channels;
    this.announce(tasks.length);
    let ownError: unknown;
    for (
      let ticket = Atomics.load(words, WORDS.ticket);
      (ticket & 0xffff) > 0;
      ticket = Atomics.load(words, WORDS.ticket)
    ) {
      if (Atomics.compareExchange(words, WORDS.ticket, ticket, ticket - 1) !== ticket) continue;
      const task = tasks.length - (ticket & 0xffff);
      try {
        results[task] = runTask(call, tasks[task]);
      } catch (error) {
        ownError ??= error;
      }
      Atomics.add(words, WORDS.done, 1);
    }
    this.awaitTasks(tasks.length);
    const message = new TextDecoder().decode(this.channels.failure.slice(0, Atomics.load(words, WORDS.failure)));
    if (ownError || message)
      throw new SolveError(`A kernel failed on one of the threads: ${ownError ?? message}`, { cause: ownError });
    return Array.from(results.subarray(0, tasks.length));
  }

  private forget(): void {
    this.links = new WeakMap();
    this.post({ kind: "forget" });
    this.announce(0);
  }

  /** Prepares for a job in some memories. */
  private meet(memories: readonly WebAssembly.Memory[]): void {
    const epoch = Atomics.load(this.channels.words, WORDS.epoch);
    // No finaliser runs in a synchronous loop, so a new memory is the only sign that older ones may be garbage.
    if (epoch !== this.epoch || memories.some((memory) => !this.familiar.has(memory))) this.forget();
    this.epoch = epoch;
    for (const memory of memories) {
      this.familiar.add(memory);
      cached(this.links, memory, () => new WeakMap());
    }
  }

  private linkOf(
    memory: WebAssembly.Memory,
    key: Kernel | WebAssembly.Memory,
    letterFor: (id: number) => Letter,
  ): number {
    return cached(
      cached(this.links, memory, () => new WeakMap()),
      key,
      () => {
        this.post(letterFor(++this.linkCount));
        return this.linkCount;
      },
    );
  }

  private post(letter: Letter): void {
    for (const helper of this.helpers) helper.postMessage(letter);
    Atomics.add(this.channels.words, WORDS.mail, 1);
  }

  private describe(tasks: readonly Task[], width: number, threadStrides: readonly number[], link: number): void {
    const { words, taskStarts, calls } = this.channels;
    for (let k = 0; k < width; k++) calls[k] = threadStrides[k] ?? 0;
    let row = 0;
    for (const [index, task] of tasks.entries()) {
      for (const parameters of task) {
        row++;
        for (let k = 0; k < width; k++) calls[row * width + k] = parameters[k];
      }
      taskStarts[index + 1] = row;
    }
    words[WORDS.link] = link;
    words[WORDS.parameterCount] = width;
    words[WORDS.taskCount] = tasks.length;
    Atomics.store(words, WORDS.done, 0);
    Atomics.store(words, WORDS.failure, 0);
  }

  private announce(taskCount: number): void {
    Atomics.store(this.channels.words, WORDS.ticket, ((++this.jobCount & 0x7fff) << 16) | taskCount);
    Atomics.notify(this.channels.words, WORDS.ticket);
  }

  private awaitTasks(count: number): void {
    const { words } = this.channels;
    let [spins, silentSeconds] = [0, 0];
    for (let done = Atomics.load(words, WORDS.done); done < count; done = Atomics.load(words, WORDS.done)) {
      if (++spins < SPINS) continue;
      silentSeconds = hasChangedWithinASecond(words, WORDS.done, done) ? 0 : silentSeconds + 1;
      if (silentSeconds < PATIENCE) continue;
      this.stop();
      throw new SolveError(
        `A worker thread has not answered for ${PATIENCE} s. Later work will go on without threads.`,
      );
    }
  }
}

function hasChangedWithinASecond(words: Int32Array, position: number, value: number): boolean {
  // A page's own thread may not sleep.
  if (typeof document === "undefined") return Atomics.wait(words, position, value, 1000) !== "timed-out";
  for (const end = performance.now() + 1000; performance.now() < end; ) {
    if (Atomics.load(words, position) !== value) return true;
  }
  return false;
}
