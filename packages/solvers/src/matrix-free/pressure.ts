import { type FunctionSpace, field, functionSpace, MatrixAssembler } from "@weakform/assembly";
import { eliminateFixed } from "@weakform/assembly/internal";
import { form, testFunction, trialFunction } from "@weakform/forms";
import { amg, builtFrom, type FieldBlock, type Preconditioner, schurComplement, ssor } from "@weakform/iterative";
import { type LinearOperator, type SparseMatrix, sparseSum } from "@weakform/linalg";
import { flagsAt } from "@weakform/runtime/internal";
import { LevelForm } from "../levels/level-form.js";
import { formsBehind } from "../levels/source.js";

/**
 * Block elimination of a viscous or elastic field that has no matrix. The Schur complement is taken as the pressure's
 * own block plus a mass matrix with a weight in each cell. Both are small, and are assembled.
 * @param hasStiffness Whether the pressure's block has gradients, as a stabilising term does.
 */
export function pressureElimination(
  first: FieldBlock,
  pressure: string,
  weights: () => Float64Array,
  hasStiffness: boolean,
): Preconditioner {
  const inner = hasStiffness ? amg() : ssor();
  const solver: Preconditioner = {
    description: `${inner.description} on a weighted mass matrix`,
    setUp(complement, context = {}) {
      const { space, ...block } = formsBehind("schurComplement", complement, context);
      const own = new LevelForm(block, space);
      const assemblers = [weightedMass(space, weights()), own.form].map((part) => new MatrixAssembler(part));
      const approximate = (operator: LinearOperator): SparseMatrix => {
        const { weights: factors, time, fixedDofs } = formsBehind("schurComplement", operator, context);
        own.update(factors);
        const [mass, rest] = assemblers.map((assembler) => assembler.assemble({ time }));
        const trace = rest.diagonal().reduce((sum, entry) => sum + entry, 0);
        const sum = sparseSum(mass, rest, 1, Math.sign(trace));
        eliminateFixed(sum, flagsAt(fixedDofs, sum.rowCount));
        return sum;
      };
      // The approximation is regular even where the complement is not.
      return builtFrom(approximate, inner).setUp(complement, { space });
    },
  };
  return schurComplement({ first, second: { field: pressure, solver }, factorisation: "upper", complement: "exact" });
}

function weightedMass(space: FunctionSpace, byCell: Float64Array): ReturnType<typeof form> {
  const cells = functionSpace(space.mesh, "DG", 0);
  const weight = field(cells);
  for (const [index, { offset }] of space.mesh.blocks.entries()) {
    const nodes = cells.leaves[0].dofMap.cellNodes[index];
    for (let cell = 0; cell < nodes.length; cell++) weight.values[nodes[cell]] = byCell[offset + cell];
  }
  return form("weight*p*q*dx", { weight, p: trialFunction(space), q: testFunction(space) });
}
