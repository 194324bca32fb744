/** The nodes that a kernel adds to, `width` for each entity. Lists with one `leaf` number the same nodes. */
export interface Footprint {
  readonly leaf: number;
  readonly nodeCount: number;
  readonly nodes: Int32Array;
  readonly width: number;
}

const COLOURS = 31;

/**
 * Sorts stretches of entities into rounds in which no two add to the same node. The rounds fix the order of all
 * sums, so the result does not depend on which thread takes which stretch.
 */
export function inRounds<Stretch extends { first: number; end: number }>(
  stretches: readonly Stretch[],
  footprints: readonly Footprint[],
): Stretch[][] {
  const coloursAt = new Map(footprints.map(({ leaf, nodeCount }) => [leaf, new Int32Array(nodeCount)]));
  const rounds: Stretch[][] = [];
  const alone: Stretch[][] = [];
  for (const stretch of stretches) {
    const touch = (added: number): number =>
      footprints.reduce(
        (taken, { leaf, nodes, width }) =>
          taken |
          mark(coloursAt.get(leaf) as Int32Array, nodes.subarray(stretch.first * width, stretch.end * width), added),
        0,
      );
    const taken = touch(0);
    const colour = 31 - Math.clz32(~taken & (taken + 1));
    if (colour < 0 || colour >= COLOURS) {
      alone.push([stretch]);
      continue;
    }
    touch(1 << colour);
    rounds[colour] = [...(rounds[colour] ?? []), stretch];
  }
  return [...rounds, ...alone];
}

/** Adds colours to some nodes, and returns all the colours that they have. */
function mark(colours: Int32Array, nodes: Int32Array, added: number): number {
  let all = 0;
  for (let k = 0; k < nodes.length; k++) {
    colours[nodes[k]] |= added;
    all |= colours[nodes[k]];
  }
  return all;
}
