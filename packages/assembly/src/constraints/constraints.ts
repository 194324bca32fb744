import type { SparseMatrix } from "@weakform/linalg";
import { checkVector } from "@weakform/linalg/internal";
import { InputError } from "@weakform/runtime";
import { cached } from "@weakform/runtime/internal";
import { together } from "../paging/together.js";
import { checkSpace, type FunctionSpace } from "../spaces/function-space.js";
import type { SharedUnknowns } from "../spaces/shared-unknowns.js";
import type { TimeOptions } from "../time-options.js";
import { DirichletCondition } from "./dirichlet.js";
import { type ConstrainedGroup, eliminateFixed, eliminateGroups, removeConstrainedPart } from "./elimination.js";
import { ConstrainedFrame } from "./frame.js";
import { type Demand, warnOfOverruled } from "./overruled.js";
import { ownersGroups } from "./owners-groups.js";

const ROUND_OFF = 1e-13;

/** Some Dirichlet conditions on one space at one time, merged. Where two share an unknown, the later wins. */
export class Constraints {
  /** The unknowns that are fixed outright, ascending. */
  readonly dofs: Int32Array;
  /** A vector that meets the conditions, and is zero in every free direction. */
  readonly values: Float64Array;
  /** @internal Where a slanted boundary ties derivative unknowns together rather than fixing each. */
  readonly groups: ConstrainedGroup[] = [];
  private readonly isFixed: Uint8Array;
  private readonly sharing: SharedUnknowns | undefined;

  constructor(space: FunctionSpace, conditions: readonly DirichletCondition[], { time }: TimeOptions = {}) {
    checkSpace(space);
    checkConditions(space, conditions);
    this.values = new Float64Array(space.dofCount);
    this.isFixed = new Uint8Array(space.dofCount);
    this.sharing = space.sharing;
    together(space.mesh, () => this.merge(conditions, time));
    if (this.sharing) this.followOwners(this.sharing);
    const fixed: number[] = [];
    for (let dof = this.isFixed.indexOf(1); dof >= 0; dof = this.isFixed.indexOf(1, dof + 1)) fixed.push(dof);
    this.dofs = Int32Array.from(fixed);
  }

  /** Makes a vector meet the conditions, leaving its free part as it is. */
  impose(vector: Float64Array): void {
    this.clear(vector);
    for (const dof of this.dofs) vector[dof] = this.values[dof];
    for (const { dofs } of this.groups) for (const dof of dofs) vector[dof] += this.values[dof];
  }

  /** Sets the constrained part of a vector to zero. */
  clear(vector: Float64Array): void {
    checkVector("the vector to constrain", vector, this.values.length);
    for (const dof of this.dofs) vector[dof] = 0;
    for (const { dofs, projector } of this.groups) removeConstrainedPart(vector, dofs, projector);
  }

  /**
   * Uncouples the constrained unknowns from the rest, in rows and columns alike. Given a right-hand side, it changes that
   * too, so that the system's solution meets the conditions.
   */
  eliminate(matrix: SparseMatrix, rightSide?: Float64Array): void {
    const { sharing } = this;
    if (!sharing && this.dofs.length === 0 && this.groups.length === 0) return;
    const size = this.values.length;
    if (matrix.rowCount !== size || matrix.columnCount !== size) {
      throw new InputError(
        `Expected a ${size} × ${size} matrix to constrain, but got ${matrix.rowCount} × ${matrix.columnCount}.`,
      );
    }
    const isLiftedHere = this.groups.length > 0 || this.dofs.some((dof) => this.values[dof] !== 0);
    const isLifted = sharing ? sharing.ranks.some(isLiftedHere) : isLiftedHere;
    const addProduct = (vector: Float64Array, sign: number): void => {
      const product = matrix.multiply(this.values);
      sharing?.accumulate(product);
      for (let dof = 0; dof < size; dof++) vector[dof] += sign * product[dof];
    };
    if (rightSide && isLifted) addProduct(rightSide, -1);
    if (rightSide) this.clear(rightSide);
    if (this.groups.length > 0) eliminateGroups(matrix, this.groups, sharing?.isOwned);
    eliminateFixed(matrix, this.isFixed, sharing?.isOwned);
    if (rightSide && isLifted) addProduct(rightSide, 1);
  }

  /** @internal Does as `eliminate` to a matrix over several copies of the space, laid end to end. */
  eliminateInCopies(matrix: SparseMatrix): void {
    const size = this.values.length;
    const isFixed = new Uint8Array(matrix.rowCount);
    const groups: ConstrainedGroup[] = [];
    for (let start = 0; start < matrix.rowCount; start += size) {
      isFixed.set(this.isFixed, start);
      for (const { dofs, projector } of this.groups) groups.push({ dofs: dofs.map((dof) => start + dof), projector });
    }
    if (groups.length > 0) eliminateGroups(matrix, groups, this.sharing?.isOwned);
    if (this.dofs.length > 0) eliminateFixed(matrix, isFixed, this.sharing?.isOwned);
  }

  private merge(conditions: readonly DirichletCondition[], time: number | undefined): void {
    const frames = new Map<number, ConstrainedFrame>();
    const demands = conditions.map((condition) => {
      const demand: Demand = { dofs: [], values: [] };
      condition.forEachEquation(time, (dofs, weights, value, group, bend) => {
        if (group.length > 1) {
          cached(frames, Math.min(...group), () => new ConstrainedFrame(group)).add(dofs, weights, value, bend);
          return;
        }
        this.fix(dofs[0], value / weights[0]);
        demand.dofs.push(dofs[0]);
        demand.values.push(value / weights[0]);
      });
      return demand;
    });
    for (const frame of frames.values()) this.addFrame(frame);
    // A rank may hold no more of a region than the rim that another condition wins.
    if (!this.sharing && frames.size === 0) warnOfOverruled(conditions, demands, this.values);
  }

  /** Only an unknown's owner is sure to have all the facets around it. */
  private followOwners(sharing: SharedUnknowns): void {
    const flags = new Float64Array(this.isFixed);
    sharing.update(flags);
    this.isFixed.set(flags);
    sharing.update(this.values);
    for (const group of ownersGroups(sharing, this.groups.splice(0))) this.groups.push(group);
  }

  private fix(dof: number, value: number): void {
    this.isFixed[dof] = 1;
    this.values[dof] = value;
  }

  /** Unknowns that lie wholly in the constrained directions are fixed; the rest that take part form a group. */
  private addFrame(frame: ConstrainedFrame): void {
    const { projector, values } = frame.resolve();
    const size = frame.dofs.length;
    const tied: number[] = [];
    for (const [k, dof] of frame.dofs.entries()) {
      const row = projector.subarray(k * size, (k + 1) * size);
      if (row.some((entry, j) => j !== k && Math.abs(entry) > ROUND_OFF)) {
        tied.push(k);
        this.values[dof] = values[k];
      } else if (row[k] > 0.5) this.fix(dof, values[k]);
    }
    if (tied.length === 0) return;
    const entries = tied.flatMap((i) => tied.map((j) => projector[i * size + j]));
    this.groups.push({ dofs: tied.map((k) => frame.dofs[k]), projector: Float64Array.from(entries) });
  }
}

function checkConditions(space: FunctionSpace, conditions: readonly DirichletCondition[]): void {
  if (!Array.isArray(conditions) || !conditions.every((condition) => condition instanceof DirichletCondition)) {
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
