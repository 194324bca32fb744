// Each WebAssembly memory takes gigabytes of addresses, whatever it holds, and a browser has room for about 125. So small
// arenas are tenants of a common memory, the slab. It never grows, since that would empty the views of all its tenants.
// A full slab is left to them, and the garbage collector frees it after the last.
import { Backing, CACHE_LINE } from "./backing.js";
import { urgeCollection } from "./pressure.js";

const SLAB_BYTES = 2 ** 24;

/** An arena that outgrows this moves to a memory of its own. */
export const LARGEST_TENANT = 2 ** 22;

/** The slabs that take new tenants: for work space, and for what users are handed. */
const current: { work?: Backing; kept?: Backing } = {};
let kind: keyof typeof current = "work";

/**
 * Makes an object that a user may keep for long. Its arenas go into slabs of their own kind, since one tenant keeps its whole
 * slab alive, and would so hold on to the work space of many solves.
 */
export function makeLongLived<Made>(make: () => Made): Made {
  const outer = kind;
  kind = "kept";
  try {
    return make();
  } finally {
    kind = outer;
  }
}

/** A slab with room for a new tenant. */
export function vacantSlab(purpose: string): Backing {
  const known = current[kind];
  if (known && known.addresses.top + LARGEST_TENANT + CACHE_LINE <= SLAB_BYTES) return known;
  current[kind] = undefined;
  // Making a memory starts no collection, so earlier slabs would pile up in a synchronous loop.
  if (known) urgeCollection();
  const fresh = Backing.private(purpose, SLAB_BYTES, SLAB_BYTES);
  current[kind] = fresh;
  return fresh;
}
