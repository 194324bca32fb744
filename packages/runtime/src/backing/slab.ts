// Each WebAssembly memory takes gigabytes of addresses, whatever it holds, and a browser has room for about 125. So small
// arenas are tenants of a common memory, the slab. It never grows, since that would empty the views of all its tenants.
// A full slab is left to them, and the garbage collector frees it after the last.
import { Backing, CACHE_LINE } from "./backing.js";
import { urgeCollection } from "./pressure.js";

const SLAB_BYTES = 2 ** 24;

/** An arena that outgrows this moves to a memory of its own. */
export const LARGEST_TENANT = 2 ** 22;

let current: Backing | undefined;

/** A slab with room for a new tenant. */
export function vacantSlab(purpose: string): Backing {
  if (!current || current.addresses.top + LARGEST_TENANT + CACHE_LINE > SLAB_BYTES) {
    const isReplaced = current !== undefined;
    current = undefined;
    // Making a memory starts no collection, so earlier slabs would pile up in a synchronous loop.
    if (isReplaced) urgeCollection();
    current = Backing.private(purpose, SLAB_BYTES, SLAB_BYTES);
  }
  return current;
}
