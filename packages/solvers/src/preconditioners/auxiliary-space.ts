import { discreteCurl, discreteGradient, type FunctionSpace, functionSpace } from "@weakform/assembly";
import { prolongationMatrix } from "@weakform/assembly/internal";
import { additive, amg, coarseCorrection, multiplicative, type Preconditioner, ssor } from "@weakform/iterative";
import { checkRecipe } from "@weakform/iterative/internal";
import { type SparseMatrix, sparseMatrix, sparseProduct } from "@weakform/linalg";
import { InputError } from "@weakform/runtime";
import { checkOptions } from "@weakform/runtime/internal";
import { solverContext, unknownsOf } from "../spaces/context.js";
import { constantModes } from "../spaces/modes.js";
import { elementOf, lowered, range } from "../spaces/parts.js";
import { withShiftedDiagonal } from "./shift.js";

/** The options of `auxiliarySpace`. */
export interface AuxiliarySpaceOptions {
  /** The solver of the scalar problems, which are like Laplacians. By default `amg()`. */
  readonly solver?: Preconditioner;
}

/**
 * The preconditioner of Hiptmair and Xu, "Nodal auxiliary space preconditioning in H(curl) and H(div) spaces", for
 * curl-curl and div-div operators with a positive mass term, on any mesh. A field is split into a rough part, which a
 * smoother removes, the derivative of a potential, and a vector of Lagrange elements.
 */
export function auxiliarySpace(options: AuxiliarySpaceOptions = {}): Preconditioner {
  checkOptions("auxiliarySpace", options, ["solver"]);
  const { solver = amg() } = options;
  checkRecipe("solver", solver);
  return {
    description: `auxiliary spaces with ${solver.description}`,
    setUp(matrix, context = {}) {
      const { space, kept } = unknownsOf("auxiliarySpace", matrix, context);
      const { sobolev } = elementOf(space);
      if (
        kept ||
        space.leaves.length > 1 ||
        space.leaves[0].copies > 1 ||
        (sobolev !== "Hcurl" && sobolev !== "Hdiv")
      ) {
        throw new InputError(
          `auxiliarySpace needs all the unknowns of one H(curl) or H(div) field, but got ${kept ? "some of " : ""}${space}. ` +
            "In a mixed space, make it the solver of that field in fieldSplit.",
        );
      }
      return cycleOn(space, solver, true).setUp(matrix, { symmetric: context.symmetric, origin: context.origin });
    },
  };
}

/** @param hasPotential False for the potential of an H(div) field, whose own gradients the curl removes. */
function cycleOn(space: FunctionSpace, solver: Preconditioner, hasPotential: boolean): Preconditioner {
  const vectors = additive(
    nodalInterpolations(space).map((prolongation) => coarseCorrection({ prolongation, solver: regularised(solver) })),
  );
  return multiplicative([ssor(), ...(hasPotential ? [potentialCorrection(space, solver)] : []), vectors], {
    symmetric: true,
  });
}

function potentialDegree(space: FunctionSpace): number {
  const { family, degree } = elementOf(space);
  return ["BDM", "N2curl"].includes(family) ? degree + 1 : degree;
}

/** The auxiliary spaces of an H(curl) field and the matrices that lead from them, for another library's cycle. */
export function auxiliaryTransfers(space: FunctionSpace): {
  potentials: FunctionSpace;
  gradient: SparseMatrix;
  nodal: FunctionSpace;
  interpolations: SparseMatrix[];
} {
  const [potentials, nodal] = [potentialDegree(space), 1].map((degree) =>
    functionSpace(space.mesh, "Lagrange", degree),
  );
  return {
    potentials,
    gradient: discreteGradient(potentials, space),
    nodal,
    interpolations: nodalInterpolations(space),
  };
}

/** The correction in the kernel of the field's derivative. */
function potentialCorrection(space: FunctionSpace, solver: Preconditioner): Preconditioner {
  const { mesh } = space;
  const { sobolev } = elementOf(space);
  const higher = potentialDegree(space);
  if (sobolev === "Hdiv" && mesh.dimension === 3) {
    const potentials = functionSpace(mesh, "N1curl", higher);
    return coarseCorrection({
      prolongation: discreteCurl(potentials, space),
      solver: regularised(cycleOn(potentials, solver, false)),
    });
  }
  const potentials = functionSpace(mesh, "Lagrange", higher);
  const prolongation = (sobolev === "Hdiv" ? discreteCurl : discreteGradient)(potentials, space);
  const onPotentials: Preconditioner = {
    ...solver,
    setUp: (matrix) => solver.setUp(matrix, solverContext(potentials)),
  };
  return coarseCorrection({ prolongation, solver: regularised(onPotentials) });
}

/**
 * A slight shift of the diagonal makes up for what an auxiliary space leaves undetermined: a constant or a gradient in a
 * potential, and a nodal vector whose means on all edges vanish.
 */
function regularised(solver: Preconditioner): Preconditioner {
  return {
    description: solver.description,
    setUp(operator) {
      const matrix = withShiftedDiagonal(operator, 1e-8);
      const { rowCount, columnCount } = matrix;
      const inner = solver.setUp(matrix);
      return {
        rowCount,
        columnCount,
        isVariable: inner.isVariable,
        apply: (x, y) => inner.apply(x, y),
        dispose: () => inner.dispose?.(),
      };
    },
  };
}

/** For each axis, the interpolant of a linear Lagrange function times that axis. An edge or facet takes its vertices' mean. */
function nodalInterpolations(space: FunctionSpace): SparseMatrix[] {
  const { mesh } = space;
  const simplest = lowered(space, () => 1);
  const lowest = simplest.dofCount < space.dofCount ? simplest : space;
  const [{ dofMap }, { dofMap: nodal }] = [lowest, functionSpace(mesh, "Lagrange", 1)].map(({ leaves }) => leaves[0]);
  const dimension = elementOf(space).sobolev === "Hcurl" ? 1 : mesh.dimension - 1;
  const width = Math.max(...mesh.blocks.flatMap(({ cell }) => cell.entities[dimension].map(({ length }) => length)));
  const [columns, shares] = [new Int32Array(width * lowest.dofCount), new Float64Array(width * lowest.dofCount)];
  for (const [index, { cell, count }] of mesh.blocks.entries()) {
    const [own, vertices] = [dofMap.cellNodes[index], nodal.cellNodes[index]];
    const entities = cell.entities[dimension];
    for (let flat = 0; flat < count * entities.length; flat++) {
      const corners = entities[flat % entities.length];
      const first = Math.floor(flat / entities.length) * cell.vertices.length;
      for (let k = 0; k < width; k++) {
        columns[own[flat] * width + k] = vertices[first + corners[k % corners.length]];
        shares[own[flat] * width + k] = k < corners.length ? 1 / corners.length : 0;
      }
    }
  }
  const rowStarts = range(0, lowest.dofCount + 1).map((row) => row * width);
  const upward = lowest === space ? undefined : prolongationMatrix(lowest, space);
  return constantModes(lowest).map((axis) => {
    const values = shares.slice();
    for (let entry = 0; entry < values.length; entry++) values[entry] *= axis[Math.floor(entry / width)];
    const matrix = sparseMatrix({ rowStarts, columns, values, columnCount: nodal.nodeCount });
    return upward ? sparseProduct(upward, matrix) : matrix;
  });
}
