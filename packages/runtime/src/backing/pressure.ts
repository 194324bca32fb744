/** Engines collect garbage when buffers have grown by about half of this. */
const BYTES_PER_COLLECTION = 2 ** 27;

const ballast: ArrayBuffer[] = [];
let unreported = 0;

/**
 * Shared memory puts no pressure on the collector, so a synchronous loop would never free it. An untouched buffer does,
 * if it is large: a small one is gone after a minor collection, which frees no memory of WebAssembly's.
 */
export function addPressure(bytes: number): void {
  unreported += bytes;
  if (unreported >= BYTES_PER_COLLECTION) urgeCollection();
}

/** Has the engine collect its garbage soon. */
export function urgeCollection(): void {
  unreported = 0;
  try {
    ballast[0] = new ArrayBuffer(BYTES_PER_COLLECTION);
  } catch {
    // An engine collects its garbage before it refuses a buffer.
  }
}

/** Notes memory that was disposed of. Its owner is still in use, so the collection waits for the next allocation. */
export function addGarbage(bytes: number): void {
  unreported += bytes;
}
