/** The integers from 0 up to, but without, `count`. */
export function range(count: number): number[] {
  return Array.from({ length: count }, (_, index) => index);
}

/** Flags that are set at `indices`. */
export function flagsAt(indices: ArrayLike<number>, length: number): Uint8Array {
  const flags = new Uint8Array(length);
  for (let k = 0; k < indices.length; k++) flags[indices[k]] = 1;
  return flags;
}

/** Every order of the items, starting with the given one. */
export function permutations(items: readonly number[]): number[][] {
  if (items.length === 0) return [[]];
  return items.flatMap((item) => permutations(items.filter((other) => other !== item)).map((rest) => [item, ...rest]));
}

/** The number of components of a shape. */
export function sizeOf(shape: readonly number[]): number {
  return shape.reduce((size, extent) => size * extent, 1);
}

/** The root of an item in a forest of disjoint sets, where each root is its own parent. It shortens the path on the way. */
export function rootOf(parents: Int32Array, item: number): number {
  let root = item;
  while (parents[root] !== root) {
    parents[root] = parents[parents[root]];
    root = parents[root];
  }
  return root;
}

/** Some rows of a table, one after another. They go into `out` if that is given. */
export function rowsOf(
  table: Int32Array,
  width: number,
  rows: Int32Array,
  out: Int32Array = new Int32Array(rows.length * width),
): Int32Array {
  for (let row = 0; row < rows.length; row++) {
    const from = rows[row] * width;
    const to = row * width;
    for (let column = 0; column < width; column++) out[to + column] = table[from + column];
  }
  return out;
}
