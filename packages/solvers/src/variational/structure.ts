import type { FunctionSpace } from "@weakform/assembly";
import { type Form, type Measure, postOrder, type Scalar } from "@weakform/forms";

/** Some terms of a bilinear form, in one field's test function and one field's trial function. */
export interface FieldPair {
  /** The two fields, as positions among the space's leaves. */
  readonly test: number;
  readonly trial: number;
  readonly measure: Measure;
  /** How often each function is differentiated. For one field without second derivatives, that is not worked out. */
  readonly testOrder?: number;
  readonly trialOrder?: number;
}

/** A product of factors, with -1 for an argument that is not among them. */
type Term = readonly [test: number, trial: number, testOrder: number, trialOrder: number];

const NO_ARGUMENT: readonly Term[] = [[-1, -1, 0, 0]];

/** Which fields a bilinear form on one space couples, and where. */
export function fieldPairsOf(form: Form, space: FunctionSpace): FieldPair[] {
  const integrals = form.integrals.filter(({ integrand }) => integrand.kind !== "number");
  const nodes = postOrder(integrals.map(({ integrand }) => integrand));
  const isFirstOrder = nodes.every((node) => node.kind !== "terminal" || node.derivatives.length < 2);
  if (space.leaves.length === 1 && isFirstOrder)
    return integrals.map(({ measure }) => ({ test: 0, trial: 0, measure }));
  const known = new Map<Scalar, readonly Term[]>();
  const termsIn = (node: Scalar): readonly Term[] => known.get(node) ?? [];
  for (const node of nodes) known.set(node, termsOf(node, space, termsIn));
  return integrals.flatMap(({ integrand, measure }) =>
    termsIn(integrand)
      .filter(([test, trial]) => test >= 0 && trial >= 0)
      .map(([test, trial, testOrder, trialOrder]) => ({ test, trial, measure, testOrder, trialOrder })),
  );
}

function termsOf(node: Scalar, space: FunctionSpace, termsIn: (operand: Scalar) => readonly Term[]): readonly Term[] {
  switch (node.kind) {
    case "terminal": {
      if (node.source.role !== "argument") return NO_ARGUMENT;
      const { leaf } = space.components[node.component];
      const order = node.derivatives.length;
      return [node.source.number === 0 ? [leaf, -1, order, 0] : [-1, leaf, 0, order]];
    }
    case "add":
      return union(termsIn(node.operands[0]), termsIn(node.operands[1]));
    case "conditional":
      return union(termsIn(node.operands[1]), termsIn(node.operands[2]));
    case "multiply":
      return product(termsIn(node.operands[0]), termsIn(node.operands[1]));
    case "divide":
    case "mean":
    case "variable":
      return termsIn(node.operands[0]);
    default:
      return NO_ARGUMENT;
  }
}

function union(first: readonly Term[], second: readonly Term[]): readonly Term[] {
  const more = second.filter((term) => !first.some((other) => other.every((entry, k) => entry === term[k])));
  return more.length === 0 ? first : [...first, ...more];
}

function product(first: readonly Term[], second: readonly Term[]): readonly Term[] {
  if (first === NO_ARGUMENT) return second;
  if (second === NO_ARGUMENT) return first;
  return first.flatMap((a) =>
    second.map((b): Term => [Math.max(a[0], b[0]), Math.max(a[1], b[1]), a[2] + b[2], a[3] + b[3]]),
  );
}
