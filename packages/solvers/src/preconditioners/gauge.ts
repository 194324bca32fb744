import { assembleMatrix, type FunctionSpace } from "@weakform/assembly";
import { eliminateFixed } from "@weakform/assembly/internal";
import { form, testFunction, trialFunction } from "@weakform/forms";
import { amg, builtFrom, type Preconditioner, schurComplement } from "@weakform/iterative";
import { entriesOf, isolatedRows } from "@weakform/iterative/internal";
import { type LinearOperator, type SparseMatrix, sparseSum } from "@weakform/linalg";
import { dot, imageOf, randomVector, scale } from "@weakform/linalg/internal";
import { flagsAt } from "@weakform/runtime/internal";
import { singleField } from "../spaces/context.js";
import { auxiliarySpace } from "./auxiliary-space.js";

/**
 * For curl-curl with a multiplier that holds the gradients, as the Coulomb gauge does. With a small mass term γ M added to
 * curl-curl, the Schur complement is a Laplacian over γ: see Greif and Schötzau, "Preconditioners for the discretized
 * time-harmonic Maxwell equations in mixed form".
 */
export function gauged(potential: string, multiplier: string): Preconditioner {
  return {
    description: `${auxiliarySpace().description} for ${potential}, and a Laplacian for its gauge ${multiplier}`,
    setUp(matrix, context = {}) {
      const [edges, nodes] = [potential, multiplier].map((name) => singleField("A gauge", context, name));
      const [mass, laplacian] = [
        matrixOf("dot(u, v)*dx", edges.space as FunctionSpace),
        matrixOf("dot(grad(u), grad(v))*dx", nodes.space as FunctionSpace),
      ];
      const isIsolated = flagsAt(isolatedRows(matrix), matrix.rowCount);
      const [isEdgeFixed, isNodeFixed] = [edges, nodes].map(({ indices }) =>
        Uint8Array.from(indices, (row) => isIsolated[row]),
      );
      const withMass = (block: LinearOperator): SparseMatrix => {
        const stiffness = entriesOf("A gauge", block);
        const sum = sparseSum(
          stiffness,
          mass,
          1,
          leastEigenvalue(stiffness, mass, isEdgeFixed, edges.space as FunctionSpace),
        );
        eliminateFixed(sum, isEdgeFixed);
        return sum;
      };
      // One product with the true complement tells its size, whatever the units.
      const complement = (exact: LinearOperator): SparseMatrix => {
        const probe = randomVector(exact.rowCount, 3).map((value, row) => (isNodeFixed[row] ? 0 : value));
        const scaled = laplacian.clone();
        scale(scaled.values, dot(probe, imageOf(exact, probe)) / dot(probe, laplacian.multiply(probe)));
        eliminateFixed(scaled, isNodeFixed);
        return scaled;
      };
      return schurComplement({
        first: { field: potential, solver: builtFrom(withMass, auxiliarySpace()) },
        second: { field: multiplier, solver: amg() },
        factorisation: "diagonal",
        complement,
      }).setUp(matrix, context);
    },
  };
}

function matrixOf(text: string, space: FunctionSpace): SparseMatrix {
  return assembleMatrix(form(text, { u: trialFunction(space), v: testFunction(space) }));
}

/** A low guess at the least eigenvalue of curl-curl that is not zero: the softest unknown's, spread over the whole mesh. */
function leastEigenvalue(
  stiffness: SparseMatrix,
  mass: SparseMatrix,
  isFixed: Uint8Array,
  { mesh }: FunctionSpace,
): number {
  const masses = mass.diagonal();
  const least = stiffness
    .diagonal()
    .reduce((low, entry, row) => (isFixed[row] || entry <= 0 ? low : Math.min(low, entry / masses[row])), Infinity);
  return least / masses.length ** (2 / mesh.dimension);
}
