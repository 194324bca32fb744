// In exp(x)/(1 + exp(x)), in ln(1 + exp(x)) and in their derivatives, the parts overflow long before the whole does.
// Here each such part is carried as mantissa × exp(shift), as in the log-sum-exp trick, so that the shifts cancel.
import { add, call, conditional, divide, multiply, negate, number, power, rebuild, subtract, zero } from "./build.js";
import { asPower } from "./orders.js";
import type { Scalar } from "./scalar.js";
import { reduceGraph } from "./traverse.js";

/** Below exp(40) nothing is shifted. Above it, 1 is lost beside the exponential, yet its 17th power is still finite. */
const LARGEST_EXPONENT = 40;
/** An infinite shift could not cancel. */
const LARGEST_SHIFT = 1e300;

/** The value mantissa × exp(shift). */
interface Scaled {
  readonly mantissa: Scalar;
  readonly shift: Scalar;
  /** Whether it divides by an exponential, and so may cancel another. */
  readonly isQuotient: boolean;
}

/** A node as it is to be computed, and scaled as well if it holds an exponential. */
interface Versions {
  readonly plain: Scalar;
  readonly scaled?: Scaled;
}

/** The same values, computed so that exponentials which cancel do not overflow. Other nodes are left as they are. */
export function withoutOverflow(roots: readonly Scalar[]): Scalar[] {
  const versions = reduceGraph<Versions>(roots, (node, operands) => {
    const plain = rebuild(
      node,
      operands.map((operand) => operand.plain),
    );
    const exponential = scaledExponential(plain);
    if (exponential || operands.every(({ scaled }) => !scaled)) return { plain, scaled: exponential };
    const parts = operands.map(({ plain, scaled }) => scaled ?? { mantissa: plain, shift: zero, isQuotient: false });
    if (node.kind === "call" && node.name === "ln")
      return { plain: add(call("ln", parts[0].mantissa), parts[0].shift) };
    const scaled = scaledOperation(node, parts, operands);
    if (!scaled || !mayCancel(node, operands)) return { plain, scaled };
    return { plain: multiply(call("exp", scaled.shift), scaled.mantissa), scaled };
  });
  return versions.map(({ plain }) => plain);
}

function scaledExponential(node: Scalar): Scaled | undefined {
  const scaled = (mantissa: Scalar, exponent: Scalar): Scaled => {
    const excess = call("max", subtract(exponent, number(LARGEST_EXPONENT)), zero);
    return { mantissa, shift: call("min", excess, number(LARGEST_SHIFT)), isQuotient: false };
  };
  const capped = (exponent: Scalar): Scalar => call("min", exponent, number(LARGEST_EXPONENT));
  if (node.kind === "power") {
    const [base, exponent] = node.operands;
    if (base.kind !== "number" || base.value <= 1) return undefined;
    const rate = Math.log(base.value);
    return scaled(
      power(base, call("min", exponent, number(LARGEST_EXPONENT / rate))),
      multiply(number(rate), exponent),
    );
  }
  if (node.kind !== "call") return undefined;
  const [x] = node.operands;
  if (node.name === "exp") return scaled(call("exp", capped(x)), x);
  if (node.name !== "cosh" && node.name !== "sinh") return undefined;
  return scaled(call(node.name, call("max", capped(x), number(-LARGEST_EXPONENT))), call("abs", x));
}

function scaledOperation(node: Scalar, parts: readonly Scaled[], operands: readonly Versions[]): Scaled | undefined {
  const [first, second, third] = parts;
  const isQuotient = parts.some((part) => part.isQuotient);
  switch (node.kind) {
    case "add": {
      const shift = greaterShift(first, second);
      const rescaled = (part: Scaled): Scalar => multiply(call("exp", subtract(part.shift, shift)), part.mantissa);
      return { mantissa: add(rescaled(first), rescaled(second)), shift, isQuotient };
    }
    case "multiply":
      return { mantissa: multiply(first.mantissa, second.mantissa), shift: add(first.shift, second.shift), isQuotient };
    case "divide":
      return {
        mantissa: divide(first.mantissa, second.mantissa),
        shift: add(first.shift, negate(second.shift)),
        isQuotient: isQuotient || operands[1].scaled !== undefined,
      };
    case "conditional": {
      const condition = operands[0].plain;
      const mantissa = conditional(condition, second.mantissa, third.mantissa);
      return { mantissa, shift: conditional(condition, second.shift, third.shift), isQuotient };
    }
    case "variable":
      return first;
    default: {
      if (!asPower(node) || !operands[0].scaled) return undefined;
      const exponent = operands[1]?.plain ?? number(0.5);
      const mantissa = power(first.mantissa, exponent);
      return { mantissa, shift: multiply(exponent, first.shift), isQuotient: isQuotient || !isAtLeast(exponent, 0) };
    }
  }
}

/** Only a quotient has a negative shift. Knowing that saves an exponential in 1 + exp(x). */
function greaterShift(first: Scaled, second: Scaled): Scalar {
  if (first.shift === zero && !second.isQuotient) return second.shift;
  if (second.shift === zero && !first.isQuotient) return first.shift;
  return call("max", first.shift, second.shift);
}

/** Whether a node can be of ordinary size while an operand overflows. */
function mayCancel(node: Scalar, operands: readonly Versions[]): boolean {
  const [, exponent] = asPower(node) ?? [];
  if (exponent) return exponent.kind !== "number" || Math.abs(exponent.value) < 1;
  const [first, second] = operands.map(({ scaled }) => scaled);
  if (!first || !second) return false;
  return node.kind === "divide" || (node.kind === "multiply" && (first.isQuotient || second.isQuotient));
}

function isAtLeast(node: Scalar, bound: number): boolean {
  return node.kind === "number" && node.value >= bound;
}
