/** Marsaglia's xorshift generator. It always starts alike, so that results can be reproduced. */
export class Random {
  private state = 0x2545f491;

  /** A whole number from 0 up to `end`, which is at most 2³⁰. */
  below(end: number): number {
    this.state ^= this.state << 13;
    this.state ^= this.state >>> 17;
    this.state ^= this.state << 5;
    return (this.state >>> 2) % end;
  }
}
