import { checkWhole } from "./checks.js";

/** A reproducible stream of numbers in [0, 1): a Weyl sequence passed through an integer hash. */
export function randomStream(seed: number): () => number {
  checkWhole("A seed", seed, Number.MIN_SAFE_INTEGER, Number.MAX_SAFE_INTEGER);
  let state = Math.imul(seed | 0, 0x2545f491) ^ Math.floor(seed / 2 ** 32);
  return () => {
    state = (state + 0x9e3779b9) | 0;
    let bits = Math.imul(state ^ (state >>> 16), 0x85ebca6b);
    bits = Math.imul(bits ^ (bits >>> 13), 0xc2b2ae35);
    return ((bits ^ (bits >>> 16)) >>> 0) / 2 ** 32;
  };
}
