import { Arena, type Kernel } from "@weakform/runtime";
import { HEADER, WIDEST_PANEL } from "../kernels/layout.js";
import type { Scalar } from "../kernels/precision.js";
import { backwardSweep, forwardSweep } from "../kernels/substitution.js";
import { readColumn, writeColumn } from "../vectors.js";
import type { Workspace } from "./workspace.js";

/** The bytes of records in one arena, which leaves room for the vectors within 4 GiB. */
export const SEGMENT_BYTES = 2 ** 31;

const LEAST_ANNEX_BYTES = 2 ** 21;
const TOUCHED_AHEAD = 2 ** 19;
/** The most right-hand sides in one sweep. */
const WIDEST_SWEEP = 4;
const SCRATCH_DOUBLES = WIDEST_SWEEP * (2 * WIDEST_PANEL + 2);

/** The bytes of the work or of the solution. One spare unknown stands for the rows that fill a tile. */
function blockBytes(size: number): number {
  return 8 * WIDEST_SWEEP * (size + 1);
}

function vectorBytes(size: number): number {
  return 2 * blockBytes(size) + 8 * SCRATCH_DOUBLES;
}

/** Consecutive records at the open end of an arena, after the vectors that substitution works on. */
class Segment {
  /** The addresses of the work, the solution and the scratch. */
  private readonly vectors: readonly number[];
  private readonly start: number;
  /** Room for records, of which the first `used` doubles are taken. */
  records = new Float64Array(0);
  used = 0;
  private touched = 0;

  constructor(
    private readonly size: number,
    capacity: number,
    readonly arena: Arena,
    address = arena.openEnd(),
  ) {
    this.vectors = [address, address + blockBytes(size), address + 2 * blockBytes(size)];
    this.start = address + vectorBytes(size);
    arena.extendTo(this.start);
    this.enlarge(capacity);
  }

  work(width: number): Float64Array {
    return new Float64Array(this.arena.buffer, this.vectors[0], width * (this.size + 1));
  }

  solution(width: number): Float64Array {
    return new Float64Array(this.arena.buffer, this.vectors[1], width * (this.size + 1));
  }

  /** Makes room for `capacity` doubles in all. */
  enlarge(capacity: number): void {
    const { arena, start } = this;
    if (capacity <= this.records.length) return;
    arena.extendTo(start + 8 * capacity);
    this.records = new Float64Array(arena.buffer, start, capacity);
  }

  /** The first touch of memory is slow, so threads share it, a stretch ahead of the records that will end at `end`. */
  touchAhead(end: number): void {
    if (end <= this.touched || this.arena.threads === 1) return;
    const from = Math.max(this.touched, this.used);
    this.touched = Math.min(this.records.length, end + TOUCHED_AHEAD);
    this.arena.touch(this.start + 8 * from, this.start + 8 * this.touched);
  }

  sweep(kernel: Kernel, isTransposed: boolean): void {
    this.arena.link(kernel)(this.start, this.start + 8 * this.used, isTransposed ? 1 : 0, ...this.vectors);
  }
}

/** The factors L D U as a sequence of records, spread over as many arenas as they need. */
export class FactorStore {
  private readonly segments: Segment[];
  private current = 0;
  private scalar: Scalar = "f64";
  /** The last records, if they lie in the workspace. */
  private annex: Segment | undefined;

  /** @param work Given if threads are to share the first touches of the memory. See `Arena`. */
  constructor(
    private readonly size: number,
    private readonly segmentBytes: number,
    private readonly work: number,
  ) {
    this.segments = [this.newSegment(0)];
  }

  /** The bytes of the records. */
  get bytes(): number {
    return this.sequence.reduce((total, segment) => total + 8 * segment.used, 0);
  }

  /** Up to so many bytes of the records' memory, for other use until there are records. */
  lend(bytes: number): Int32Array {
    this.clear(bytes);
    const { buffer, byteOffset, length } = this.segments[0].records;
    return new Int32Array(buffer, byteOffset, 2 * length);
  }

  /** Forgets the records and keeps their memory, for new ones of about `expectedBytes` in some precision. */
  clear(expectedBytes: number, scalar = this.scalar): void {
    this.scalar = scalar;
    for (const segment of this.segments) segment.used = 0;
    this.current = 0;
    this.annex = undefined;
    this.segments[0].enlarge(Math.ceil(Math.min(this.segmentBytes, expectedBytes) / 8));
  }

  /**
   * Puts the records of the last front, at most `bytes` of them, in the workspace from `address` on, if they are many.
   * Earlier fronts have brought that memory into use, and no later one needs it.
   */
  finishIn(space: Workspace, address: number, bytes: number): void {
    const end = address + vectorBytes(this.size) + bytes;
    if (bytes < Math.max(LEAST_ANNEX_BYTES, vectorBytes(this.size)) || end > this.segmentBytes) return;
    space.reserve(end);
    this.annex = new Segment(this.size, Math.floor(bytes / 8), space.arena, address);
  }

  /** Copies the record at an address in the workspace. */
  append({ doubles, integers }: Workspace, address: number): void {
    const record = doubles.subarray(address >>> 3, (address + integers[(address + HEADER.bytes) >>> 2]) >>> 3);
    const segment = this.annex ?? this.roomFor(record.length);
    segment.records.set(record, segment.used);
    segment.used += record.length;
  }

  /** Solves with the factors for `before` times each right-hand side, and writes `after` times the results. */
  solve(
    rightSides: readonly Float64Array[],
    before: Float64Array,
    after: Float64Array,
    results: readonly Float64Array[],
    isTransposed = false,
  ): void {
    for (let first = 0; first < rightSides.length && this.size > 0; first += WIDEST_SWEEP) {
      const batch = rightSides.slice(first, first + WIDEST_SWEEP);
      const width = 2 ** Math.ceil(Math.log2(batch.length));
      const work = this.segments[0].work(width);
      if (width > batch.length) work.fill(0);
      for (const [column, vector] of batch.entries()) writeColumn(work, width, column, before, vector);
      const solution = this.substitute(width, isTransposed);
      for (const column of batch.keys()) readColumn(solution, width, column, after, results[first + column]);
    }
  }

  dispose(): void {
    for (const segment of this.segments.splice(0)) segment.arena.dispose();
    this.annex = undefined;
  }

  private get sequence(): Segment[] {
    return this.segments.slice(0, this.current + 1).concat(this.annex ?? []);
  }

  private substitute(width: number, isTransposed: boolean): Float64Array {
    const { sequence: segments, scalar } = this;
    const last = segments.length - 1;
    for (let i = 0; i <= last; i++) {
      if (i > 0) segments[i].work(width).set(segments[i - 1].work(width));
      segments[i].sweep(forwardSweep(scalar, width), isTransposed);
    }
    segments[last].solution(width).fill(0, width * this.size);
    for (let i = last; i >= 0; i--) {
      if (i < last) segments[i].solution(width).set(segments[i + 1].solution(width));
      segments[i].sweep(backwardSweep(scalar, width), isTransposed);
    }
    return segments[0].solution(width);
  }

  private newSegment(capacity: number): Segment {
    return new Segment(this.size, capacity, new Arena("the factors of the matrix", this.work));
  }

  private roomFor(length: number): Segment {
    const most = Math.max(length, Math.floor(this.segmentBytes / 8));
    if (this.segments[this.current].used + length > most) {
      this.segments[++this.current] ??= this.newSegment(most);
    }
    const segment = this.segments[this.current];
    const end = segment.used + length;
    if (end > segment.records.length) segment.enlarge(Math.min(most, 2 * end));
    segment.touchAhead(end);
    return segment;
  }
}
