/** The nodes that a kernel adds to, `width` for each entity. Lists with one `leaf` number the same nodes. */
export interface Footprint {
  readonly leaf: number;
  readonly nodeCount: number;
  readonly nodes: Int32Array;
  readonly width: number;
}

/** What the stretches so far have added to, in one leaf. */
interface Ledger {
  /** For each node, a bit for each round that may add to it. */
  readonly colours: Int32Array;
  /** No stretch has touched the nodes from this one on. */
  frontier: number;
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
  const ledgers = new Map(
    footprints.map(({ leaf, nodeCount }) => [leaf, { colours: new Int32Array(nodeCount), frontier: 0 }]),
  );
  const rounds: Stretch[][] = [];
  const alone: Stretch[][] = [];
  for (const stretch of stretches) {
    const visits = footprints.map(({ leaf, nodes, width }) => {
      const ledger = ledgers.get(leaf) as Ledger;
      return { ledger, ...splitAt(ledger.frontier, nodes.subarray(stretch.first * width, stretch.end * width)) };
    });
    const taken = visits.reduce((all, { ledger, old }) => all | mark(ledger.colours, old, 0), 0);
    const colour = 31 - Math.clz32(~taken & (taken + 1));
    if (colour < 0 || colour >= COLOURS) {
      alone.push([stretch]);
      continue;
    }
    for (const { ledger, old, end } of visits) {
      mark(ledger.colours, old, 1 << colour);
      // Nodes are mostly numbered in the order of the cells, so little is lost by claiming all up to the last new one.
      ledger.colours.fill(1 << colour, ledger.frontier, end);
      ledger.frontier = Math.max(ledger.frontier, end);
    }
    rounds[colour] = [...(rounds[colour] ?? []), stretch];
  }
  return [...rounds, ...alone];
}

/** The nodes below a frontier, and the end of all. */
function splitAt(frontier: number, nodes: Int32Array): { old: number[]; end: number } {
  const old: number[] = [];
  let last = -1;
  for (let k = 0; k < nodes.length; k++) {
    if (nodes[k] < frontier) old.push(nodes[k]);
    else last = Math.max(last, nodes[k]);
  }
  return { old, end: last + 1 };
}

/** Adds colours to some nodes, and returns all the colours that they have. */
function mark(colours: Int32Array, nodes: readonly number[], added: number): number {
  let all = 0;
  for (let k = 0; k < nodes.length; k++) {
    colours[nodes[k]] |= added;
    all |= colours[nodes[k]];
  }
  return all;
}
