import type { ArenaArray } from "@weakform/runtime/internal";

/** A long list of nodes, of which an arena holds one page at a time. Copying it anew costs far less than fresh memory. */
export interface ListWindow {
  readonly buffer: ArenaArray<Int32Array>;
  /** By [entity][node], the whole list. */
  readonly rows: Int32Array;
  readonly width: number;
}

/** The most entities in one call of a kernel. */
export const LONGEST_PAGE = 512;

/**
 * A function that readies a kernel for the entities from `first` up to `end`, if any of its addresses is that of a window.
 * @param tables The kernel's lists of addresses.
 */
export function windowMover(
  windows: ReadonlyMap<number, ListWindow>,
  tables: readonly ArenaArray<Int32Array>[],
): ((first: number, end: number) => void) | undefined {
  const uses = tables.flatMap((table) =>
    Array.from(table.view).flatMap((address, index) => {
      const window = windows.get(address >>> 0);
      return window ? { table, index, window } : [];
    }),
  );
  if (uses.length === 0) return undefined;
  const used = [...new Set(uses.map(({ window }) => window))];
  return (first, end) => {
    for (const { buffer, rows, width } of used) buffer.view.set(rows.subarray(first * width, end * width));
    // A kernel counts from the set's first entity, so its list is made to start before the buffer.
    for (const { table, index, window } of uses) table.view[index] = window.buffer.address - 4 * first * window.width;
  };
}
