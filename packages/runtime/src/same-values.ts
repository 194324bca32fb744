/** Whether two arrays of one length hold the same numbers. For doubles alone: a second kind of array slows the loop. */
export function haveSameValues(first: Float64Array, second: Float64Array): boolean {
  for (let k = 0; k < first.length; k++) if (first[k] !== second[k]) return false;
  return true;
}
