import { isNode, type YAMLSeq } from "yaml";

/** The offsets of the commas between a list's items. */
export function commasOf(text: string, { items }: YAMLSeq): number[] {
  return items.slice(0, -1).flatMap((item) => (isNode(item) && item.range ? text.indexOf(",", item.range[1]) : []));
}

/** Whether a comma has a whole number hard against it on each side, as a decimal point would. */
export function isTight(text: string, comma: number): boolean {
  const [before, after] = [text.slice(Math.max(0, comma - 40), comma), text.slice(comma + 1, comma + 40)];
  return /(?<![\p{L}\d_.]|\d[eEdD][-+−])\d+$/u.test(before) && /^\d+(?![\d.])/.test(after);
}

/** A sentence for an error about a list, if a decimal comma may have made it longer than was meant. */
export function commaHint(text: string, list: YAMLSeq): string {
  const hasTight = list.flow && commasOf(text, list).some((comma) => isTight(text, comma));
  return hasTight ? " A comma always separates items: write decimals with a point." : "";
}
