import type { Library } from "./library.js";
import type { FunctionName, Handle } from "./signatures.js";

/** Some of PETSc's objects that are freed together, with the arrays that they point into. */
export type Holding = [free: FunctionName, object: Handle, memory?: ArrayBufferView][];

/**
 * All the objects that we have made. Freeing a solver needs every rank, but a rank that fails alone lets go of its
 * solvers too. So they are only marked then, and freed when the ranks next meet.
 */
export class Holdings {
  private readonly live = new Set<Holding>();
  private readonly released: Holding[] = [];

  constructor(private readonly library: Library) {}

  /** The number of objects that have not been freed. */
  get count(): number {
    return [...this.live].reduce((sum, { length }) => sum + length, 0);
  }

  /** An empty holding, to add objects to. */
  open(): Holding {
    const holding: Holding = [];
    this.live.add(holding);
    return holding;
  }

  /** Marks a holding for `freeReleased`. */
  release(holding: Holding): void {
    this.released.push(holding);
  }

  freeReleased(): void {
    while (this.released.length > 0) this.free(this.released.shift() as Holding);
  }

  freeAll(): void {
    for (const holding of [...this.live].reverse()) this.free(holding);
  }

  /** Frees a holding now. */
  free(holding: Holding): void {
    this.live.delete(holding);
    for (const [free, object] of holding.splice(0).reverse()) this.library.free(free, object);
  }
}
