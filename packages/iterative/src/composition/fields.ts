import { type LinearOperator, SparseMatrix, submatrix } from "@weakform/linalg";
import { gather, norm, scatter } from "@weakform/linalg/internal";
import { InputError } from "@weakform/runtime";
import { checkOptions, flagsAt, suggestion } from "@weakform/runtime/internal";
import type { FieldIndices, Preconditioner, SolverContext } from "../api.js";
import { checkIndices, checkRecipe, entriesOf } from "../support/checks.js";
import { DECLARED, isNullVector } from "../support/inspection.js";
import { ComponentBlocks, onComponents } from "./by-component.js";

/** A diagonal block of a system, and how to solve with it. */
export interface FieldBlock {
  /** The name of one of the context's fields, or several that are taken together, one after another. */
  readonly field: string | readonly string[];
  /** The solver or preconditioner of this block. */
  readonly solver: Preconditioner;
  /**
   * Gives the solver each component of a vector field as a scalar problem, without the terms between them. That is much
   * cheaper where those terms are absent or weak, as for the velocity of a flow. Components that are alike share one solver.
   */
  readonly byComponent?: boolean;
}

/** Refuses a malformed block, and describes a sound one. */
export function describeBlock(owner: string, block: FieldBlock): string {
  checkOptions(`A block of ${owner}`, block, ["field", "solver", "byComponent"]);
  checkRecipe(`the solver of a block of ${owner}`, block.solver);
  return `${block.solver.description} for ${block.byComponent ? "each component of " : ""}${[block.field].flat().join(" and ")}`;
}

/** The unknowns of a block, and what follows from choosing them. */
export class Selection {
  readonly indices: Int32Array;
  /** The recipe that takes the result of `ownBlock`. */
  readonly solver: Preconditioner;
  /** Where the unknowns start, if they follow one another. */
  private readonly start: number | undefined;
  private readonly blockSize: number;
  private readonly isByComponent: boolean;
  /** What the block's own field says, or where its several fields lie in it. */
  private readonly own: SolverContext;

  constructor(
    { field, solver, byComponent = false }: FieldBlock,
    private readonly whole: SolverContext,
    size: number,
  ) {
    const names = [field].flat();
    const fields = names.map((name) => fieldNamed(name, whole, size));
    this.indices = new Int32Array(fields.reduce((count, { indices }) => count + indices.length, 0));
    const within: Record<string, FieldIndices> = {};
    let start = 0;
    for (const [position, part] of fields.entries()) {
      this.indices.set(part.indices, start);
      const indices = new Int32Array(part.indices.length);
      for (let local = 0; local < indices.length; local++) indices[local] = start + local;
      within[names[position]] = { ...part, indices };
      start += part.indices.length;
    }
    const { indices: _, blockSize = 1, ...own } = fields.length === 1 ? fields[0] : { indices: [] };
    this.start = isConsecutive(this.indices) ? this.indices[0] : undefined;
    this.blockSize = blockSize;
    this.isByComponent = byComponent && blockSize > 1;
    this.solver = this.isByComponent ? onComponents(solver) : solver;
    this.own = { fields: within, ...own };
  }

  /** These entries of a vector, to be read: a view of it if possible, or else a copy in `room`. */
  read(whole: Float64Array, room: Float64Array): Float64Array {
    return this.viewOf(whole) ?? gather(whole, this.indices, room);
  }

  /** Has some work write these entries of a vector, in place if possible, and returns them. */
  write(whole: Float64Array, room: Float64Array, work: (part: Float64Array) => void): Float64Array {
    const part = this.viewOf(whole) ?? room;
    work(part);
    if (part === room) scatter(room, this.indices, whole);
    return part;
  }

  private viewOf(whole: Float64Array): Float64Array | undefined {
    return this.start === undefined ? undefined : whole.subarray(this.start, this.start + this.indices.length);
  }

  /** The diagonal block as its solver is to see it. */
  ownBlock(matrix: LinearOperator): LinearOperator {
    if (!this.isByComponent) return this.block(matrix);
    return new ComponentBlocks(entriesOf("The option byComponent", matrix), this.indices, this.blockSize);
  }

  /** The block of the matrix with these rows, and with the other selection's columns. */
  block(matrix: LinearOperator, columns: Selection = this): LinearOperator {
    const { indices } = this;
    if (matrix instanceof SparseMatrix) {
      return submatrix(matrix, indices, columns.indices, { blockSize: columns === this ? this.blockSize : 1 });
    }
    const [operand, image] = [new Float64Array(matrix.rowCount), new Float64Array(matrix.rowCount)];
    const apply = (x: Float64Array, y: Float64Array): void => {
      scatter(x, columns.indices, operand);
      matrix.apply(operand, image);
      gather(image, indices, y);
    };
    const isFixed = columns === this && matrix.fixedRows && flagsAt(matrix.fixedRows, matrix.rowCount);
    const fixedRows = isFixed ? indices.map((_, k) => k).filter((k) => isFixed[indices[k]]) : undefined;
    const whole = columns === this ? matrix.diagonal?.bind(matrix) : undefined;
    const diagonal = whole && (() => gather(whole(), indices));
    return { rowCount: indices.length, columnCount: columns.indices.length, apply, fixedRows, diagonal };
  }

  /** The context on these unknowns. Null vectors are kept unless the given operator shows that they are none. */
  contextFor(operator?: LinearOperator): SolverContext {
    const { whole, indices } = this;
    const restrict = (vectors?: readonly Float64Array[]): Float64Array[] | undefined =>
      vectors?.map((vector) => gather(vector, indices)).filter((part) => norm(part) > 0);
    const nullSpace = restrict(whole.nullSpace)?.filter(
      (vector) => !operator || isNullVector(operator, vector, DECLARED),
    );
    const symmetric = whole.symmetric || undefined;
    const origin = whole.origin?.restrictedTo(indices);
    return {
      space: whole.space,
      origin,
      symmetric,
      nullSpace,
      nearNullSpace: restrict(whole.nearNullSpace),
      ...this.own,
    };
  }
}

/** Refuses blocks that leave an unknown out or, unless that is allowed, share one. */
export function checkCover(owner: string, blocks: readonly Selection[], size: number, mayOverlap: boolean): void {
  const counts = new Int32Array(size);
  for (const { indices } of blocks) for (let k = 0; k < indices.length; k++) counts[indices[k]]++;
  const stray = counts.findIndex((count) => count === 0 || (count > 1 && !mayOverlap));
  if (stray >= 0) {
    throw new InputError(`${owner} expects every unknown in one block, but unknown ${stray} is in ${counts[stray]}.`);
  }
}

function isConsecutive(indices: Int32Array): boolean {
  for (let k = 1; k < indices.length; k++) if (indices[k] !== indices[0] + k) return false;
  return true;
}

function fieldNamed(name: string, { fields = {} }: SolverContext, size: number): FieldIndices {
  const known = Object.keys(fields);
  if (!known.includes(name)) {
    const choices = known.length > 0 ? `Its fields are: ${known.join(", ")}.` : "Give setUp a context with fields.";
    throw new InputError(`The system has no field "${name}".${suggestion(String(name), known)} ${choices}`);
  }
  const given = fields[name];
  const field = "indices" in given ? given : { indices: given };
  checkIndices(`field "${name}"`, field.indices, size);
  return field;
}
