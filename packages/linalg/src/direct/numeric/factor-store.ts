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
  readonly records: ArenaArray<Float64Array>;
  readonly forward: LinkedKernel;
  readonly backward: LinkedKernel;
  private readonly scratch: ArenaArray<Float64Array>;
  /** The doubles of `records` that are in use. */
  used = 0;

  constructor(size: number, capacity: number) {
    const { arena } = this;
    // One spare entry stands for the rows that fill a tile.
    this.work = arena.allocate(Float64Array, size + 1);
    this.solution = arena.allocate(Float64Array, size + 1);
    this.scratch = arena.allocate(Float64Array, 2 * WIDEST_PANEL + 2);
    this.records = arena.allocate(Float64Array, capacity);
    this.forward = arena.link(forwardSweep());
    this.backward = arena.link(backwardSweep());
    arena.seal();
  }

  sweep(run: LinkedKernel, isTransposed: boolean): void {
    const { address } = this.records;
    const vectors = [this.work.address, this.solution.address, this.scratch.address];
    run(address, address + 8 * this.used, isTransposed ? 1 : 0, ...vectors);
  }
}

/** The factors L D U as a sequence of records, spread over as many arenas as they need. */
export class FactorStore {
  private readonly segments: Segment[] = [];
  private current = 0;
  private expected = 0;

  constructor(
    private readonly size: number,
    private readonly segmentBytes: number,
  ) {}

  /** The bytes of the records. */
  get bytes(): number {
    return this.segments.reduce((total, segment) => total + 8 * segment.used, 0);
  }

  /** Forgets the records and keeps their memory, for new ones of about `expectedBytes`. */
  clear(expectedBytes: number): void {
    for (const segment of this.segments) segment.used = 0;
    this.current = 0;
    this.expected = expectedBytes;
  }

  append(record: Float64Array): void {
    let segment: Segment | undefined = this.segments[this.current];
    while (segment && segment.used + record.length > segment.records.length) segment = this.segments[++this.current];
    segment ??= this.addSegment(record.length);
    segment.records.view.set(record, segment.used);
    segment.used += record.length;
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

  private addSegment(leastLength: number): Segment {
    const stored = this.bytes;
    const wanted = Math.min(this.segmentBytes, Math.max(this.expected - stored, stored / 2));
    const segment = new Segment(this.size, Math.max(leastLength, Math.ceil(wanted / 8)));
    this.segments.push(segment);
    return segment;
  }
}
