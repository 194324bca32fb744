import { elementary, type KernelBuilder, type Variable, WeakformError } from "@weakform/runtime";
import { besselFunctions } from "@weakform/runtime/internal";
import { inOrder, type Node } from "../graph/graph.js";
import type { Frame, Lanes, Precision, Vector } from "./frame.js";

/** A node to compute, and what to do with its value. */
export interface Result {
  readonly node: Node;
  store(value: Lanes): void;
}

/** Deeper expressions are cut up, for the reader of a listing and for the encoder's stack. */
const DEEPEST_EXPRESSION = 6;

/**
 * Writes the statements that compute and store `results`. `read` gives the nodes that are in memory already.
 * A node used once is written into its user; variables are used again once their last reader has passed.
 */
export function emitStraightLine(
  { k, precision }: Pick<Frame, "k" | "precision">,
  results: readonly Result[],
  read: (node: Node) => Lanes | undefined,
): void {
  const leafOf = (node: Node): Lanes | undefined =>
    node.operation === "number" ? k.constant(precision.vector, node.value) : read(node);
  const order = inOrder(
    results.map(({ node }) => node),
    (node) => leafOf(node) !== undefined,
  );
  const stores = new Map<Node, Result[]>();
  for (const result of results) stores.set(result.node, [...(stores.get(result.node) ?? []), result]);
  const readers = new Map<Node, number>();
  for (const node of order) {
    if (!leafOf(node)) for (const operand of node.operands) readers.set(operand, (readers.get(operand) ?? 0) + 1);
  }

  const variables = new Map<Node, Variable<Precision["vector"]>>();
  const spare: Variable<Precision["vector"]>[] = [];
  const depths = new Map<Node, number>();

  function use(node: Node): Lanes {
    const variable = variables.get(node);
    if (!variable) return compute(node);
    const left = (readers.get(node) as number) - 1;
    readers.set(node, left);
    if (left === 0) spare.push(variable);
    return variable;
  }

  function compute(node: Node): Lanes {
    const leaf = leafOf(node);
    if (leaf) return leaf;
    const product = node.operands.findIndex((operand) => operand.operation === "mul" && depths.has(operand));
    if (node.operation === "add" && product >= 0) {
      const [a, b] = node.operands[product].operands.map(use);
      return k.multiplyAdd(a, b, use(node.operands[1 - product]));
    }
    return operate(k, node, node.operands.map(use));
  }

  for (const node of order) {
    const own = stores.get(node) ?? [];
    const uses = (readers.get(node) ?? 0) + own.length;
    const isLeaf = leafOf(node) !== undefined;
    const depth = isLeaf ? 0 : 1 + Math.max(...node.operands.map((operand) => depths.get(operand) ?? 0));
    if (node.operation === "number" || (uses === 1 && depth <= DEEPEST_EXPRESSION)) {
      if (!isLeaf) depths.set(node, depth);
      for (const result of own) result.store(compute(node));
      continue;
    }
    const value = compute(node);
    const variable = spare.pop() ?? k.declare("t", precision.vector);
    k.set(variable, value);
    for (const result of own) result.store(variable);
    if (readers.has(node)) variables.set(node, variable);
    else spare.push(variable);
  }
}

function operate(k: KernelBuilder, { operation }: Node, lanes: Lanes[]): Lanes {
  // A kernel in single precision reads its coefficients ready made, and meets none of the functions that need doubles.
  const operands = lanes as Vector[];
  const [a, b, c] = operands;
  switch (operation) {
    case "neg":
    case "abs":
    case "sqrt":
    case "not":
      return a[operation]();
    case "add":
    case "sub":
    case "mul":
    case "div":
    case "min":
    case "max":
    case "and":
    case "or":
    case "lt":
    case "le":
    case "gt":
    case "ge":
    case "eq":
    case "ne":
      return a[operation](b);
    case "select":
      return k.select(a, b, c);
    case "sign":
      // Any number but zero passes 1 in size when scaled up twice, and a NaN stays one.
      return a.mul(Number.MAX_VALUE).mul(Number.MAX_VALUE).min(1).max(-1);
    case "bessel_J":
    case "bessel_Y":
    case "bessel_I":
    case "bessel_K":
      return k.callHost(
        { name: operation, arity: 2, call: besselFunctions[operation] },
        ...operands.map((operand) => k.let("operand", operand)),
      );
    case "number":
    case "total":
    case "symbol":
      throw new WeakformError(`A ${operation} has no place in the kernel's memory.`);
    default:
      return elementary(k, operation, ...operands);
  }
}
