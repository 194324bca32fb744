/** The same as `range`, as a typed array. */
export function identity(count: number): Int32Array {
  const numbers = new Int32Array(count);
  for (let index = 0; index < count; index++) numbers[index] = index;
  return numbers;
}

/** The positions of the flags that are set, ascending. */
export function flaggedIndices(flags: Uint8Array): Int32Array {
  let count = 0;
  for (let index = 0; index < flags.length; index++) if (flags[index] !== 0) count++;
  const indices = new Int32Array(count);
  count = 0;
  for (let index = 0; index < flags.length; index++) if (flags[index] !== 0) indices[count++] = index;
  return indices;
}

/** +1 if an even number of swaps sorts `values`, and -1 otherwise. */
export function parity(values: ArrayLike<number>, count = values.length): number {
  let sign = 1;
  for (let later = 1; later < count; later++) {
    for (let earlier = 0; earlier < later; earlier++) if (values[earlier] > values[later]) sign = -sign;
  }
  return sign;
}

/** A function that computes its value at the first call, and then lets go of what it needed for that. */
export function lazy<T>(compute: () => T): () => T {
  let pending: (() => T) | undefined = compute;
  let value: T;
  return () => {
    if (pending) value = pending();
    pending = undefined;
    return value;
  };
}

/** The numbers below `count` in a random order. */
export function shuffled(count: number, random: () => number): Int32Array {
  const order = identity(count);
  for (let last = count - 1; last > 0; last--) {
    const other = Math.floor(random() * (last + 1));
    const held = order[last];
    order[last] = order[other];
    order[other] = held;
  }
  return order;
}
