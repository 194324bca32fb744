import { type LinearOperator, type SparseMatrix, sparseMatrixFromTriplets } from "@weakform/linalg";
import { addScaled, checkVector, type Ownership } from "@weakform/linalg/internal";
import { flaggedIndices } from "@weakform/mesh/internal";
import { InputError } from "@weakform/runtime";
import { during, flagsAt, isBrowserBundle, memoize, range } from "@weakform/runtime/internal";
import { checkSpace, type FunctionSpace } from "../spaces/function-space.js";
import type { TimeOptions } from "../time-options.js";
import { WithRemotes } from "./across-ranks.js";
import type { DirichletCondition } from "./dirichlet.js";
import { eliminateFixed } from "./elimination.js";
import { type Resolved, resolveConditions } from "./resolve.js";
import { renumbered, Ties } from "./ties.js";

/** A tied unknown that is off by this share of the largest one meets its equation. */
const ROUND_OFF = 16 * Number.EPSILON;

/**
 * Some conditions on one space at one time, merged. The vectors that meet them are u = P û + g, where P is a projector
 * and g is `values`. Where two conditions conflict, the later wins.
 */
export class Constraints {
  /** The unknowns that are fixed outright, ascending. */
  readonly dofs: Int32Array;
  /** A vector that meets the conditions, and is zero in every free direction. */
  readonly values: Float64Array;
  /** @internal That of the constrained matrix, which on a distributed mesh may have more unknowns than the space. */
  readonly ownership: Ownership;
  private readonly resolved: Resolved;
  /** Missing if no rank has any. */
  private readonly ties: Ties | undefined;

  constructor(space: FunctionSpace, conditions: readonly DirichletCondition[], options?: TimeOptions);
  /** @internal */
  constructor(space: FunctionSpace, conditions: [], options: TimeOptions, resolved: Resolved);
  constructor(
    private readonly space: FunctionSpace,
    conditions: readonly DirichletCondition[],
    { time }: TimeOptions = {},
    resolved?: Resolved,
  ) {
    checkSpace(space);
    checkConditions(space, conditions);
    this.resolved = resolved ?? during("assembly", () => resolveConditions(space, conditions, time));
    const { isFixed, values, ties, remotes } = this.resolved;
    this.values = values;
    this.dofs = flaggedIndices(isFixed);
    this.ties = space.mesh.ranks.some(ties.length > 0) ? new Ties(ties) : undefined;
    this.ownership =
      !isBrowserBundle && remotes.length > 0 ? new WithRemotes(space.ownership, remotes) : space.ownership;
  }

  /** @internal The unknowns that are neither fixed nor free, as on an inclined wall. */
  get tiedDofs(): Int32Array {
    return this.ties?.dofs ?? new Int32Array(0);
  }

  /** @internal By unknown, how far the normal of a curved slip wall may be off. Missing if there is no such wall. */
  get wallSlack(): Float64Array | undefined {
    return this.resolved.wallSlack;
  }

  /** @internal The unknowns of this rank on which the constrained part of a vector depends. */
  readonly involved = memoize(() => {
    const tied = this.resolved.ties.flatMap(({ dof, columns }) => [dof, ...columns]);
    const lent = this.resolved.remotes.map(({ owned }) => owned);
    return flaggedIndices(flagsAt([...this.dofs, ...tied, ...lent], this.values.length));
  });

  /** Makes a vector meet the conditions, leaving its free part as it is. */
  impose(vector: Float64Array): void {
    checkVector("the vector to constrain", vector, this.values.length);
    this.copy(this.values, vector);
  }

  /** Sets the constrained part of a vector to zero, so that it can be added to one that meets the conditions. */
  clear(vector: Float64Array): void {
    checkVector("the vector to constrain", vector, this.values.length);
    this.copy(undefined, vector);
  }

  /** Takes the reactions out of a residual or a load, and leaves the forces on the free unknowns: r ← Pᵀ r. */
  restrict(residual: Float64Array): void {
    checkVector("the vector to constrain", residual, this.values.length);
    const { dofs, ties, ownership } = this;
    for (let k = 0; k < dofs.length; k++) residual[dofs[k]] = 0;
    if (!ties) return;
    const change = new Float64Array(ownership.isOwned.length);
    ties.addRestriction(residual, change, ownership.isOwned);
    ownership.accumulate(change);
    addScaled(residual, 1, change);
  }

  /**
   * Uncouples the constrained unknowns from the rest, in rows and columns alike. Given a right-hand side, it changes that
   * too, so that the system's solution meets the conditions.
   */
  eliminate(matrix: SparseMatrix, rightSide?: Float64Array): void {
    this.constrain(matrix, { rightSide, mayCopy: false });
  }

  /** @internal Gives `target` the constrained part of `source`, or none, and leaves its free part as it is. */
  copy(source: Float64Array | undefined, target: Float64Array): void {
    const { dofs, ties } = this;
    for (let k = 0; k < dofs.length; k++) target[dofs[k]] = source ? source[dofs[k]] : 0;
    if (!ties) return;
    const whole = this.withRemotes(target);
    ties.project(whole, source && this.withRemotes(source));
    if (whole !== target) target.set(whole.subarray(0, target.length));
  }

  /** @internal The change that gives `state` the constrained part of `target`, unless that is only round-off. */
  defect(state: Float64Array, target: Float64Array): Float64Array | undefined {
    const change = state.slice();
    this.copy(target, change);
    addScaled(change, -1, state);
    const size = this.tiedDofs.reduce((most, dof) => Math.max(most, Math.abs(state[dof])), 0);
    const isOff =
      this.dofs.some((dof) => change[dof] !== 0) ||
      this.tiedDofs.some((dof) => Math.abs(change[dof]) > ROUND_OFF * size);
    return this.space.mesh.ranks.some(isOff) ? change : undefined;
  }

  /**
   * @internal As `eliminate`, but it may return a copy of the matrix, if the conditions couple distant unknowns.
   * The unknowns that `held` marks are uncoupled too.
   */
  constrain(
    given: SparseMatrix,
    options: { rightSide?: Float64Array; held?: Uint8Array; mayCopy?: boolean } = {},
  ): SparseMatrix {
    const { rightSide, held, mayCopy = true } = options;
    const { space, values, ownership, ties } = this;
    if (!space.mesh.ranks.some(this.dofs.length > 0 || ties !== undefined || held !== undefined)) return given;
    const size = values.length;
    if (given.rowCount !== size || given.columnCount !== size) {
      throw new InputError(
        `Expected a ${size} × ${size} matrix to constrain, but got ${given.rowCount} × ${given.columnCount}.`,
      );
    }
    const lifted =
      rightSide && space.mesh.ranks.some(this.involved().some((dof) => values[dof] !== 0)) ? rightSide : undefined;
    const addProduct = (operator: LinearOperator, sign: number): void => {
      if (!lifted) return;
      const product = new Float64Array(size);
      operator.apply(values, product);
      addScaled(lifted, sign, product);
    };
    addProduct(space.ownership.whole(given), -1);
    if (rightSide) this.restrict(rightSide);
    const matrix = ties?.constrain(given, ownership, mayCopy) ?? given;
    const isFixed = new Uint8Array(matrix.rowCount);
    isFixed.set(this.fixedOr(held));
    if (held && this.resolved.remotes.length > 0) isFixed.set(this.withRemotes(new Float64Array(this.fixedOr(held))));
    during("assembly", () => eliminateFixed(matrix, isFixed, ownership.isOwned));
    addProduct(ownership.whole(matrix), 1);
    return matrix;
  }

  /** @internal What `constrain` makes of a matrix, for an operator without entries. Ties change its diagonal little. */
  constrainOperator(operator: OperatorWithDiagonal, held?: Uint8Array): OperatorWithDiagonal {
    const { rowCount, columnCount } = operator;
    const { tiedDofs } = this;
    const fixedRows = held ? flaggedIndices(this.fixedOr(held)) : this.dofs;
    const diagonal = operator.diagonal();
    const stiffnesses = this.ties?.stiffnesses(diagonal) ?? [];
    for (const dof of [fixedRows, tiedDofs].flatMap((dofs) => [...dofs])) diagonal[dof] ||= 1;
    const [free, scaled, springs] = [rowCount, fixedRows.length, tiedDofs.length].map((size) => new Float64Array(size));
    const apply = (x: Float64Array, y: Float64Array): void => {
      free.set(x);
      for (let k = 0; k < fixedRows.length; k++) {
        scaled[k] = diagonal[fixedRows[k]] * x[fixedRows[k]];
        free[fixedRows[k]] = 0;
      }
      for (let k = 0; k < tiedDofs.length; k++) springs[k] = free[tiedDofs[k]];
      this.ties?.project(free);
      operator.apply(free, y);
      // Pᵀ y + (I − P)ᵀ s is Pᵀ (y − s) + s, for the forces s of the springs.
      for (let k = 0; k < tiedDofs.length; k++) {
        springs[k] = stiffnesses[k] * (springs[k] - free[tiedDofs[k]]);
        y[tiedDofs[k]] -= springs[k];
      }
      this.ties?.addRestriction(y, y, this.ownership.isOwned);
      for (let k = 0; k < tiedDofs.length; k++) y[tiedDofs[k]] += springs[k];
      for (let k = 0; k < fixedRows.length; k++) y[fixedRows[k]] = scaled[k];
    };
    return { rowCount, columnCount, apply, fixedRows, diagonal: () => diagonal.slice() };
  }

  /** @internal Applies the ties alone to a matrix on some of the unknowns, as a preconditioner's block is. */
  tieWithin(matrix: SparseMatrix, rows: Int32Array): SparseMatrix {
    if (!this.ties) return matrix;
    const places = new Int32Array(this.values.length).fill(-1);
    for (let k = 0; k < rows.length; k++) places[rows[k]] = k;
    const own = new Ties(renumbered(this.resolved.ties, (dof) => places[dof] ?? -1));
    return own.constrain(matrix, { isOwned: new Uint8Array(rows.length).fill(1) }, true);
  }

  /** @internal The matrix P of u = P û + g with one column for each free unknown, unless no unknowns are tied. */
  freeBasis(): SparseMatrix | undefined {
    const { ties, isFixed } = this.resolved;
    if (ties.length === 0) return undefined;
    const isTied = flagsAt(this.tiedDofs, isFixed.length);
    const untied = range(isFixed.length).filter((dof) => !isFixed[dof] && !isTied[dof]);
    const free = [...untied, ...ties.filter(({ isFree }) => isFree).map(({ dof }) => dof)].sort((a, b) => a - b);
    const columnOf = new Map(free.map((dof, column) => [dof, column]));
    const entries = [
      ...untied.map((dof) => ({ row: dof, dof, weight: 1 })),
      ...ties.flatMap(({ dof: row, columns, weights }) => columns.map((dof, k) => ({ row, dof, weight: weights[k] }))),
    ].filter(({ dof }) => columnOf.has(dof));
    return sparseMatrixFromTriplets({
      rowCount: isFixed.length,
      columnCount: free.length,
      rows: entries.map(({ row }) => row),
      columns: entries.map(({ dof }) => columnOf.get(dof) as number),
      values: entries.map(({ weight }) => weight),
    });
  }

  /** @internal Whether other constraints leave the same directions free, whatever their values. */
  hasTiesOf({ resolved: { ties: others } }: Constraints): boolean {
    const [own, other] = [this.resolved.ties, others].map((ties) => ties.flatMap(({ weights }) => weights));
    const isSame = own.length === other.length && own.every((weight, k) => Math.abs(weight - other[k]) < 1e-10);
    return !this.space.mesh.ranks.some(!isSame);
  }

  /** @internal The same constraints on each copy of the space within a mixed one. */
  repeatedIn(whole: FunctionSpace): Constraints {
    if (whole === this.space) return this;
    const size = this.values.length;
    const remoteCount = this.resolved.remotes.filter(({ appended }) => appended >= 0).length;
    const [isFixed, values] = [new Uint8Array(whole.dofCount), new Float64Array(whole.dofCount)];
    const copies = range(whole.dofCount / size).map((copy) => {
      isFixed.set(this.resolved.isFixed, copy * size);
      values.set(this.values, copy * size);
      return (dof: number): number => {
        if (dof < 0) return dof;
        return dof < size ? copy * size + dof : whole.dofCount + copy * remoteCount + dof - size;
      };
    });
    const ties = copies.flatMap((inCopy) => renumbered(this.resolved.ties, inCopy));
    const remotes = copies.flatMap((inCopy) =>
      this.resolved.remotes.map(({ owner, owned, appended }) => ({
        owner,
        owned: inCopy(owned),
        appended: inCopy(appended),
      })),
    );
    const slack = this.wallSlack;
    const wallSlack = slack && values.map((_, dof) => slack[dof % size]);
    return new Constraints(whole, [], {}, { isFixed, values, ties, remotes, wallSlack });
  }

  private fixedOr(held: Uint8Array | undefined): Uint8Array {
    const { isFixed } = this.resolved;
    return held ? held.map((flag, dof) => flag | isFixed[dof]) : isFixed;
  }

  /** The vector itself, or a copy that goes on with the unknowns that ties need from other ranks. */
  private withRemotes(vector: Float64Array): Float64Array {
    if (this.resolved.remotes.length === 0) return vector;
    const whole = new Float64Array(this.ownership.isOwned.length);
    whole.set(vector);
    this.ownership.update(whole);
    return whole;
  }
}

/** An operator without entries, but for its diagonal. */
export interface OperatorWithDiagonal extends LinearOperator {
  diagonal(): Float64Array;
}

function checkConditions(space: FunctionSpace, conditions: readonly DirichletCondition[]): void {
  if (!Array.isArray(conditions) || !conditions.every((condition) => typeof condition?.emit === "function")) {
    throw new InputError('Expected a list of conditions, as in { dirichlet: [dirichlet(V, "walls", 0)] }.');
  }
  for (const { part } of conditions) {
    if (part.whole === space) continue;
    const position = space.subspaces.indexOf(part.whole);
    const remedy =
      position < 0
        ? "Make it on the space of the unknown."
        : `Make it on that part of the mixed space: dirichlet(W.sub(${position}), …).`;
    throw new InputError(
      `A Dirichlet condition belongs to another space (${part.whole}) than the problem's (${space}). ${remedy}`,
    );
  }
}
