/** A typed array that is filled from the front and grows as needed. */
export class GrowingArray<T extends Int32Array | Float64Array> {
  length = 0;
  /** Replaced by `reserve`, so take it anew after each call. */
  data: T;

  constructor(private readonly kind: new (length: number) => T) {
    this.data = new kind(16);
  }

  /** Makes room for `extra` more entries. */
  reserve(extra: number): void {
    if (this.length + extra <= this.data.length) return;
    const larger = new this.kind(Math.max(this.length + extra, 2 * this.data.length));
    larger.set(this.data);
    this.data = larger;
  }

  /** Adds an entry. */
  push(value: number): void {
    if (this.length === this.data.length) this.reserve(1);
    this.data[this.length++] = value;
  }

  /** The entries so far, without a copy. */
  view(): T {
    return this.data.subarray(0, this.length) as T;
  }
}
