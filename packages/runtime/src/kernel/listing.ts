import { INSTRUCTIONS } from "./instructions.js";
import { type Place, type Routine, reachable, type Statement, type Term } from "./syntax.js";

/** A routine and those that it calls, as text for people. */
export function listing(entry: Routine): string {
  return reachable(entry).routines.map(routineText).join("\n\n");
}

function routineText({ name, locals, parameterCount, body, result }: Routine): string {
  const parameters = locals.slice(0, parameterCount).map((local) => `${local.name}: ${local.type}`);
  const lines = [...body.flatMap(statementLines), ...(result ? [`return ${termText(result)}`] : [])];
  return [`kernel ${name}(${parameters.join(", ")})${result ? `: ${result.type}` : ""}`, ...indent(lines)].join("\n");
}

function indent(lines: readonly string[]): string[] {
  return lines.map((line) => `  ${line}`);
}

function nested(heading: string, body: readonly Statement[]): string[] {
  return [heading, ...indent(body.flatMap(statementLines))];
}

function statementLines(statement: Statement): string[] {
  switch (statement.kind) {
    case "set":
      return [`${statement.local.name} = ${termText(statement.value)}`];
    case "store":
      return [
        `${statement.storage}${statement.lane ?? ""}${placeText(statement.place)} = ${termText(statement.value)}`,
      ];
    case "while":
      return nested(`while ${termText(statement.condition)}`, statement.body);
    case "for": {
      const range = `${termText(statement.from)} until ${termText(statement.to)}`;
      const step = statement.step === 1 ? "" : ` by ${statement.step}`;
      return nested(`for ${statement.counter.name} from ${range}${step}`, statement.body);
    }
    case "if": {
      const otherwise = statement.otherwise.length > 0 ? nested("else", statement.otherwise) : [];
      return [...nested(`if ${termText(statement.condition)}`, statement.body), ...otherwise];
    }
    case "call":
      return [`${statement.callee.name}(${statement.operands.map(termText).join(", ")})`];
    case "comment":
      return [`# ${statement.text}`];
  }
}

function placeText({ base, offset }: Place): string {
  return `[${termText(base)}${offset === 0 ? "" : ` + ${offset}`}]`;
}

function termText(term: Term): string {
  switch (term.kind) {
    case "constant":
      return String(term.value);
    case "local":
      return term.local.name;
    case "load":
      return `${term.storage}${placeText(term.place)}`;
    case "gather":
      return term.type === "f64x2"
        ? `pair(${term.places.map((place) => `f64${placeText(place)}`).join(", ")})`
        : `floats(${term.places.map((place) => `f32${placeText(place)}`).join(", ")})`;
    case "call":
      return `${term.callee.name}(${term.operands.map(termText).join(", ")})`;
    case "operation": {
      const { sign } = INSTRUCTIONS[term.operation];
      if (sign) return term.operands.map(bracketed).join(` ${sign} `);
      return `${term.operation}(${[...term.operands.map(termText), ...(term.lanes ?? [])].join(", ")})`;
    }
  }
}

function bracketed(term: Term): string {
  return term.kind === "operation" && INSTRUCTIONS[term.operation].sign ? `(${termText(term)})` : termText(term);
}
