import { isScalar, Scalar, type YAMLMap, type YAMLSeq } from "yaml";
import type { Path, Source } from "./source.js";
import { commasOf, isTight } from "./tight-commas.js";

// Inside { } and [ ], YAML ends a value at any comma, be it a decimal point or one between a function's arguments.

/** What to say of a comma that stands for a decimal point. */
export const DECIMAL_COMMA = "Write decimals with a point, as in 0.5, not with a comma.";

/** What to say of a form that YAML has cut up. */
export const QUOTE = "Put the whole value in single quotes, as in 'inner(u, v)*x[0]*dx'.";

/** Refuses a mapping's key that is the rest of the value before it. */
export function checkSplitValue(source: Source, { flow, items }: YAMLMap, index: number, path: Path): void {
  const { key } = items[index];
  if (!flow || !isScalar(key) || !key.range || /^\s*:/.test(source.text.slice(key.range[1]))) return;
  if (/^\w+:/.test(String(key.value))) throw source.errorAt(key.range, path, "Put a space after the colon.");
  const previous = items[index - 1];
  if (!isScalar(previous?.value) || !previous.value.range) return;
  const span = [previous.value.range[0], key.range[1]] as const;
  const whole = source.text.slice(...span);
  const place = [...path, String(previous.key)];
  if (whole.includes("(")) throw source.errorAt(span, place, `Inside { }, YAML ends a value at a comma. ${QUOTE}`);
  if (/\d,\d/.test(whole)) throw source.errorAt(span, place, DECIMAL_COMMA);
  throw source.errorAt(
    span,
    place,
    "Inside { }, a comma starts a new key. Write a list as [a, b], and text in quotes.",
  );
}

/** A list's items, with those put together again that were cut between round brackets, as [max(a, b), 1] is. */
export function wholeItems({ text }: Source, { items }: YAMLSeq): unknown[] {
  const whole: unknown[] = [];
  let first: Scalar | undefined;
  let depth = 0;
  for (const item of items) {
    if (!isScalar(item) || item.type !== Scalar.PLAIN || !item.range) {
      whole.push(item);
      [first, depth] = [undefined, 0];
      continue;
    }
    if (first?.range && depth > 0) {
      first.range = [first.range[0], item.range[1], item.range[2]];
      first.value = text.slice(first.range[0], first.range[1]);
    } else {
      whole.push(item);
      [first, depth] = [item, 0];
    }
    const spelling = String(item.source);
    depth += spelling.split("(").length - spelling.split(")").length;
  }
  return whole;
}

/** Refuses a list whose other commas or whose digits suggest that a comma is a decimal point: [0,5, 2] or [1,05]. */
export function checkListCommas(source: Source, list: YAMLSeq, path: Path): void {
  const commas = commasOf(source.text, list);
  const hasSpaced = commas.some((comma) => /\s/.test(source.text[comma + 1]));
  const suspect = commas.find(
    (comma) => isTight(source.text, comma) && (hasSpaced || /^0\d/.test(source.text.slice(comma + 1, comma + 3))),
  );
  if (suspect === undefined) return;
  const reason = `${DECIMAL_COMMA} If these are two items, put a space after the comma.`;
  throw source.errorAt([suspect, suspect + 1], path, reason);
}
