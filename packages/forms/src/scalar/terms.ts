import { FormError } from "../errors.js";
import type { Scalar } from "./scalar.js";

/** Five arguments have 32 subsets, which fill the bits of `Scalar.terms`. */
export const maximumArguments = 5;

/** The `terms` of a node that is not zero and has no arguments. */
export const argumentFree = 1;

/** The bits of `terms` whose products lack the test function. */
export const withoutTestFunction = 0x55555555;

/** The products of arguments in `terms`, each as a bit set of argument numbers. */
export function productsIn(terms: number): number[] {
  const products: number[] = [];
  for (let rest = terms, product = 0; rest !== 0; rest >>>= 1, product++) {
    if (rest & 1) products.push(product);
  }
  return products;
}

/** The bit set of the numbers of the arguments that occur in any of `nodes`. */
export function argumentsIn(nodes: readonly Scalar[]): number {
  const terms = nodes.reduce((union, node) => union | node.terms, 0);
  return productsIn(terms).reduce((union, product) => union | product, 0);
}

/** What messages call the argument of a number. */
export function argumentName(number: number): string {
  return ["the test function", "the trial function"][number] ?? `argument ${number}`;
}

/** The `terms` of a product, which must not hold an argument twice. */
export function termsOfProduct(left: number, right: number): number {
  if (left === argumentFree) return right;
  if (right === argumentFree) return left;
  let terms = 0;
  for (const first of productsIn(left)) {
    for (const second of productsIn(right)) {
      if (first & second) throw notLinear(first & second, "is multiplied by itself");
      terms |= 1 << (first | second);
    }
  }
  return terms;
}

/** Refuses arguments in the operands of a nonlinear operation. `where` completes "it is ...". */
export function checkArgumentFree(operands: readonly Scalar[], where: string): void {
  if (operands.some((operand) => operand.terms & ~argumentFree)) throw notLinear(argumentsIn(operands), `is ${where}`);
}

function notLinear(numbers: number, fault: string): FormError {
  const [number] = productsIn(numbers);
  const mend = number === 1 ? " For a nonlinear problem, write the unknown as a field, not as a trial function." : "";
  return new FormError(`A form must be linear in ${argumentName(number)}, but here it ${fault}.${mend}`);
}
