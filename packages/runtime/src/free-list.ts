/** Keeps track of which addresses of a memory are in use. */
export class FreeList {
  /** The end of the addresses that were ever in use. Beyond it, memory is zero and untouched. */
  highest: number;
  /** The unused stretches below `top`, ascending and apart. */
  private holes: { start: number; end: number }[] = [];

  /** @param top The end of the addresses in use. */
  constructor(public top: number) {
    this.highest = top;
  }

  /** The first address at which so many bytes are free. */
  find(bytes: number): number {
    return this.holes.find(({ start, end }) => end - start >= bytes)?.start ?? this.top;
  }

  /** Takes bytes at an address that `find` gave. */
  take(address: number, bytes: number): void {
    const hole = this.holes.find(({ start }) => start === address);
    if (hole) hole.start += bytes;
    else this.top += bytes;
    if (hole && hole.start === hole.end) this.holes.splice(this.holes.indexOf(hole), 1);
    this.highest = Math.max(this.highest, this.top);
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
