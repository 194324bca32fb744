import { Arena, type ArenaArray, type LinkedKernel } from "@weakform/runtime";
import { WIDEST_PANEL } from "../kernels/layout.js";
import { backwardSweep, forwardSweep } from "../kernels/substitution.js";

/** The bytes of records in one arena, which leaves room for the vectors within 4 GiB. */
export const SEGMENT_BYTES = 2 ** 31;

/** Consecutive records in an arena of their own, with the vectors that substitution works on. */
class Segment {
  readonly arena = new Arena("the factors of the matrix");
  readonly work: ArenaArray<Float64Array>;
  readonly solution: ArenaArray<Float64Array>;
  readonly forward: LinkedKernel;
  readonly backward: LinkedKernel;
  private readonly scratch: ArenaArray<Float64Array>;
  private readonly start: number;
  /** Room for records, of which the first `used` doubles are taken. */
  records = new Float64Array(0);
  used = 0;

  constructor(size: number, capacity: number) {
    const { arena } = this;
    // One spare entry stands for the rows that fill a tile.
    this.work = arena.allocate(Float64Array, size + 1);
    this.solution = arena.allocate(Float64Array, size + 1);
    this.scratch = arena.allocate(Float64Array, 2 * WIDEST_PANEL + 2);
    this.start = arena.size;
    this.enlarge(capacity);
    this.forward = arena.link(forwardSweep());
    this.backward = arena.link(backwardSweep());
  }

  /** Makes room for `capacity` doubles in all. */
  enlarge(capacity: number): void {
    const { arena, start } = this;
    if (capacity <= this.records.length) return;
    arena.allocate(Uint8Array, Math.max(0, start + 8 * capacity - arena.size));
    this.records = new Float64Array(arena.buffer, start, capacity);
  }

  sweep(run: LinkedKernel, isTransposed: boolean): void {
    const vectors = [this.work.address, this.solution.address, this.scratch.address];
    run(this.start, this.start + 8 * this.used, isTransposed ? 1 : 0, ...vectors);
  }
}

/** The factors L D U as a sequence of records, spread over as many arenas as they need. */
export class FactorStore {
  private readonly segments: Segment[];
  private current = 0;

  constructor(
    private readonly size: number,
    private readonly segmentBytes: number,
  ) {
    this.segments = [new Segment(size, 0)];
  }

  /** The bytes of the records. */
  get bytes(): number {
    return this.segments.reduce((total, segment) => total + 8 * segment.used, 0);
  }

  /** Up to so many bytes of the records' memory, for other use until there are records. */
  lend(bytes: number): Int32Array {
    this.clear(bytes);
    const { buffer, byteOffset, length } = this.segments[0].records;
    return new Int32Array(buffer, byteOffset, 2 * length);
  }

  /** Forgets the records and keeps their memory, for new ones of about `expectedBytes`. */
  clear(expectedBytes: number): void {
    for (const segment of this.segments) segment.used = 0;
    this.current = 0;
    this.segments[0].enlarge(Math.ceil(Math.min(this.segmentBytes, expectedBytes) / 8));
  }

  append(record: Float64Array): void {
    const most = Math.max(record.length, Math.floor(this.segmentBytes / 8));
    if (this.segments[this.current].used + record.length > most) {
      this.segments[++this.current] ??= new Segment(this.size, most);
    }
    const segment = this.segments[this.current];
    const end = segment.used + record.length;
    if (end > segment.records.length) segment.enlarge(Math.min(most, 2 * end));
    segment.records.set(record, segment.used);
    segment.used = end;
  }

  /** Solves with the factors, for the right-hand side `before` · `rhs`, and writes `after` times the result. */
  solve(rhs: Float64Array, before: Float64Array, after: Float64Array, out: Float64Array, isTransposed: boolean): void {
    const { segments, current: last, size } = this;
    if (size === 0) return;
    const work = segments[0].work.view;
    for (let i = 0; i < size; i++) work[i] = before[i] * rhs[i];
    for (let i = 0; i <= last; i++) {
      if (i > 0) segments[i].work.view.set(segments[i - 1].work.view);
      segments[i].sweep(segments[i].forward, isTransposed);
    }
    for (let i = last; i >= 0; i--) {
      if (i < last) segments[i].solution.view.set(segments[i + 1].solution.view);
      segments[i].sweep(segments[i].backward, isTransposed);
    }
    const solution = segments[0].solution.view;
    for (let i = 0; i < size; i++) out[i] = after[i] * solution[i];
  }

  dispose(): void {
    for (const segment of this.segments.splice(0)) segment.arena.dispose();
  }
}
