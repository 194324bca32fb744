import type { FunctionSpace } from "@weakform/assembly";
import { type LinearOperator, SingularMatrixError } from "@weakform/linalg";
import { describeCell } from "@weakform/mesh/internal";
import { leafNames } from "../spaces/parts.js";

/** The same error, for a system whose null vector one rank cannot read alone. */
export function singularSomewhere({ row, nullVector }: SingularMatrixError): SingularMatrixError {
  const message =
    "The system is singular: a field is not determined, or only up to a constant or a rigid motion. Give each field " +
    'its Dirichlet conditions, or declare what is free, as by nullSpace: "constants" or "rigidMotions".';
  return new SingularMatrixError(message, row, nullVector);
}

const CONTACT =
  "The bounds do not hold it: contact stops no sliding along them, and holds a body only while its load presses it onto " +
  "them. If it can slide or turn, hold that motion by a Dirichlet condition, as on a plane of symmetry. If the load lifts " +
  "it off or tips it over, there is no equilibrium: check the signs of the load and the bounds, or prescribe a displacement.";

/** What the advice depends on. */
interface Problem {
  readonly space: FunctionSpace;
  readonly name: string;
  readonly isLinear: boolean;
  /** With bounds, a null space cannot be declared. */
  readonly hasBounds: boolean;
}

/** The same error, with its likely cause in the terms of the user's problem. */
export function explainSingular(
  error: SingularMatrixError,
  matrix: LinearOperator,
  problem: Problem,
): SingularMatrixError {
  const { space, isLinear, hasBounds } = problem;
  if (space.sharing && hasBounds) {
    return new SingularMatrixError(
      `The Jacobian is singular: a field is not determined. ${CONTACT}`,
      error.row,
      error.nullVector,
    );
  }
  if (space.sharing) return singularSomewhere(error);
  const guess = isLinear
    ? ""
    : " If the equation degenerates at the present state, as many do at zero, start from another guess.";
  const subject = isLinear ? "The system is singular" : "The Jacobian is singular";
  return new SingularMatrixError(`${subject}: ${causeOf(error, matrix, problem)}${guess}`, error.row, error.nullVector);
}

function causeOf(
  { row, nullVector }: SingularMatrixError,
  matrix: LinearOperator,
  { space, name, isLinear, hasBounds }: Problem,
): string {
  const names = leafNames(space, name);
  const leafOf = (dof: number): number => space.leaves.findLastIndex(({ offset }) => offset <= dof);
  const pairing =
    space.leaves.length > 1 ? ", and that the elements are a stable pair (such as degrees 2 and 1 for flow)" : "";
  const unit = new Float64Array(space.dofCount);
  unit[row] = 1;
  const column = new Float64Array(space.dofCount);
  matrix.apply(unit, column);
  const isUnused = column.every((value) => value === 0);
  if (isUnused && !isLinear) {
    return (
      `at the present state the equation has no slope in ${names[leafOf(row)]} in cell ${cellOf(space, leafOf(row), row)}. ` +
      "Either a coefficient vanishes, as that of the p-Laplacian does where the gradient is zero, or no term of the " +
      `equation involves ${names[leafOf(row)]} there.`
    );
  }
  if (isUnused || !nullVector) {
    const finding = isUnused ? "no term of the equation involves" : "the equation does not determine";
    return `${finding} ${names[leafOf(row)]} in cell ${cellOf(space, leafOf(row), row)}. Check that the terms cover every region and every field${pairing}.`;
  }

  const peak = nullVector.findIndex((value) => Math.abs(value) >= 1 - 1e-9);
  const leaf = leafOf(Math.max(0, peak));
  const { dofMap, copies, offset } = space.leaves[leaf];
  const part = nullVector.subarray(offset, offset + dofMap.nodeCount * copies);
  const isConstant = part.every((value, k) => Math.abs(value - part[k % copies]) < 1e-4);
  if (hasBounds && (isConstant || space.leaves.length === 1)) {
    const how = copies > 1 ? "as a rigid body" : "by a constant";
    return `${names[leaf]} can move freely, perhaps ${how}, most of all in cell ${cellOf(space, leaf, Math.max(0, peak))}. ${CONTACT}`;
  }
  if (isConstant) {
    if (copies > 1) {
      return (
        `${names[leaf]} can move freely as a rigid body, or is determined only up to a constant. Hold each component by a ` +
        'Dirichlet condition, or give nullSpace: "rigidMotions", "constants" or a list of the free functions, such as ' +
        `[[${"0, ".repeat(copies - 1)}1]].`
      );
    }
    return (
      `${names[leaf]} is determined only up to a constant. Give it a Dirichlet condition, fix its mean with a ` +
      'multiplier in the "Real" space, or give the option nullSpace: "constants".'
    );
  }
  if (copies > 1 && space.leaves.length === 1) {
    return (
      `${names[leaf]} can move freely, perhaps as a rigid body, most of all in cell ${cellOf(space, leaf, Math.max(0, peak))}. ` +
      'Hold each piece of the mesh by Dirichlet conditions, or give the option nullSpace: "rigidMotions".'
    );
  }
  const gauge =
    dofMap.elements[0].sobolev === "Hcurl"
      ? " A curl-curl term leaves gradients free: add a mass term or a multiplier."
      : "";
  return (
    `${names[leaf]} is not determined, most of all in cell ${cellOf(space, leaf, Math.max(0, peak))}. Check that each ` +
    `connected piece of the mesh has its boundary conditions, ${pairing ? "" : "and "}that no coefficient vanishes${pairing}.${gauge}`
  );
}

function cellOf({ leaves, mesh }: FunctionSpace, leaf: number, dof: number): string {
  const { dofMap, copies, offset } = leaves[leaf];
  const node = Math.floor((dof - offset) / copies);
  const index = dofMap.cellNodes.findIndex((nodes) => nodes.includes(node));
  const cell = Math.floor(dofMap.cellNodes[index].indexOf(node) / dofMap.elements[index].dofCount);
  return describeCell(mesh, mesh.blocks[index], cell);
}
