import { type FunctionSpace, field, functionSpace, MatrixAssembler } from "@weakform/assembly";
import { eliminateFixed } from "@weakform/assembly/internal";
import { form, testFunction, trialFunction } from "@weakform/forms";
import { type FieldBlock, type FieldIndices, type Preconditioner, schurComplement } from "@weakform/iterative";
import { entriesOf, isolatedRows } from "@weakform/iterative/internal";
import { type SparseMatrix, sparseSum, submatrix } from "@weakform/linalg";
import { flagsAt } from "@weakform/runtime/internal";

/**
 * Block elimination for a viscous or elastic field with a pressure. The Schur complement is taken as the pressure's own
 * block plus a mass matrix with a weight in each cell: one over the viscosity, for Stokes flow.
 */
export function weightedMassComplement(
  first: FieldBlock,
  second: FieldBlock & { field: string },
  weights: () => Float64Array,
): Preconditioner {
  const described = schurComplement({ first, second, factorisation: "upper" });
  return {
    description: `${described.description}, with a weighted mass matrix`,
    setUp(operator, context = {}) {
      const pressure = context.fields?.[second.field] as FieldIndices;
      const space = pressure.space as FunctionSpace;
      const cells = functionSpace(space.mesh, "DG", 0);
      const weight = field(cells);
      const mass = new MatrixAssembler(
        form("weight*p*q*dx", { weight, p: trialFunction(space), q: testFunction(space) }),
      );
      let matrix = entriesOf("schurComplement", operator);
      const complement = (): SparseMatrix => {
        const byCell = weights();
        for (const [index, { offset }] of space.mesh.blocks.entries()) {
          for (const [cell, node] of cells.leaves[0].dofMap.cellNodes[index].entries())
            weight.values[node] = byCell[offset + cell];
        }
        const own = submatrix(matrix, pressure.indices);
        const isFixed = flagsAt(fixedAmong(matrix, pressure.indices), own.rowCount);
        const trace = own.diagonal().reduce((sum, entry, row) => (isFixed[row] ? sum : sum + entry), 0);
        const sum = sparseSum(mass.assemble(), own, 1, Math.sign(trace));
        eliminateFixed(sum, isFixed);
        return sum;
      };
      const prepared = schurComplement({ first, second, factorisation: "upper", complement }).setUp(matrix, context);
      return {
        rowCount: matrix.rowCount,
        columnCount: matrix.rowCount,
        isVariable: prepared.isVariable,
        apply: (x, y) => prepared.apply(x, y),
        update(changed) {
          matrix = entriesOf("schurComplement", changed);
          prepared.update?.(matrix);
        },
        dispose() {
          prepared.dispose?.();
          mass.dispose();
        },
      };
    },
  };
}

/** The places among some rows of those that only scale their own unknown. */
function fixedAmong(matrix: SparseMatrix, rows: ArrayLike<number>): number[] {
  const isFixed = flagsAt(isolatedRows(matrix), matrix.rowCount);
  return Array.from(rows, (row, place) => (isFixed[row] ? place : -1)).filter((place) => place >= 0);
}
