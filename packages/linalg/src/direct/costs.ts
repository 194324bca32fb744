import type { FactorPrecision } from "./api.js";
import type { AssemblyTree } from "./symbolic/assembly-tree.js";

/** Rough times in nanoseconds, of which only the ratios matter. */
const TIMES = {
  flop: { double: 0.044, mixed: 0.044, single: 0.023 },
  /** What else it takes to make an entry of the factors, and to read it once in a solve. */
  madeEntry: { double: 7, mixed: 7, single: 5 },
  readEntry: { double: 0.5, mixed: 0.32, single: 0.32 },
  /** The operating system's work when a byte is first written. */
  freshByte: 2.5,
  front: 1000,
  /** Copying and assembling an entry of the matrix, and multiplying by it. */
  assembledEntry: 5,
  multipliedEntry: 1,
  /** The operations on vectors in an iteration, for each unknown. */
  unknown: 25,
};

/** The iterations that rounded factors usually take to show that the matrix is regular, and to solve once. */
const EXTRA_ITERATIONS = { double: 3, mixed: 9, single: 16 };
/** Floats must promise to save so many nanoseconds, since their kernels have to be compiled. */
const LEAST_SAVING = 5e7;
/** Single precision may fail and be wasted, so it must promise to save this share of the time. */
const RISK_OF_SINGLE = 0.15;

/** What the work on one pattern costs, by counting operations. No clock is read, so every run makes the same choices. */
export class Costs {
  private readonly flops: number;
  private readonly fronts: number;
  /** The entries of one triangular factor. */
  private readonly entries: number;

  constructor(
    { flops, frontCount, pivotCounts, starts }: AssemblyTree,
    private readonly unknowns: number,
    private readonly matrixEntries: number,
  ) {
    let entries = 0;
    for (let front = 0; front < frontCount; front++) {
      entries += pivotCounts[front] * (starts[front + 1] - starts[front] - pivotCounts[front] / 2);
    }
    this.flops = flops;
    this.fronts = frontCount;
    this.entries = entries;
  }

  /** The bytes of factors with so many triangles. */
  bytes(precision: FactorPrecision, sides: number): number {
    return sides * this.entries * (precision === "double" ? 8 : 4);
  }

  /** A factorisation into memory that has been used before. */
  factorisation(precision: FactorPrecision, sides: number): number {
    const dense = this.flops * TIMES.flop[precision] + this.entries * TIMES.madeEntry[precision];
    return sides * dense + this.fronts * TIMES.front + this.matrixEntries * TIMES.assembledEntry;
  }

  /** One pass through the factors and one product with the matrix. */
  iteration(precision: FactorPrecision): number {
    const product = this.matrixEntries * TIMES.multipliedEntry + this.unknowns * TIMES.unknown;
    return 2 * this.entries * TIMES.readEntry[precision] + product;
  }

  /** The precision in which a factorisation and a solve take the least time. */
  quickestPrecision(sides: number, isMemoryFresh: boolean): FactorPrecision {
    const total = (precision: FactorPrecision): number =>
      this.factorisation(precision, sides) +
      EXTRA_ITERATIONS[precision] * this.iteration(precision) +
      (isMemoryFresh ? TIMES.freshByte * this.bytes(precision, sides) : 0);
    const safe = total("mixed") < total("double") - LEAST_SAVING ? "mixed" : "double";
    return total("single") < (1 - RISK_OF_SINGLE) * total(safe) - LEAST_SAVING ? "single" : safe;
  }
}
