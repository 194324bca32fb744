import { isMap, isScalar, isSeq, type Pair, type Scalar, visit, type YAMLError } from "yaml";
import type { Path, Source, Span } from "./source.js";

const MOST_ALIASES = 100;
const QUOTE = "Put the whole value in single quotes, as in 'inner(u, v)*x[0]*dx'.";

/** What to say of a comma that stands for a decimal point. */
export const DECIMAL_COMMA = "Write decimals with a point, as in 0.5, not with a comma.";

/** The plain data that a file holds. */
export function dataOf(source: Source): unknown {
  const { document } = source;
  const [fault] = [...document.errors, ...document.warnings];
  checkKeys(source, document.contents, [], fault?.pos[0] ?? Number.POSITIVE_INFINITY);
  if (fault) throw source.errorAt(fault.pos, pathTo(document.contents, fault.pos[0]), explain(fault, source.text));
  visit(document, { Scalar: (_, node) => endComments(source, node) });
  try {
    const data = document.toJS({ maxAliasCount: MOST_ALIASES });
    // This refuses an alias that stands inside its own anchor.
    JSON.stringify(data);
    return data;
  } catch (error) {
    const { message } = error as Error;
    const reason = /^Excessive|circular/.test(message)
      ? `Its aliases expand too far: the limit is ${MOST_ALIASES} uses. Name what repeats under "let".`
      : `${message}. A value that starts with * needs quotes.`;
    throw source.errorAt([0, 0], [], reason);
  }
}

function explain({ code, message, pos: [start] }: YAMLError, text: string): string {
  if (code === "DUPLICATE_KEY") return "This key is given twice. Keep one.";
  if (code === "TAB_AS_INDENT") return "YAML is indented with spaces, not tabs.";
  if (code === "MULTIPLE_DOCS") return "A problem file holds one YAML document. Remove this line and what follows it.";
  if (code === "TAG_RESOLVE_FAILED") return "A problem file is plain data, and takes no tags.";
  if (code === "RESOURCE_EXHAUSTION") return "The values are nested too deeply.";
  const line = text.slice(text.lastIndexOf("\n", start) + 1).split("\n", 1)[0];
  if (line.startsWith("```")) return "This line is a Markdown fence. Remove it, and the one at the end.";
  if (/[\w)]\[|\][-+*/ ]+\w/.test(line) && /[{[]/.test(line)) {
    return `YAML takes square brackets for a list, inside { } and [ ] and at the start of a value. ${QUOTE}`;
  }
  return `This is not valid YAML: ${message}. Check the indentation, and put a form in single quotes.`;
}

/** Checks the keys up to an offset. A split value explains any fault that YAML finds after it. */
function checkKeys(source: Source, node: unknown, path: Path, before: number): void {
  if (isSeq(node)) for (const [index, item] of node.items.entries()) checkKeys(source, item, [...path, index], before);
  if (!isMap(node)) return;
  for (const [index, { key, value }] of node.items.entries()) {
    if (!isScalar(key) || !key.range || key.range[0] > before) continue;
    if (node.flow && !/^\s*:/.test(source.text.slice(key.range[1]))) {
      checkSplit(source, path, node.items[index - 1], key.range);
    }
    if (key.value === "__proto__") throw source.errorAt(key.range, path, "This name is reserved. Choose another.");
    checkKeys(source, value, [...path, String(key.value)], before);
  }
}

/** Inside braces a comma ends a value, and YAML takes what follows for a key without a colon. */
function checkSplit(source: Source, path: Path, previous: Pair | undefined, [start, end]: Span): void {
  if (/^\w+:/.test(source.text.slice(start, end)))
    throw source.errorAt([start, end], path, "Put a space after the colon.");
  if (!isScalar(previous?.value) || !previous.value.range) return;
  const span = [previous.value.range[0], end] as const;
  const whole = source.text.slice(...span);
  const place = [...path, String(previous.key)];
  if (whole.includes("(")) throw source.errorAt(span, place, `Inside { }, YAML ends a value at a comma. ${QUOTE}`);
  if (/\d,\d/.test(whole)) throw source.errorAt(span, place, DECIMAL_COMMA);
}

/** YAML joins the lines of a folded or quoted form, so that a comment in it would swallow the terms below. */
function endComments(source: Source, node: Scalar): void {
  if (typeof node.value !== "string" || !node.value.includes("#") || !node.range) return;
  const lines = source.text.slice(node.range[0], node.range[1]).trimEnd().split("\n");
  const isBlock = node.type === "BLOCK_FOLDED" || node.type === "BLOCK_LITERAL";
  let [done, rest] = ["", node.value];
  for (const line of lines.slice(Number(isBlock), -1).filter((text) => text.includes("#"))) {
    const comment = line.slice(line.indexOf("#")).trimEnd();
    if (!rest.includes(comment)) {
      const path = pathTo(source.document.contents, node.range[0]);
      throw source.errorAt(node.range, path, "Write a form with comments as a block that starts with |.");
    }
    const end = rest.indexOf(comment) + comment.length;
    [done, rest] = [`${done}${rest.slice(0, end)}\n`, rest.slice(end)];
  }
  node.value = done + rest;
}

/** The path of the last key that starts no later than an offset. */
function pathTo(node: unknown, offset: number): Path {
  const startsBefore = (item: unknown): boolean => ((item as { range?: number[] })?.range?.[0] ?? Infinity) <= offset;
  if (isSeq(node)) {
    const index = node.items.findLastIndex(startsBefore);
    return index < 0 ? [] : [index, ...pathTo(node.items[index], offset)];
  }
  const pair = isMap(node) ? node.items.findLast(({ key }) => isScalar(key) && startsBefore(key)) : undefined;
  return pair ? [String(pair.key).slice(0, 40), ...pathTo(pair.value, offset)] : [];
}
