import { cached } from "@weakform/runtime/internal";

/** Longer rows are gathered as fast as they are copied. */
const LONGEST_KEPT_ROW = 8;

const straightOrders = new WeakMap<Int32Array, boolean>();
/** By table of a block's cells, its rows in the order of the block's traversal. */
const kept = new WeakMap<Int32Array, { readonly order: Int32Array; readonly rows: Int32Array }>();

function countsUp(order: Int32Array): boolean {
  for (let k = 0; k < order.length; k++) if (order[k] !== k) return false;
  return true;
}

/** Whether cells are visited in the order of their numbers, as those of a generated grid are. */
function isStraight(order: Int32Array): boolean {
  return cached(straightOrders, order, () => countsUp(order));
}

/** Whether a table's rows should be kept in an order too. Every assembler needs them so, and each gather misses the cache. */
export function isWorthKeeping(order: Int32Array, width: number): boolean {
  return width <= LONGEST_KEPT_ROW && !isStraight(order);
}

/** Notes the rows of a table in an order, for `readyRows`. */
export function keepRows(table: Int32Array, order: Int32Array, rows: Int32Array): void {
  kept.set(table, { order, rows });
}

/** The rows of a table for some cells in turn, if those are at hand without a gather. */
export function readyRows(table: Int32Array, width: number, cells: Int32Array): Int32Array | undefined {
  const known = kept.get(table);
  if (known?.order === cells) return known.rows;
  return isStraight(cells) ? table.subarray(0, cells.length * width) : undefined;
}
