import type { Variable } from "@weakform/runtime";
import { cached, range } from "@weakform/runtime/internal";
import { type Integer, ROW_BYTES, VECTOR_BYTES, type Vector } from "../codegen/frame.js";
import { emitStraightLine } from "../codegen/straight-line.js";
import { inOrder, type Node } from "../graph/graph.js";
import { blocksOf, type Choices, ruleFor } from "../integral.js";
import { Dependence } from "../lowering/dependence.js";
import { Lowering } from "../lowering/lowering.js";
import { TRIAL } from "../lowering/operator.js";
import { Plan } from "../plan.js";
import type { Specification } from "../specification.js";
import { Tabulator } from "../tables.js";
import { type ScaledMatrix, scaledMatrices } from "./element-matrices.js";
import { cellAddress, cellStride, dofOffset, forEachPosition, type LocalArray } from "./lattice.js";
import type { Sweep, SweepFrame } from "./sweep.js";

/** A scaled matrix, and the number of the input that it multiplies. */
interface Product extends ScaledMatrix {
  readonly operand: number;
}

/**
 * The action of a form whose element matrix is the same in all micro cells of a macro cell, up to factors that are
 * constant in each. The matrix is computed once for the macro cell. Nothing, if the form is not of that kind.
 */
export function matrixSweep(specification: Specification, choices: Choices, cellsPerSide: number): Sweep | undefined {
  if (choices.part !== "action" || choices.schedule !== "auto" || !specification.cells[0].isAffine) return undefined;
  const rule = ruleFor(specification, choices);
  const lowering = new Lowering(specification);
  const { graph, inputs } = lowering;
  const dependence = new Dependence(graph, inputs, choices.changing);
  const blocks = blocksOf(lowering, { ...choices, part: "whole" }, dependence);
  const matrices = scaledMatrices(graph, blocks, dependence, new Tabulator(rule.weights, [{ points: rule.points }]));
  if (!matrices?.length) return undefined;
  const products = matrices.map((matrix) => {
    const { leaf } = matrix.trial;
    return { ...matrix, operand: inputs.coefficient(TRIAL, leaf, 0, specification.layouts[TRIAL][0].leaves[leaf]) };
  });

  const isSteady = (node: Node): boolean => !dependence.changes(node);
  const factors = products.map(({ factor }) => factor);
  const inFactors = inOrder(factors, isSteady).filter(({ operation }) => operation !== "number");
  const entries = products.flatMap((product) => product.entries.flat()).filter((entry) => entry !== graph.zero);
  const plan = new Plan(graph, inputs, { pointCount: rule.weights.length });
  const hoisted = plan.store([...new Set([...entries, ...inFactors.filter(isSteady)])]);
  const read = inFactors.flatMap((node) => (node.symbol?.kind === "datum" && !isSteady(node) ? node.symbol.input : []));
  const { dimension } = specification.cells[0].cell;

  function emit(frame: SweepFrame): void {
    const { k } = frame;
    const body = (offset: Integer): void => {
      const lanes = {
        ...frame,
        work: k.let("lanes", frame.work.add(offset)),
        stored: k.let("matrices", frame.stored.add(offset)),
      };
      forEachPosition(k, dimension - 1, cellsPerSide, (line) => emitLine(lanes, plan, products, line, cellsPerSide));
    };
    k.for("offset", 0, ROW_BYTES, body, VECTOR_BYTES);
  }
  return {
    plan,
    hoisted,
    inputs: [...new Set([...products.map(({ operand }) => operand), ...read])],
    leaves: [...new Set(products.map(({ test }) => test.leaf))],
    rule,
    cost: entries.length + plan.costOf(factors, isSteady),
    reports: [{ schedule: "tensor", entries: entries.length, multiplyAdds: entries.length }],
    emit,
  };
}

/** One line of micro cells along x. What a cell adds to its far side is carried into the next, and stored with that. */
function emitLine(frame: SweepFrame, plan: Plan, products: readonly Product[], line: Integer[], length: number): void {
  const { k, work, inputs, outputs } = frame;
  const start = [k.constant("i32", 0), ...line];
  const cursors = new Map(
    [...inputs.values(), ...outputs.values()].map((array) => [
      array,
      k.let("cursor", cellAddress(k, work, array, start)),
    ]),
  );
  const cursorOf = (array: LocalArray): Integer => cursors.get(array) as Integer;
  const targets = [...new Map(products.map(({ test }) => [`${test.leaf} ${test.copy}`, test])).values()].map((test) => {
    const array = outputs.get(test.leaf) as LocalArray;
    const { offsets, step, side } = array.layout;
    const near = range(offsets.length).filter((dof) => offsets[dof] % side < step);
    const carries = near.flatMap((dof) => {
      const far = offsets[dof] % side === 0 && side > length * step ? offsets.indexOf(offsets[dof] + step) : -1;
      return far < 0 ? [] : { dof, far, value: k.let("carried", k.constant("f64x2", 0)) };
    });
    const own = products.filter((product) => product.test.leaf === test.leaf && product.test.copy === test.copy);
    const add = (dof: number, value: Vector): void =>
      k.accumulate(cursorOf(array), value, dofOffset(array, dof, test.copy));
    return { near, carries, own, add };
  });

  k.for("micro", 0, length, () => {
    const rowOf = emitOperands(frame, plan, products, cursorOf);
    for (const { near, carries, own, add } of targets) {
      for (const dof of near) {
        const carry = carries.find((other) => other.dof === dof);
        add(dof, rowOf(own, dof, carry?.value));
        if (carry) k.set(carry.value, rowOf(own, carry.far));
      }
    }
    for (const [array, cursor] of cursors) k.increment(cursor, cellStride(array, 0));
  });
  for (const { carries, add } of targets) for (const { dof, value } of carries) add(dof, value);
}

/** Loads a micro cell's factors and unknowns. The result gives one row of the sum of some products, added to `initial`. */
function emitOperands(
  { k, precision, stored, inputs }: SweepFrame,
  { graph, pointwise: { storedRows } }: Plan,
  products: readonly Product[],
  cursorOf: (array: LocalArray) => Integer,
): (own: readonly Product[], dof: number, initial?: Vector) => Vector {
  const hoisted = (node: Node): Vector => k.load("f64x2", stored, (storedRows.get(node) as number) * ROW_BYTES);
  const datum = (input: number, index: number): Vector => {
    const array = inputs.get(input) as LocalArray;
    const { length } = array.layout.offsets;
    return k.load("f64x2", cursorOf(array), dofOffset(array, index % length, Math.floor(index / length)));
  };
  const factors = new Map<Node, Variable<"f64x2">>();
  for (const { factor } of products)
    if (factor !== graph.one) cached(factors, factor, () => k.declare("factor", "f64x2"));
  emitStraightLine(
    { k, precision },
    [...factors].map(([node, variable]) => ({ node, store: (value) => k.set(variable, value) })),
    (node) => {
      if (storedRows.has(node)) return hoisted(node);
      return node.symbol?.kind === "datum" ? datum(node.symbol.input, node.symbol.index) : undefined;
    },
  );

  const unknowns = new Map<string, Vector>();
  const unknown = (input: number, index: number): Vector =>
    cached(unknowns, `${input} ${index}`, () => k.let("x", datum(input, index)));
  const plus = (sum: Vector | undefined, a: Vector, b: Vector): Vector =>
    k.let("sum", sum ? k.multiplyAdd(a, b, sum) : a.mul(b));
  return (own, dof, initial) => {
    let total = initial;
    for (const { entries, factor, operand, trial } of own) {
      const scale = factors.get(factor);
      let sum = scale ? undefined : total;
      for (const [j, entry] of entries[dof].entries()) {
        if (entry !== graph.zero)
          sum = plus(sum, hoisted(entry), unknown(operand, trial.copy * entries[dof].length + j));
      }
      if (sum) total = scale ? plus(total, scale, sum) : sum;
    }
    return total ?? k.constant("f64x2", 0);
  };
}
