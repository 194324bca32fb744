import { FunctionSpace } from "@weakform/assembly";
import type { LinearOperator } from "@weakform/linalg";
import { dot, type Ownership, orthonormalBasis, projectOut, soleOwnership } from "@weakform/linalg/internal";
import { flaggedIndices } from "@weakform/mesh/internal";
import { InputError } from "@weakform/runtime";
import type { SolverContext } from "@weakform/solvers";
import { originOf } from "@weakform/solvers/internal";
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
  /** The space of the unknowns, if the context tells it. */
  readonly space: FunctionSpace | undefined;
  /** That of the matrix, which may go on with unknowns that constraints need from other ranks. */
  readonly ownership: Ownership;
  /** False for a system that one rank has alone, even if there are others. */
  readonly isShared: boolean;
  /** The length of our vectors. */
  readonly size: number;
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
    rowCount: number,
    context: SolverContext,
  ) {
    const origin = originOf(context);
    const ofSystem = origin && !origin.rows ? origin.making().constraints.ownership : undefined;
    const { space } = context;
    const own = space instanceof FunctionSpace && (ofSystem || space.dofCount === rowCount) ? space : undefined;
    this.space = own;
    this.size = own?.dofCount ?? rowCount;
    this.ownership = ofSystem ?? own?.ownership ?? soleOwnership(rowCount);
    this.isShared = own?.sharing !== undefined;
    this.communicator = this.isShared ? library.mpi.world : library.mpi.self;
    this.blockSize = own?.leaves.length === 1 ? own.leaves[0].copies : 1;
    this.fieldStarts = [...(own?.leaves.map(({ offset }) => offset) ?? [0]), this.size];
    this.totalCount = this.ownership.totalCount;
    if (this.totalCount > MOST_UNKNOWNS) {
      throw new InputError(`${this.totalCount} unknowns pass the limit of PETSc's 32-bit indices, ${MOST_UNKNOWNS}.`);
    }
    this.owned = flaggedIndices(this.ownership.isOwned);
    this.numbers = numbered(this.ownership, this.owned);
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
    const values = new Float64Array(this.size);
    for (let k = 0; k < entries.length; k++) values[this.owned[k]] = entries[k];
    this.ownership.update(values);
    return values;
  }

  /** The owned entries of the whole matrix's product with a vector, given by its own. */
  product(share: LinearOperator, entries: Float64Array): Float64Array {
    const image = new Float64Array(this.size);
    this.ownership.whole(share).apply(this.spread(entries), image);
    return this.gather(image);
  }

  max(value: number): number {
    return this.ownership.ranks.max([value])[0];
  }

  sum(value: number): number {
    return this.ownership.ranks.sum([value])[0];
  }

  /** The scalar product of two vectors, given by their owned entries. */
  dot(x: Float64Array, y: Float64Array): number {
    return this.sum(dot(x, y));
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
    projectOut(basis, x, (a, b) => this.dot(a, b));
  }

  /** An orthonormal basis of the span of some vectors. Dependent ones are left out. */
  orthonormal(vectors: readonly Float64Array[]): Float64Array[] {
    return orthonormalBasis(vectors, (a, b) => this.dot(a, b));
  }
}

function numbered(ownership: Ownership, owned: Int32Array): Int32Array {
  const { rank, size } = ownership.ranks;
  const counts = ownership.ranks.sum(Array.from({ length: size }, (_, other) => (other === rank ? owned.length : 0)));
  const first = counts.slice(0, rank).reduce((sum, count) => sum + count, 0);
  const numbers = new Float64Array(ownership.owners.length);
  for (let k = 0; k < owned.length; k++) numbers[owned[k]] = first + k;
  ownership.update(numbers);
  return new Int32Array(numbers);
}
