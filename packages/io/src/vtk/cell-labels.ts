import type { ElementSet } from "../listing/element-set.js";
import type { Labels } from "../listing/mesh-input.js";
import { checkTagNames, chooseTags, isNumbering, type TagCandidate } from "../listing/tags.js";

/** How the name of an array starts that says which cells are in a region. Field data of the same name holds its tag. */
export const MASK_PREFIX = "region:";

/** The cell arrays that give regions: those that were asked for, or our own masks, or the usual tags. */
export function regionArrays<T extends TagCandidate>(arrays: readonly T[], wanted?: readonly string[]): T[] {
  checkTagNames(wanted, arrays);
  const masks = arrays.filter(({ name }) => name.startsWith(MASK_PREFIX));
  return masks.length > 0 && !wanted ? masks : chooseTags(arrays, wanted);
}

/** Cell arrays as labels, given the tags of those that are masks. */
export function cellLabels(
  elements: ElementSet,
  arrays: readonly { name: string; values: ArrayLike<number>; tag?: number }[],
  wanted: readonly string[] | undefined,
): Labels[] {
  const stem = (name: string): string => name.replace(/ \((vertices|edges|faces|cells)\)$/, "");
  const counts = new Map<string, number>();
  for (const { name } of arrays) counts.set(stem(name), (counts.get(stem(name)) ?? 0) + 1);
  const telling = arrays.filter(({ name, values }) => !isNumbering(name, values, wanted));
  return telling.map(({ name, values, tag }) => {
    if (!name.startsWith(MASK_PREFIX)) return { name, elements, values };
    const isShared = counts.get(stem(name)) !== 1;
    return { name, elements, values, region: { name: (isShared ? stem(name) : name).slice(MASK_PREFIX.length), tag } };
  });
}
