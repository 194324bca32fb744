/** A 64-bit hash that tells arrays apart without keeping a copy. */
export function fingerprint(array: Uint8Array | Float64Array): string {
  const words = array instanceof Uint8Array ? array : new Int32Array(array.buffer, array.byteOffset, 2 * array.length);
  let first = 1;
  let second = 2;
  for (let k = 0; k < words.length; k++) {
    first = Math.imul(first ^ words[k], 0x9e3779b1);
    first ^= first >>> 15;
    second = Math.imul((second + words[k]) | 0, 0x85ebca6b);
    second ^= second >>> 13;
  }
  return `${first} ${second}`;
}
