import type { Arena } from "@weakform/runtime";
import { HEADER, sideEntries } from "../kernels/layout.js";
import { type Format, PRECISIONS } from "../kernels/precision.js";
import { BENCH, factoriseSubtree, LABEL_BYTES, SLOT } from "../kernels/subtree.js";
import type { AssemblyTree } from "../symbolic/assembly-tree.js";
import type { FrontStack } from "./front-stack.js";

/** A subtree's records have to fit in a slot. One with very few is not worth a slot. */
const RECORD_BYTES = { most: 0.9 * 2 ** 20, least: 2 ** 15 };
const SLOTS_PER_THREAD = 6;

interface Subtree {
  readonly firstFront: number;
  readonly endFront: number;
  readonly bytes: number;
}

/** What was done of a subtree. */
export interface Harvest {
  /** The first front that is still to do. */
  readonly nextFront: number;
  /** The addresses of the records, in order. */
  readonly records: readonly number[];
}

/**
 * Factorises small subtrees ahead of the postorder, a batch at a time, on threads. Each result waits in a slot until
 * the postorder reaches it, so the factors depend neither on the threads' timing nor on their number.
 */
export class Subtrees {
  private readonly treeAddresses: readonly number[];
  private readonly benches: number;
  private readonly benchBytes: number;
  private readonly slots: readonly number[];
  private queue: Subtree[] = [];
  private taken = 0;
  private sides = 1;
  private bound = Infinity;
  private format: Format = { working: "f64", stored: "f64" };

  constructor(
    private readonly tree: Omit<AssemblyTree, "unknowns">,
    private readonly size: number,
    private readonly arena: Arena,
  ) {
    const lists = [tree.childCounts, tree.pivotCounts, tree.starts];
    this.treeAddresses = lists.map((list) => arena.copy(Int32Array, list).address);
    this.benchBytes = 64 * Math.ceil((BENCH.places + 4 * size) / 64);
    this.benches = arena.allocate(Uint8Array, arena.threads * this.benchBytes).address;
    const count = SLOTS_PER_THREAD * arena.threads;
    const { address } = arena.allocate(Uint8Array, count * SLOT.end);
    this.slots = Array.from({ length: count }, (_, slot) => address + slot * SLOT.end);
  }

  /** Prepares for fronts with `sides` triangles, and pivots that pass the test of `takeDiagonalPivots` with `bound`. */
  reset(sides: number, bound: number, format: Format): void {
    this.queue = chooseSubtrees(this.tree, sides * PRECISIONS[format.stored].bytes);
    this.format = format;
    this.taken = 0;
    this.sides = sides;
    this.bound = bound;
  }

  /** If a subtree starts at this front, puts its contributions on the stack and returns the rest of its results. */
  harvest(front: number, fronts: FrontStack): Harvest | undefined {
    if (this.queue[this.taken]?.firstFront !== front) return undefined;
    if (this.taken % this.slots.length === 0) this.runBatch(fronts);
    const slot = this.slots[this.taken++ % this.slots.length];
    const { starts, pivotCounts } = this.tree;
    const read = (address: number): number => fronts.space.integers[address >>> 2] >>> 0;

    const waiting: [front: number, address: number][] = [];
    for (let top = read(slot + SLOT.top); top > slot + SLOT.stack; ) {
      const child = read(top - LABEL_BYTES);
      const border = starts[child + 1] - starts[child] - pivotCounts[child];
      top -= LABEL_BYTES + this.sides * fronts.space.precision.triangleBytes(border);
      waiting.push([child, top]);
    }
    for (const [child, address] of waiting.reverse()) fronts.adopt(child, address);

    const records: number[] = [];
    const end = read(slot + SLOT.recordsEnd);
    for (let record = slot + SLOT.records; record < end; record += read(record + HEADER.bytes)) records.push(record);
    return { nextFront: read(slot + SLOT.nextFront), records };
  }

  private runBatch(fronts: FrontStack): void {
    const { slots, taken } = this;
    const common = [this.sides, this.size, this.bound, ...this.treeAddresses, ...fronts.addresses];
    const tasks = this.queue
      .slice(taken, taken + slots.length)
      .map((subtree, index) => ({ ...subtree, slot: slots[index] }))
      .sort((first, second) => second.bytes - first.bytes)
      .map(({ slot, firstFront, endFront }) => [[this.benches, slot, firstFront, endFront, ...common]]);
    const { working, stored } = this.format;
    this.arena.run({ kernel: factoriseSubtree(working, stored), tasks, threadStrides: [this.benchBytes] });
  }
}

/** The largest subtrees that fit in a slot, in postorder. */
function chooseSubtrees(tree: Omit<AssemblyTree, "unknowns">, entryBytes: number): Subtree[] {
  const { frontCount, childCounts, pivotCounts, starts } = tree;
  const chosen: Subtree[] = [];
  const waiting: Subtree[] = [];
  for (let front = 0; front < frontCount; front++) {
    const size = starts[front + 1] - starts[front];
    const children = waiting.splice(waiting.length - childCounts[front]);
    const bytes = children.reduce(
      (sum, child) => sum + child.bytes,
      entryBytes * sideEntries(pivotCounts[front], size),
    );
    const subtree = { firstFront: children[0]?.firstFront ?? front, endFront: front + 1, bytes };
    if (size > pivotCounts[front]) waiting.push(subtree);
    if (bytes > RECORD_BYTES.most || bytes < RECORD_BYTES.least) continue;
    while (chosen.length > 0 && chosen[chosen.length - 1].firstFront >= subtree.firstFront) chosen.pop();
    chosen.push(subtree);
  }
  return chosen;
}
