import type { QuadratureRule, TensorProduct } from "@weakform/elements";
import { cached } from "@weakform/runtime/internal";
import { Contraction } from "../codegen/contraction.js";
import { copyStage } from "../codegen/copy.js";
import type { Stage, Workspace } from "../codegen/frame.js";
import { sweepStage } from "../codegen/sweep.js";
import type { KernelPoints } from "../kernel-points.js";
import type { BasisTable, TableSet } from "../tables.js";

/** What an evaluation needs of the kernel that is being planned. */
interface EvaluationPlan extends KernelPoints {
  readonly workspace: Workspace;
  readonly tables: TableSet;
}

/** How to get some derivatives of one function at all points, and the first row of each. */
export interface Evaluation {
  readonly stages: readonly Stage[];
  readonly rows: readonly number[];
}

/** The multiply-adds that one table of a function takes at all points, roughly. */
export function evaluationCost({ element }: BasisTable, plan: EvaluationPlan): number {
  const dense = element.basisCount;
  const bySweeps = element.tensorProduct && plan.lineRule ? 3 * element.tensorProduct.factor.dofCount : Infinity;
  return plan.pointCount * Math.min(dense, bySweeps);
}

/** Evaluates a function, whose weights lie in the rows from `weights`, in each of the tables. */
export function planEvaluation(plan: EvaluationPlan, tables: readonly BasisTable[], weights: number): Evaluation {
  const { basisCount, tensorProduct } = tables[0].element;
  const isCheaper = evaluationCost(tables[0], plan) < plan.pointCount * basisCount;
  return tensorProduct && plan.lineRule && isCheaper
    ? byDirections(plan, tables, weights, tensorProduct, plan.lineRule)
    : atOnce(plan, tables, weights);
}

/** One contraction gives all derivatives at all points. */
function atOnce(plan: EvaluationPlan, tables: readonly BasisTable[], weights: number): Evaluation {
  const { pointCount } = plan;
  const { basisCount } = tables[0].element;
  const key = `evaluate ${tables.map((table) => table.key).join(" ")}`;
  const contraction = new Contraction(plan.tables, key, tables.length * pointCount, basisCount, (tabulator) => {
    const matrix = new Float64Array(tables.length * pointCount * basisCount);
    for (const [index, table] of tables.entries()) {
      const values = tabulator.values(table);
      for (let point = 0; point < pointCount; point++) {
        const first = (index * pointCount + point) * basisCount;
        for (let i = 0; i < basisCount; i++) matrix[first + i] = values[i * pointCount + point];
      }
    }
    return matrix;
  });
  const output = plan.workspace.allocate(contraction.outputRows);
  return {
    stages: [(frame) => contraction.emit(frame, weights, output)],
    rows: tables.map((_, index) => output + index * pointCount),
  };
}

/** Sum factorisation. Tables that agree in the directions done so far share that work. */
function byDirections(
  plan: EvaluationPlan,
  tables: readonly BasisTable[],
  weights: number,
  { factor, dofs }: TensorProduct,
  rule: QuadratureRule,
): Evaluation {
  const [from, to] = [factor.dofCount, rule.weights.length];
  const ordered = plan.workspace.allocate(dofs.length);
  const stages = [
    copyStage(
      plan.tables,
      dofs.map((dof) => weights + dof),
      ordered,
    ),
  ];
  const partial = new Map<string, number>();
  const rows = tables.map(({ derivative }) =>
    derivative.reduce(
      (input, order, direction) =>
        cached(partial, derivative.slice(0, direction + 1).join(), () => {
          const shape = {
            from,
            to,
            inner: to ** direction,
            outer: from ** (derivative.length - direction - 1),
            adds: false,
          };
          const table = { key: `evaluate ${factor.key} ${order}`, matrix: factor.tabulate(rule.points, [order]) };
          const output = plan.workspace.allocate(shape.outer * to * shape.inner);
          stages.push(sweepStage(plan.tables, shape, table, input, output));
          return output;
        }),
      ordered,
    ),
  );
  return { stages, rows };
}
