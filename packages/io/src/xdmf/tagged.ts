import type { ElementSet } from "../listing/element-set.js";
import type { Labels } from "../listing/mesh-input.js";
import { checkTagNames, chooseTags, isNumbering, type TagCandidate } from "../listing/tags.js";

/** An array on some elements, which is read only if it is chosen. */
export interface TaggedElements extends TagCandidate {
  readonly elements: ElementSet;
  read(): Promise<Float64Array> | Float64Array;
}

/** Chooses among the arrays of each dimension, and reads those. */
export async function chosenLabels(arrays: readonly TaggedElements[], wanted?: readonly string[]): Promise<Labels[]> {
  checkTagNames(wanted, arrays);
  const labels: Labels[] = [];
  for (let dimension = 0; dimension <= 3; dimension++) {
    const rivals = arrays.filter(({ elements }) => elements.dimension === dimension);
    for (const { name, elements, read } of chooseTags(rivals, wanted)) {
      const values = await read();
      if (!isNumbering(name, values, wanted)) labels.push({ name, elements, values });
    }
  }
  return labels;
}
