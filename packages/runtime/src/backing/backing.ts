import { InputError } from "../errors.js";
import { addressSpaceRemedy, shownBytes } from "../memory.js";
import { addressSpaceLimit } from "./address-space.js";
import { FreeList } from "./free-list.js";
import { addPressure } from "./pressure.js";

const PAGE_BYTES = 65_536;
const MOST_PAGES = 65_536;
/** Untouched pages cost nothing, and a margin spares small arrays a system call each. */
const MARGIN_PAGES = 4;
/** An engine sets aside addresses for a memory's largest size. Below this limit, 4 GiB for each would be too many. */
const AMPLE_ADDRESS_SPACE = 2 ** 37;
/** Below this size, a refusal is more likely for the number of memories than for their contents. */
const MODEST_BYTES = 2 ** 26;

/** Arrays start on multiples of this, and as many bytes past the last can be read. */
export const CACHE_LINE = 64;

/** The most that one WebAssembly memory holds. */
export const MOST_BYTES = MOST_PAGES * PAGE_BYTES;

/** Whether memories must be made no larger than they need to be, as under `ulimit -v`. */
export function isAddressSpaceTight(): boolean {
  return addressSpaceLimit() < AMPLE_ADDRESS_SPACE;
}

/** A WebAssembly memory, with the record of which of its addresses are in use. */
export class Backing {
  readonly addresses = new FreeList(CACHE_LINE);
  /** Growth replaces it. */
  buffer: ArrayBuffer;

  /** @param capacity The bytes to which it can grow. */
  private constructor(
    readonly memory: WebAssembly.Memory,
    readonly capacity: number,
  ) {
    this.buffer = memory.buffer;
  }

  /** A memory for one thread, of at least `bytes`, that can grow to `capacity`. */
  static private(purpose: string, bytes: number, capacity: number): Backing {
    const maximum = pagesFor(capacity);
    try {
      return new Backing(new WebAssembly.Memory({ initial: pagesFor(bytes), maximum }), maximum * PAGE_BYTES);
    } catch (cause) {
      throw refusal(purpose, bytes, bytes < MODEST_BYTES, cause);
    }
  }

  /** A memory that threads can share. It must state its largest size at once, which a phone may refuse. */
  static shared(): Backing | undefined {
    try {
      return new Backing(new WebAssembly.Memory({ initial: 1, maximum: MOST_PAGES, shared: true }), MOST_BYTES);
    } catch {
      return undefined;
    }
  }

  /** Makes the addresses below `bytes` usable. */
  grow(purpose: string, bytes: number): void {
    const former = this.buffer.byteLength;
    if (bytes <= former) return;
    const pages = Math.min(this.capacity / PAGE_BYTES, pagesFor(bytes) + MARGIN_PAGES);
    try {
      this.memory.grow(pages - former / PAGE_BYTES);
      this.buffer = this.memory.buffer;
      if (!(this.buffer instanceof ArrayBuffer)) addPressure(pages * PAGE_BYTES - former);
    } catch (cause) {
      throw refusal(purpose, bytes, false, cause);
    }
  }
}

function pagesFor(bytes: number): number {
  return Math.min(MOST_PAGES, Math.ceil(bytes / PAGE_BYTES));
}

function refusal(purpose: string, bytes: number, isOneTooMany: boolean, cause: unknown): InputError {
  const finding = isOneTooMany ? `another WebAssembly memory, of ${shownBytes(bytes)},` : shownBytes(bytes);
  const usual = isOneTooMany
    ? "Each large matrix, assembler or solver has one, and a browser has address space for about 125 memories. " +
      "Call dispose() on those that are no longer needed, or drop them."
    : "Drop matrices and assemblers that are no longer needed, or use a coarser mesh.";
  return new InputError(
    `Out of memory: the system refused ${finding} for ${purpose}. ${addressSpaceRemedy() ?? usual}`,
    {
      cause,
    },
  );
}
