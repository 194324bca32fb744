import { Contraction } from "../codegen/contraction.js";
import { type Frame, type Integer, ROW_BYTES, VECTOR_OFFSETS } from "../codegen/frame.js";
import type { Term } from "../lowering/blocks.js";
import type { Plan } from "../plan.js";
import type { BasisTable } from "../tables.js";
import type { Candidate, Entries } from "./entries.js";

/**
 * A matrix block by a quadrature loop, a column at a time: one trial function is combined with the coefficients at
 * every point, and the result is contracted with the weighted test tables. Its tables stay small at any degree.
 */
export function byQuadrature(plan: Plan, terms: readonly Term[], entries: Entries): Candidate {
  const { pointCount } = plan;
  const [testCount, trialCount] = entries.extents;
  const [testTables, trialTables] = [0, 1].map((axis) => distinctTables(terms, axis));
  const depth = testTables.length * pointCount;
  const combining = trialCount * terms.length * pointCount;
  const multiplyAdds = combining + entries.count * depth;

  function planBlock(): Int32Array {
    const contraction = weightedTests(plan, testTables);
    plan.pointwise.watch(terms.map(({ coefficient }) => coefficient));
    const combined = plan.workspace.allocate(depth);
    const output = plan.workspace.allocate(trialCount * contraction.outputRows);
    const combine = planCombination(plan, terms, { testTables, trialTables, combined });
    plan.finishWith((frame) => {
      frame.k.comment(`Integrate a ${testCount} × ${trialCount} block by quadrature`);
      frame.k.for("trial", 0, trialCount, (trial) => {
        combine(frame, trial);
        const column = trial.mul(contraction.outputRows).add(output);
        contraction.emit(frame, combined, column, entries.isSymmetric ? trial : undefined);
      });
    });
    const [tests, trials] = entries.indices();
    return entries.rows((entry) => {
      const isMirrored = entries.isSymmetric && tests[entry] > trials[entry];
      const [test, trial] = isMirrored ? [trials[entry], tests[entry]] : [tests[entry], trials[entry]];
      return output + trial * contraction.outputRows + test;
    });
  }
  // Combining loads a coefficient for each multiply-add, and so runs at half the speed of a contraction.
  return { schedule: "quadrature", multiplyAdds, cost: multiplyAdds + combining, plan: planBlock };
}

function distinctTables(terms: readonly Term[], axis: number): BasisTable[] {
  const byKey = new Map(terms.map(({ tables }) => [tables[axis].key, tables[axis]]));
  return [...byKey.values()].sort((a, b) => (a.key < b.key ? -1 : 1));
}

function weightedTests(plan: Plan, tables: readonly BasisTable[]): Contraction {
  const { pointCount } = plan;
  const { basisCount } = tables[0].element;
  const depth = tables.length * pointCount;
  return new Contraction(
    plan.tables,
    `tests ${tables.map(({ key }) => key).join(" ")}`,
    basisCount,
    depth,
    (tabulator) => {
      const matrix = new Float64Array(basisCount * depth);
      for (const [index, table] of tables.entries()) {
        const values = tabulator.values(table);
        for (let i = 0; i < basisCount; i++) {
          for (let point = 0; point < pointCount; point++) {
            matrix[i * depth + index * pointCount + point] = tabulator.weights[point] * values[i * pointCount + point];
          }
        }
      }
      return matrix;
    },
  );
}

/** For one trial function, fills a row for each test table and point with the sum of coefficient × trial table. */
function planCombination(
  plan: Plan,
  terms: readonly Term[],
  { testTables, trialTables, combined }: { testTables: BasisTable[]; trialTables: BasisTable[]; combined: number },
): (frame: Frame, trial: Integer) => void {
  const { pointCount } = plan;
  const offsets = trialTables.map((table) =>
    plan.tables.add(table.key, table.element.basisCount * pointCount, (tabulator) => tabulator.values(table)),
  );
  const sums = testTables.map(({ key }) =>
    terms
      .filter(({ tables }) => tables[0].key === key)
      .map(({ tables, coefficient }) => ({
        factor: trialTables.findIndex((table) => table.key === tables[1].key),
        row: plan.pointwise.rowsOf([coefficient]),
        varies: coefficient.varies,
      })),
  );
  return ({ k, work, tables }, trial) => {
    const values = k.let("values", tables.add(trial.mul(8 * pointCount)));
    const body = (offset: Integer): void => {
      const point = k.let("point", work.add(offset));
      const factors = offsets.map((table) => k.let("factor", k.load("splat", values, table)));
      for (const [index, parts] of sums.entries()) {
        for (const half of VECTOR_OFFSETS) {
          const loads = parts.map(({ row, varies }) => k.load("f64x2", varies ? point : work, row * ROW_BYTES + half));
          let sum = loads[0].mul(factors[parts[0].factor]);
          for (let part = 1; part < parts.length; part++)
            sum = k.multiplyAdd(loads[part], factors[parts[part].factor], sum);
          k.store("f64x2", point, sum, (combined + index * pointCount) * ROW_BYTES + half);
        }
      }
      k.increment(values, 8);
    };
    k.for("offset", 0, pointCount * ROW_BYTES, body, ROW_BYTES);
  };
}
