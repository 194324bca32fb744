import type { FunctionSpace } from "@weakform/assembly";
import type { FiniteElement } from "@weakform/elements";
import type { LinearSolver, SolverContext } from "@weakform/iterative";
import { bicgstab, cg, direct, gmres, jacobi } from "@weakform/iterative";
import { type LinearOperator, SparseMatrix } from "@weakform/linalg";
import { dot, norm, randomVector } from "@weakform/linalg/internal";
import type { BlockMesh } from "@weakform/mesh";
import { InputError } from "@weakform/runtime";
import { unknownsOf } from "../spaces/context.js";

type Leaf = FunctionSpace["leaves"][number];

/** A leaf of a space on a block mesh, with its element's factor on the interval. */
export interface BlockLeaf extends Pick<Leaf, "copies" | "offset"> {
  readonly lattice: NonNullable<Leaf["dofMap"]["lattice"]>;
  readonly factor: FiniteElement;
}

/** An operator that knows its diagonal. */
export interface DiagonalOperator extends LinearOperator {
  diagonal(): Float64Array;
}

/** The leaves of a space, which must lie in the macro cells' lattices. */
export function blockLeaves(owner: string, space: FunctionSpace): BlockLeaf[] {
  return space.leaves.map(({ dofMap: { lattice, elements }, copies, offset }) => {
    const factor = elements[0].tensorProduct?.factor;
    if (lattice && factor) return { lattice, factor, copies, offset };
    throw new InputError(
      `${owner} needs Lagrange or DG elements on a mesh from blockMesh(macro, k), but the unknowns lie in ${space} ` +
        "and have no blocks. On other meshes try amg() or twoLevelSchwarz().",
    );
  });
}

/** The space of a system that has all of its unknowns. */
export function wholeSpaceOf(owner: string, matrix: LinearOperator, context?: SolverContext): FunctionSpace {
  const { space, kept } = unknownsOf(owner, matrix, context);
  if (!kept) return space;
  throw new InputError(
    `${owner} needs the system of a whole space, but this one has ${kept.length} of its ${space.dofCount} unknowns.`,
  );
}

/** The unknowns inside macro cells and those on their sides, each ascending. */
export function partition(owner: string, space: FunctionSpace): { interior: Int32Array; skeleton: Int32Array } {
  const leaves = blockLeaves(owner, space);
  const isInterior = new Uint8Array(space.dofCount);
  const { macro } = space.mesh as BlockMesh;
  for (const { lattice, copies, offset } of leaves) {
    const { side, isShared } = lattice.numbering;
    const isInside = (at: number): boolean => !isShared || (at > 0 && at < side - 1);
    for (let cell = 0; cell < macro.cellCount; cell++) {
      lattice.numbering.forEachLine(cell, "owned", (node, _, count, i, j, l) => {
        if (!isInside(i) || !isInside(j) || (macro.dimension === 3 && !isInside(l))) return;
        isInterior.fill(1, offset + node * copies, offset + (node + count) * copies);
      });
    }
  }
  const dofs = new Int32Array(space.dofCount).map((_, dof) => dof);
  return {
    interior: dofs.filter((dof) => isInterior[dof] === 1),
    skeleton: dofs.filter((dof) => isInterior[dof] === 0),
  };
}

/** The diagonal of a matrix, or of an operator that knows it. */
export function diagonalOf(owner: string, matrix: LinearOperator): Float64Array {
  if ("diagonal" in matrix && typeof matrix.diagonal === "function") return matrix.diagonal();
  throw new InputError(
    `${owner} needs a matrix, or an operator with a method diagonal(), as a MatrixFreeOperator has.`,
  );
}

/** A solver for the macro cells' own problems, to a relative residual of `tolerance`. */
export function localSolverFor(operator: DiagonalOperator, tolerance: number): LinearSolver {
  if (operator instanceof SparseMatrix) return direct();
  const diagonal = operator.diagonal();
  if (diagonal.includes(0)) return gmres({ tolerance, restart: 200 });
  const isDefinite = diagonal.every((entry) => entry > 0) && isSymmetric(operator);
  return (isDefinite ? cg : bicgstab)({ tolerance, preconditioner: jacobi() });
}

function isSymmetric(operator: LinearOperator): boolean {
  const [u, v] = [1, 2].map((seed) => randomVector(operator.rowCount, seed));
  const image = new Float64Array(operator.rowCount);
  operator.apply(u, image);
  const forward = dot(v, image);
  operator.apply(v, image);
  return Math.abs(forward - dot(u, image)) <= 1e-10 * norm(image);
}
