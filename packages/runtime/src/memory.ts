import { addressSpaceLimit, COMPACT_MEMORY_FLAG, hasCompactMemories } from "./backing/address-space.js";
import { InputError } from "./errors.js";

/** Smaller needs are not worth the asking. */
const LEAST_CHECKED = 2 ** 29;
/** No engine's limit on one array is lower. */
const PROBE_BYTES = 2 ** 30;
const REMEDY = "Use a coarser mesh or a lower degree.";

/** A number of bytes, for a message. */
export function shownBytes(bytes: number): string {
  if (bytes < 2 ** 20) return `${Math.ceil(bytes / 2 ** 10)} KiB`;
  if (bytes < 2 ** 29) return `${Math.round(bytes / 2 ** 20)} MiB`;
  return `${(bytes / 2 ** 30).toFixed(bytes < 10 * 2 ** 30 ? 2 : 0)} GiB`;
}

/** What to do about a refusal of memory, if the process's address space is limited. */
export function addressSpaceRemedy(): string | undefined {
  const limit = addressSpaceLimit();
  if (limit === Infinity) return undefined;
  const finding = `The address space of this process is limited to ${shownBytes(limit)} (ulimit -v).`;
  if (hasCompactMemories()) return `${finding} Raise the limit, or use a coarser mesh or a lower degree.`;
  return (
    `${finding} Node takes 10 GiB of it for each WebAssembly memory, unless it is started with ` +
    `${COMPACT_MEMORY_FLAG}. Give that flag to node or put it in NODE_OPTIONS, or raise the limit.`
  );
}

/** The memory of the machine, or of the container that the process runs in. A browser does not tell. */
function machineBytes(): number {
  const node = globalThis.process;
  if (typeof node?.getBuiltinModule !== "function") return Infinity;
  return Math.min(node.getBuiltinModule("node:os").totalmem(), node.constrainedMemory?.() || Infinity);
}

/**
 * Refuses work before it starts, if it needs more memory than there is. An operating system that promises what it
 * does not have would let the work run, and then kill the process without a word.
 */
export function checkMemory(what: string, bytes: number, remedy = REMEDY): void {
  if (bytes < LEAST_CHECKED) return;
  const need = `Out of memory: ${what} needs about ${shownBytes(bytes)}`;
  const total = machineBytes();
  if (bytes > total) throw new InputError(`${need}, and this machine has ${shownBytes(total)}. ${remedy}`);
  // Pages that are never touched cost nothing, but count against a limit on the process.
  const probes: ArrayBuffer[] = [];
  try {
    for (let left = Math.ceil(bytes); left > 0; left -= PROBE_BYTES) {
      probes.push(new ArrayBuffer(Math.min(left, PROBE_BYTES)));
    }
  } catch (cause) {
    throw new InputError(`${need}, and the system refused that. ${addressSpaceRemedy() ?? remedy}`, { cause });
  }
}

/** Does some work, and names `what` as too large if the engine refuses it an array. */
export function withinMemory<Result>(what: string, work: () => Result): Result {
  try {
    return work();
  } catch (cause) {
    if (!(cause instanceof RangeError) || !/alloc|memory|array (buffer )?length/i.test(cause.message)) throw cause;
    throw new InputError(`Out of memory: the system refused an array for ${what}. ${addressSpaceRemedy() ?? REMEDY}`, {
      cause,
    });
  }
}
