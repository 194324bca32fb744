import type { Csr } from "@weakform/linalg";

/** Unknowns are ranked by the share of their inflow that is still to come, in so many steps. */
const LEVELS = 16;
const NONE = -1;

/**
 * An order in which each unknown comes after those upstream of it, as far as eddies allow. The flow is read from the skew
 * part of the matrix. In this order, incomplete factors carry a disturbance along a whole streamline at once.
 */
export function downwindOrder(matrix: Csr, diagonal: Float64Array): Int32Array {
  const { rowCount, rowStarts, columns } = matrix;
  const outflows = outflowsOf(matrix, diagonal);
  const waiting = new Float64Array(rowCount);
  for (let entry = 0; entry < columns.length; entry++) waiting[columns[entry]] += outflows[entry];
  const steps = waiting.map((inflow, row) => LEVELS / (Math.max(inflow, Math.abs(diagonal[row])) || 1));
  const levelOf = (row: number): number =>
    Math.min(LEVELS - 1, Math.max(0, Math.floor(waiting[row] * steps[row]) || 0));

  const queue = new LevelQueue(rowCount);
  for (let row = 0; row < rowCount; row++) queue.add(row, levelOf(row));
  const release = (row: number): void => {
    for (let entry = rowStarts[row]; entry < rowStarts[row + 1]; entry++) {
      if (!(outflows[entry] > 0)) continue;
      waiting[columns[entry]] -= outflows[entry];
      queue.lower(columns[entry], levelOf(columns[entry]));
    }
  };
  const order = new Int32Array(rowCount);
  for (let position = 0; position < rowCount; position++) {
    order[position] = queue.take();
    release(order[position]);
  }
  return order;
}

/** For each entry, how much more its column depends on its row than the other way round, or zero. */
function outflowsOf({ rowCount, rowStarts, columns, values }: Csr, diagonal: Float64Array): Float64Array {
  const outflows = new Float64Array(columns.length);
  // Rows are visited in order, so the mirrors in each later row are met in order too.
  const unmatched = rowStarts.slice();
  const visit = (row: number): void => {
    const sign = diagonal[row] < 0 ? -1 : 1;
    for (let entry = unmatched[row]; entry < rowStarts[row + 1]; entry++) {
      const column = columns[entry];
      if (column <= row) continue;
      let mirror = unmatched[column];
      while (mirror < rowStarts[column + 1] && columns[mirror] < row) mirror++;
      unmatched[column] = mirror;
      if (mirror === rowStarts[column + 1] || columns[mirror] !== row) continue;
      const skew = sign * (values[entry] - values[mirror]);
      outflows[skew > 0 ? entry : mirror] = Math.abs(skew);
    }
  };
  for (let row = 0; row < rowCount; row++) visit(row);
  return outflows;
}

/** Items on a few levels, each a ring in the order of arrival. The ring of level l starts at the element `count + l`. */
class LevelQueue {
  private readonly next: Int32Array;
  private readonly previous: Int32Array;
  private readonly levels: Int8Array;

  constructor(private readonly count: number) {
    this.next = new Int32Array(count + LEVELS).map((_, item) => item);
    this.previous = this.next.slice();
    this.levels = new Int8Array(count);
  }

  add(item: number, level: number): void {
    const { next, previous } = this;
    const ring = this.count + level;
    this.levels[item] = level;
    next[item] = ring;
    previous[item] = previous[ring];
    next[previous[ring]] = item;
    previous[ring] = item;
  }

  /** Moves an item that is still there down to a level. */
  lower(item: number, level: number): void {
    if (level >= this.levels[item]) return;
    this.remove(item);
    this.add(item, level);
  }

  /** Removes the oldest item of the lowest level. */
  take(): number {
    let ring = this.count;
    while (this.next[ring] === ring) ring++;
    const item = this.next[ring];
    this.remove(item);
    return item;
  }

  private remove(item: number): void {
    const { next, previous } = this;
    next[previous[item]] = next[item];
    previous[next[item]] = previous[item];
    this.levels[item] = NONE;
  }
}
