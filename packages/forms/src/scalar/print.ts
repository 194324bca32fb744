import type { Scalar, Source, Terminal } from "./scalar.js";
import { sourceShape, unflatten } from "./sources.js";

/** The key under which Node's `inspect` looks for an object's own description. */
export const inspect: unique symbol = Symbol.for("nodejs.util.inspect.custom");

const shortNames: Record<string, string> = { x: "x", facetNormal: "n", cellDiameter: "h" };
const symbols = { lt: "<", le: "<=", gt: ">", ge: ">=", eq: "==", ne: "!=" };
const binding = { loosest: 0, comparison: 1, sum: 2, product: 3, power: 4, atom: 5 };

/** The name that a source goes by in print. */
export function sourceName(source: Source): string {
  if (source.role === "argument") return ["v", "u"][source.number] ?? `argument${source.number}`;
  if (source.role === "time") return "t";
  if (source.role !== "geometry") return source.name ?? (source.role === "constant" ? "c" : "f");
  return shortNames[source.quantity] ?? source.quantity[0].toUpperCase() + source.quantity.slice(1);
}

function printTerminal({ source, component, derivatives, timeDerivative, side }: Terminal): string {
  const shape = sourceShape(source);
  let text = sourceName(source);
  if (shape.length > 0) text += `[${unflatten(component, shape).join(", ")}]`;
  if (timeDerivative > 0) text = timeDerivative === 1 ? `Dt(${text})` : `Dt(${text}, ${timeDerivative})`;
  if (derivatives.length > 0) text += `.dx(${derivatives.join(", ")})`;
  return side === undefined ? text : `${text}('${side}')`;
}

/** A scalar in the syntax of forms, fit to be a factor if `asFactor`. Past `allowance` nodes it is cut short with "…". */
export function printScalar(root: Scalar, allowance: number, asFactor = false): string {
  let nodesLeft = allowance;

  function print(node: Scalar, least: number): string {
    if (nodesLeft-- <= 0 && node.kind !== "number" && node.kind !== "terminal") return "…";
    const [text, strength] = spell(node);
    return strength < least ? `(${text})` : text;
  }

  function spell(node: Scalar): [string, number] {
    if (node.kind === "number") return [String(node.value), node.value < 0 ? binding.product : binding.atom];
    if (node.kind === "terminal") return [printTerminal(node), binding.atom];
    if (node.kind === "variable" && node.rate) return spell(node.operands[0]);
    const operands: readonly Scalar[] = node.operands;
    const infix = (symbol: string, left: number, right: number): string =>
      `${print(operands[0], left)}${symbol}${print(operands[1], right)}`;
    switch (node.kind) {
      case "add":
        return [infix(" + ", binding.sum, binding.sum).replace(" + -", " - "), binding.sum];
      case "multiply":
        return [infix("*", binding.product, binding.product).replace(/^-1\*/, "-"), binding.product];
      case "divide":
        return [infix("/", binding.product, binding.power), binding.product];
      case "power":
        return [infix("**", binding.atom, binding.atom), binding.power];
      case "compare":
        return [infix(` ${symbols[node.operator]} `, binding.sum, binding.sum), binding.comparison];
      case "and":
      case "or":
        return [infix(` ${node.kind} `, binding.comparison, binding.comparison), binding.loosest];
      case "not":
        return [`not ${print(operands[0], binding.comparison)}`, binding.loosest];
      case "mean":
        return [`${node.entity}_avg(${print(operands[0], binding.loosest)})`, binding.atom];
      default: {
        const list = operands.map((operand) => print(operand, binding.loosest)).join(", ");
        return [`${node.kind === "call" ? node.name : node.kind}(${list})`, binding.atom];
      }
    }
  }

  return print(root, asFactor ? binding.product : binding.loosest);
}
