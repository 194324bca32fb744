import type { SharedUnknowns } from "@weakform/assembly";
import { FunctionSpace } from "@weakform/assembly";
import type { LinearOperator } from "@weakform/linalg";
import { addScaled } from "@weakform/linalg/internal";
import { InputError } from "@weakform/runtime";
import type { SolverContext } from "@weakform/solvers";
import type { Holding } from "../binding/holdings.js";
import type { Library } from "../binding/library.js";
import { type Handle, PETSC } from "../binding/signatures.js";

const MOST_UNKNOWNS = 2 ** 31 - 1;

/** One of PETSc's vectors, with the array that holds this rank's entries. */
export interface Vector {
  readonly handle: Handle;
  readonly entries: Float64Array;
}

/** How a system's unknowns lie in PETSc's vectors: rank after rank, each with those that it owns in its own order. */
export class Layout {
  /** Missing for a system that one rank has alone, even if there are others. */
  readonly sharing: SharedUnknowns | undefined;
  readonly communicator: Handle;
  /** The unknowns that this rank owns, ascending. */
  readonly owned: Int32Array;
  /** Per unknown, ghosts included, its number in the whole system. */
  readonly numbers: Int32Array;
  readonly totalCount: number;
  readonly blockSize: number;
  /** Where each field's unknowns begin, ghosts included, and where the last end. */
  readonly fieldStarts: readonly number[];

  constructor(
    private readonly library: Library,
    size: number,
    { space }: SolverContext,
  ) {
    const own = space instanceof FunctionSpace && space.dofCount === size ? space : undefined;
    const sharing = own?.sharing;
    this.sharing = sharing;
    this.communicator = sharing ? library.mpi.world : library.mpi.self;
    this.blockSize = own?.leaves.length === 1 ? own.leaves[0].copies : 1;
    this.fieldStarts = [...(own?.leaves.map(({ offset }) => offset) ?? [0]), size];
    this.totalCount = sharing?.totalCount ?? size;
    if (this.totalCount > MOST_UNKNOWNS) {
      throw new InputError(`${this.totalCount} unknowns pass the limit of PETSc's 32-bit indices, ${MOST_UNKNOWNS}.`);
    }
    const all = new Int32Array(size).map((_, dof) => dof);
    this.owned = sharing ? all.filter((dof) => sharing.isOwned[dof] === 1) : all;
    this.numbers = sharing ? numbered(sharing, this.owned) : all;
  }

  /** A vector of zeros, which is freed with a holding. */
  vector(holding: Holding, count = this.owned.length, blockSize = this.blockSize): Vector {
    const entries = new Float64Array(count);
    const args = [this.communicator, blockSize, count, PETSC.decide, entries];
    const handle = this.library.handle("VecCreateMPIWithArray", ...args);
    holding.push(["VecDestroy", handle, entries]);
    return { handle, entries };
  }

  /** The owned entries of one of our vectors. */
  gather(values: Float64Array, entries: Float64Array = new Float64Array(this.owned.length)): Float64Array {
    for (let k = 0; k < entries.length; k++) entries[k] = values[this.owned[k]];
    return entries;
  }

  /** One of our vectors, ghosts included, from the owned entries. */
  spread(entries: Float64Array): Float64Array {
    const values = new Float64Array(this.numbers.length);
    for (let k = 0; k < entries.length; k++) values[this.owned[k]] = entries[k];
    this.sharing?.update(values);
    return values;
  }

  /** The owned entries of the whole matrix's product with a vector, given by its own. */
  product(share: LinearOperator, entries: Float64Array): Float64Array {
    const image = new Float64Array(this.numbers.length);
    (this.sharing?.whole(share) ?? share).apply(this.spread(entries), image);
    return this.gather(image);
  }

  max(value: number): number {
    return this.sharing?.ranks.max([value])[0] ?? value;
  }

  sum(value: number): number {
    return this.sharing?.ranks.sum([value])[0] ?? value;
  }

  /** The scalar product of two vectors, given by their owned entries. */
  dot(x: Float64Array, y: Float64Array): number {
    let sum = 0;
    for (let k = 0; k < x.length; k++) sum += x[k] * y[k];
    return this.sum(sum);
  }

  /** The Euclidean norm, even where squares would overflow. */
  norm(x: Float64Array): number {
    let largest = 0;
    for (let k = 0; k < x.length; k++) largest = Math.max(largest, Math.abs(x[k]));
    const unit = this.max(largest) || largest || 1;
    let sum = 0;
    for (let k = 0; k < x.length; k++) sum += (x[k] / unit) ** 2;
    return unit * Math.sqrt(this.sum(sum));
  }

  /** Removes from a vector its components along an orthonormal basis. */
  projectOut(basis: readonly Float64Array[], x: Float64Array): void {
    for (const vector of basis) addScaled(x, -this.dot(vector, x), vector);
  }

  /** An orthonormal basis of the span of some vectors, which are overwritten. Dependent ones are left out. */
  orthonormal(vectors: readonly Float64Array[]): Float64Array[] {
    const basis: Float64Array[] = [];
    for (const vector of vectors) {
      const before = this.norm(vector);
      this.projectOut([...basis, ...basis], vector);
      const after = this.norm(vector);
      if (after > 1e-11 * before) basis.push(vector.map((entry) => entry / after));
    }
    return basis;
  }
}

function numbered(sharing: SharedUnknowns, owned: Int32Array): Int32Array {
  const { rank, size } = sharing.ranks;
  const counts = sharing.ranks.sum(Array.from({ length: size }, (_, other) => (other === rank ? owned.length : 0)));
  const first = counts.slice(0, rank).reduce((sum, count) => sum + count, 0);
  const numbers = new Float64Array(sharing.owners.length);
  for (let k = 0; k < owned.length; k++) numbers[owned[k]] = first + k;
  sharing.update(numbers);
  return new Int32Array(numbers);
}
