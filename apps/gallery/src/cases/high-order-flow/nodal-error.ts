import type { Field } from "weakform";

/** The greatest length of the error at a node, relative to the greatest length of the exact vector. */
export function nodalError(computed: Field, exact: Field): number {
  const [size] = exact.space.shape;
  const longest = (values: Float64Array): number => {
    let length = 0;
    for (let k = 0; k < values.length; k += size)
      length = Math.max(length, Math.hypot(...values.subarray(k, k + size)));
    return length;
  };
  return longest(computed.values.map((value, k) => value - exact.values[k])) / longest(exact.values);
}
