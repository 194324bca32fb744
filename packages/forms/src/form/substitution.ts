import { FormError } from "../errors.js";
import type { Expression, Operand } from "../expression/expression.js";
import { describe, isAlike, isPlainZero, toExpression, zeroLike } from "../expression/operands.js";
import { carryOver } from "../scalar/calculus.js";
import type { Scalar, Terminal } from "../scalar/scalar.js";
import { isSameSource } from "../scalar/sources.js";

interface Rule {
  readonly key: Terminal;
  readonly value: Scalar;
  /** The value as each differentiated or restricted occurrence of the key needs it. */
  readonly carried: Map<string, Scalar>;
}

/** Pairs terminals with scalars: their replacements, or the directions in which they vary. */
export class Substitution {
  readonly pairs: { keys: readonly Terminal[]; value: Expression }[] = [];
  private readonly rulesByComponent = new Map<number, Rule[]>();

  /** `owner` names the operation in messages. */
  constructor(private readonly owner: string) {}

  /** The components of something that can be a key, each a terminal with no spatial derivative and no side. */
  keysOf(operand: Operand): Terminal[] {
    return toExpression(operand).components.map((node) => {
      const key = node.kind === "variable" ? node.operands[0] : node;
      if (key.kind === "terminal" && key.derivatives.length === 0 && key.side === undefined) return key;
      throw new FormError(
        `${this.owner} expects a field, a part of one or a constant, but got ${toExpression(operand)}.`,
      );
    });
  }

  /** Pairs the components of `target` with those of `operand`. */
  set(target: Operand, operand: Operand): void {
    const [model, given] = [toExpression(target), toExpression(operand)];
    const value = isPlainZero(given) ? zeroLike(model, given) : given;
    if (!isAlike(model, value)) {
      throw new FormError(`${this.owner} expects ${describe(model)} for ${model}, but got ${describe(value)}.`);
    }
    const keys = this.keysOf(model);
    for (const [flat, key] of keys.entries()) {
      if (this.ruleFor(key)?.key.timeDerivative === key.timeDerivative) {
        throw new FormError(`${this.owner} was given ${model} twice.`);
      }
      const rules = [...(this.rulesByComponent.get(key.component) ?? [])];
      rules.push({ key, value: value.components[flat], carried: new Map() });
      this.rulesByComponent.set(
        key.component,
        rules.sort((a, b) => b.key.timeDerivative - a.key.timeDerivative),
      );
    }
    this.pairs.push({ keys, value });
  }

  /** What is paired with a terminal, with the terminal's derivatives and side carried over. */
  get(terminal: Terminal): Scalar | undefined {
    const rule = this.ruleFor(terminal);
    if (rule === undefined) return undefined;
    const occurrence = `${terminal.timeDerivative} ${terminal.derivatives} ${terminal.side}`;
    const value = rule.carried.get(occurrence) ?? carryOver(terminal, rule.value, rule.key.timeDerivative);
    rule.carried.set(occurrence, value);
    return value;
  }

  /** Whether a terminal is the time or a rate, and is replaced by itself. `Dt(g)` is then no longer the rate of g. */
  breaksRates(terminal: Terminal): boolean {
    const key = this.ruleFor(terminal)?.key;
    return key !== undefined && (key.timeDerivative > 0 || key.source.role === "time");
  }

  /** Of the rules for u, Dt(u), Dt(u, 2), ..., the highest that the terminal is a time derivative of. */
  private ruleFor({ source, component, timeDerivative }: Terminal): Rule | undefined {
    const rules = this.rulesByComponent.get(component);
    return rules?.find(({ key }) => isSameSource(key.source, source) && key.timeDerivative <= timeDerivative);
  }
}
