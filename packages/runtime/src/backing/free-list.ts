/** The addresses from `start` up to `end`. */
export type Stretch = readonly [start: number, end: number];

/** Keeps track of which addresses of a memory are in use. */
export class FreeList {
  /** The end of the addresses in use. */
  top: number;
  /** The end of the addresses that were ever in use. Beyond it, memory is zero and untouched. */
  highest: number;
  /** The unused stretches below `top`, ascending and apart. */
  private holes: { start: number; end: number }[] = [];

  /** @param bottom The lowest address that is handed out. */
  constructor(private readonly bottom: number) {
    this.top = bottom;
    this.highest = bottom;
  }

  /** The first address at which so many bytes are free. */
  find(bytes: number): number {
    return this.holes.find(({ start, end }) => end - start >= bytes)?.start ?? this.top;
  }

  /** Takes bytes that are free. */
  take(address: number, bytes: number): void {
    if (bytes === 0) return;
    const end = address + bytes;
    const position = this.holes.findIndex((hole) => hole.start <= address && address < hole.end);
    const hole = this.holes[position] ?? { start: this.top, end };
    const rests = [
      { start: hole.start, end: address },
      { start: end, end: hole.end },
    ].filter((rest) => rest.start < rest.end);
    if (position >= 0) this.holes.splice(position, 1, ...rests);
    else this.holes.push(...rests);
    this.top = Math.max(this.top, end);
    this.highest = Math.max(this.highest, this.top);
  }

  /** The stretches that are in use, ascending. */
  inUse(): Stretch[] {
    const starts = [this.bottom, ...this.holes.map(({ end }) => end)];
    return starts.map((start, position) => [start, this.holes[position]?.start ?? this.top]);
  }

  giveBack(address: number, bytes: number): void {
    if (bytes === 0) return;
    const start = this.holes.find((hole) => hole.end === address)?.start ?? address;
    const end = this.holes.find((hole) => hole.start === address + bytes)?.end ?? address + bytes;
    const [before, after] = [
      this.holes.filter((hole) => hole.end < start),
      this.holes.filter((hole) => hole.start > end),
    ];
    this.holes = end === this.top ? before : [...before, { start, end }, ...after];
    if (end === this.top) this.top = start;
  }
}
