import type { FunctionSpace } from "@weakform/assembly";
import type { Preconditioner } from "@weakform/iterative";
import { amg, fieldSplit, jacobi, schurComplement } from "@weakform/iterative";
import { looksSymmetric } from "@weakform/iterative/internal";
import type { SparseMatrix } from "@weakform/linalg";
import { ancestorsOf, geometricMultigrid, twoLevelSchwarz } from "../preconditioners/multilevel.js";
import { lowerDegrees } from "../spaces/context.js";
import { isScalarElement } from "../spaces/modes.js";
import { elementOf, partsOf } from "../spaces/parts.js";

/** An iteration that is worth trying. */
export interface Candidate {
  readonly method: "cg" | "gmres";
  readonly preconditioner: Preconditioner;
  readonly maxIterations: number;
}

/** By the mesh's dimension, the number of unknowns up to which a factorisation is as quick. */
const DIRECT_UP_TO = [Infinity, Infinity, 100_000, 12_000];
/** A saddle point needs many more iterations. */
const MIXED_DIRECT_UP_TO = [Infinity, Infinity, 2_000_000, 50_000];
/** An iteration is given about the time that a factorisation would take. */
const PATIENCE = [0, 0, 100, 400];

/** Whether a system is so small that it is simply factorised. */
export function isSmall({ dofCount, leaves, mesh }: FunctionSpace): boolean {
  return dofCount <= (leaves.length > 1 ? MIXED_DIRECT_UP_TO : DIRECT_UP_TO)[mesh.dimension];
}

/** The iterations to try on a large system whose diagonal blocks have been made positive, best first. */
export function candidatesFor(matrix: SparseMatrix, space: FunctionSpace): Candidate[] {
  const maxIterations = PATIENCE[space.mesh.dimension];
  const diagonal = matrix.diagonal();
  if (space.subspaces.length > 0) {
    const preconditioner = blockPreconditioner(space, diagonal);
    return preconditioner ? [{ method: "gmres", preconditioner, maxIterations }] : [];
  }
  if (!diagonal.every((value) => value > 0)) return [];
  const methods = looksSymmetric(matrix) ? (["cg", "gmres"] as const) : (["gmres"] as const);
  const preconditioner = fieldPreconditioner(space);
  // Jacobi is enough for a mass matrix, and costs little beside a factorisation.
  const plain = { method: methods[0], preconditioner: jacobi(), maxIterations: 2 * maxIterations };
  if (!preconditioner) return [plain];
  return methods.map((method) => ({ method, preconditioner, maxIterations }));
}

function fieldPreconditioner(leaf: FunctionSpace): Preconditioner | undefined {
  const { sobolev, transform, family } = elementOf(leaf);
  // Morley's element, like the smooth ones, serves equations of fourth order.
  if (isScalarElement(leaf)) return transform && family !== "Hermite" ? undefined : amg();
  if (leaf.mesh.dimension < 3 || (sobolev !== "Hdiv" && sobolev !== "Hcurl")) return undefined;
  if (ancestorsOf(leaf.mesh).length > 0) return geometricMultigrid();
  return lowerDegrees(leaf).length > 0 ? twoLevelSchwarz() : undefined;
}

function blockPreconditioner(space: FunctionSpace, diagonal: Float64Array): Preconditioner | undefined {
  const parts = partsOf(space);
  if (parts.some((part) => part.space.subspaces.length > 0 || elementOf(part.space).global)) return undefined;
  const isDefinite = parts.map(({ offset, space: { dofCount } }) =>
    diagonal.subarray(offset, offset + dofCount).every((value) => value > 0),
  );
  const isElliptic = parts.map((part) => isScalarElement(part.space) && !elementOf(part.space).transform);
  if (isDefinite.every(Boolean) && isElliptic.every(Boolean)) {
    const blocks = parts.map(({ name }) => ({ field: name, solver: amg() }));
    return fieldSplit({ blocks, composition: "multiplicative" });
  }
  const primal = isDefinite.indexOf(true);
  if (parts.length !== 2 || primal < 0 || !isElliptic[1 - primal]) return undefined;
  // Under a Laplacian the complement is like a mass matrix, and under a mass matrix like a Laplacian.
  const [first, second] = isElliptic[primal] ? [amg(), jacobi()] : [jacobi(), amg()];
  return schurComplement({
    first: { field: parts[primal].name, solver: first },
    second: { field: parts[1 - primal].name, solver: second },
    factorisation: "upper",
  });
}
