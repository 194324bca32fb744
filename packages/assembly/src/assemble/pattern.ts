import type { Slot } from "@weakform/compiler";
import type { StoredPattern } from "@weakform/linalg/internal";
import { type Arena, InputError } from "@weakform/runtime";
import { type ArenaArray, cached, evenRanges, Scratch } from "@weakform/runtime/internal";
import type { FunctionSpace } from "../spaces/function-space.js";
import type { Leaf } from "../spaces/numbering.js";
import {
  COUPLING_FIELDS,
  chainPlaces,
  completeGroups,
  joinParts,
  type PositionStorage,
  sweepColumns,
} from "./pattern-kernels.js";

type Integers = ArenaArray<Int32Array>;

/** The nodes that each entity holds in one slot. */
export interface NodeTable {
  readonly slot: Slot;
  readonly nodes: Integers;
}

/** Entities that join each of their test nodes to each of their trial nodes. */
export interface Coupling {
  readonly count: number;
  readonly test: NodeTable;
  readonly trial: NodeTable;
}

/** A pattern and its scatter map: for each coupling, by [entity][test group][trial group], the place within the row. */
export interface ScatterPattern extends StoredPattern {
  readonly positions: readonly { readonly address: number }[];
  readonly storage: PositionStorage;
}

/** By [entity][group], the first row and the first column of each group. */
interface GroupedCoupling {
  readonly count: number;
  readonly rows: Integers;
  readonly columns: Integers;
  readonly height: number;
  readonly width: number;
}

const MOST_ENTRIES = 2 ** 29;
const POSITION_ARRAYS = { u8: Uint8Array, u16: Uint16Array, i32: Int32Array };
const COLUMNS_PER_CALL = 1024;
/** Room that the values do not take after all is lost, which must not cost a matrix its place in the 4 GiB. */
const MOST_ROOM = 2 ** 29;
const ROWS_PER_BATCH = 5;
const PLACES_PER_CALL = 2 ** 16;

/**
 * Finds the pattern and the scatter map in two sweeps over the columns, one to count and one to write, of which each
 * thread takes a part. It works on groups of nodes, which have one row pattern and adjacent columns. A square matrix
 * always has its diagonal.
 * @param uncoupled The leaves of a square matrix of several fields whose copies are not to be joined to each other.
 */
export function scatterPattern(
  arena: Arena,
  test: FunctionSpace,
  trial: FunctionSpace,
  couplings: readonly Coupling[],
  uncoupled: readonly number[],
): ScatterPattern {
  const isBlocked =
    test.leaves.length === 1 && trial.leaves.length === 1 && test.leaves[0].copies === trial.leaves[0].copies;
  const blockSize = isBlocked ? test.leaves[0].copies : 1;
  const [rowCount, columnCount] = [test.dofCount / blockSize, trial.dofCount / blockSize];
  const rowStarts = arena.allocate(Int32Array, rowCount + 1);
  const scratch = new Scratch(arena);
  const spansOf = (space: FunctionSpace): Integers | undefined => {
    const spans = groupSpans(space, blockSize);
    return spans && scratch.copy(Int32Array, spans);
  };
  const heights = spansOf(test);
  const widths = test === trial ? heights : spansOf(trial);
  const ownWidths =
    widths && uncoupled.length > 0 ? scratch.copy(Int32Array, ownSpans(widths.view, trial, uncoupled)) : widths;
  const grouped = groupedCouplings(scratch, couplings, test, trial, blockSize);
  const ranges = evenRanges(columnCount, arena.threads);
  const { heads, links, bases } = chains(scratch, grouped, ranges);
  const cursors = scratch.allocate(Int32Array, 2 * rowCount * ranges.length);
  const table = scratch.reserve(Int32Array, COUPLING_FIELDS.length * grouped.length);
  const batch = Math.min(ROWS_PER_BATCH, ...grouped.map(({ height }) => height));

  const sweep = (
    storage: PositionStorage | "count",
    columns: Integers,
    positions: ScatterPattern["positions"],
  ): void => {
    const described = grouped.flatMap(({ rows, height, width }, index) => {
      const fields = {
        base: bases[index],
        rows: rows.address,
        height,
        width,
        positions: positions[index]?.address ?? 0,
        spans:
          (couplings[index].test.slot.leaf === couplings[index].trial.slot.leaf ? ownWidths : widths)?.address ?? 0,
      };
      return COUPLING_FIELDS.map((name) => fields[name]);
    });
    table.write(described);
    const lastCoupling = { address: table.address + 4 * (table.length - COUPLING_FIELDS.length) };
    const common = {
      heads,
      links,
      lastCoupling,
      ownWidths: ownWidths ?? heads,
      isSquare: Number(test === trial),
      rowStarts,
      columns,
    };
    const parts = ranges.map((range, part) => ({
      ...range,
      ...common,
      cursors: { address: cursors.address + 8 * rowCount * part },
    }));
    sweepColumns(storage, widths !== undefined, batch).runParts(arena, parts, COLUMNS_PER_CALL);
  };

  sweep("count", rowStarts, []);
  const lengths = joinParts().run(arena, rowCount, { cursors, rowCount, parts: ranges.length, rowStarts });
  const longest = lengths.reduce((most, length) => Math.max(most, length), 0);
  const storage = longest <= 2 ** 8 ? "u8" : longest <= 2 ** 16 ? "u16" : "i32";
  if (heights) repeatLengths(rowStarts.view, heights.view);
  const entryCount = checked(accumulate(rowStarts.view), 1);
  leaveRoom(scratch, links, 8 * entryCount * blockSize ** 2);
  const columns = arena.allocate(Int32Array, entryCount);
  const positions = grouped.map(({ count, height, width }) =>
    arena.allocate<Uint8Array | Uint16Array | Int32Array>(POSITION_ARRAYS[storage], checked(count * height * width, 4)),
  );
  sweep(storage, columns, positions);
  for (const [leaf, { offset: low, copies, dofMap }] of heights || widths ? test.leaves.entries() : []) {
    const count = (dofMap.nodeCount * copies) / blockSize;
    const own = { low, high: low + count, stride: uncoupled.includes(leaf) ? copies : 1 };
    const operands = { ...own, heights: heights ?? heads, widths: widths ?? heads, rowStarts, columns };
    completeGroups(heights !== undefined, widths !== undefined).run(arena, count, operands);
  }
  scratch.release();
  return { rowCount: test.dofCount, columnCount: trial.dofCount, blockSize, rowStarts, columns, positions, storage };
}

/** For the first row or column of each group, how many the group has, and 0 for the others. Nothing if all are single. */
function groupSpans({ leaves, dofCount }: FunctionSpace, blockSize: number): Int32Array | undefined {
  const isSingle = leaves.every(
    ({ dofMap, copies }) =>
      copies === blockSize && dofMap.groupSizes.every((sizes) => sizes.every((size) => size === 1)),
  );
  if (isSingle) return undefined;
  const spans = new Int32Array(dofCount / blockSize);
  for (const { dofMap, copies, offset } of leaves) {
    const span = copies / blockSize;
    spans.fill(span, offset);
    for (const [block, sizes] of dofMap.groupSizes.entries()) {
      const nodes = dofMap.cellNodes[block];
      const width = dofMap.elements[block].dofCount;
      for (let group = 0, dof = 0; group < sizes.length; dof += sizes[group++]) {
        for (let at = dof; sizes[group] > 1 && at < nodes.length; at += width)
          spans[offset + nodes[at] * span] = sizes[group] * span;
      }
    }
  }
  for (let first = 0; first < spans.length; first += spans[first]) {
    for (let other = first + 1; other < first + spans[first]; other++) spans[other] = 0;
  }
  return spans;
}

/** The spans of the groups of columns in the rows of their own leaf. */
function ownSpans(spans: Int32Array, { leaves }: FunctionSpace, uncoupled: readonly number[]): Int32Array {
  const own = spans.slice();
  for (const { offset, copies, dofMap } of uncoupled.map((leaf) => leaves[leaf])) {
    for (let first = offset; first < offset + dofMap.nodeCount * copies; first += copies) own[first] /= copies;
  }
  return own;
}

function groupedCouplings(
  scratch: Scratch,
  couplings: readonly Coupling[],
  testSpace: FunctionSpace,
  trialSpace: FunctionSpace,
  blockSize: number,
): GroupedCoupling[] {
  // A field's list serves in every coupling that the field has with another.
  const known = new Map<Integers, Map<Leaf, Integers>>();
  const firsts = (count: number, { slot, nodes }: NodeTable, { leaves }: FunctionSpace): Integers => {
    const { groupSizes, dofCount } = slot;
    const leaf = leaves[slot.leaf];
    const span = slot.copies / blockSize;
    if (groupSizes.length === dofCount && span === 1 && leaf.offset === 0) return nodes;
    return cached(
      cached(known, nodes, () => new Map()),
      leaf,
      () => {
        const result = scratch.reserve(Int32Array, count * groupSizes.length);
        writeFirsts(nodes.view, Int32Array.from(groupSizes), leaf.offset, span, result.view);
        return result;
      },
    );
  };
  return couplings.map(({ count, test, trial }) => ({
    count,
    rows: firsts(count, test, testSpace),
    columns: firsts(count, trial, trialSpace),
    height: test.slot.groupSizes.length,
    width: trial.slot.groupSizes.length,
  }));
}

function writeFirsts(nodes: Int32Array, groupSizes: Int32Array, offset: number, span: number, out: Int32Array): void {
  for (let at = 0, start = 0; start < out.length; start += groupSizes.length) {
    for (let group = 0; group < groupSizes.length; at += groupSizes[group++])
      out[start + group] = offset + nodes[at] * span;
  }
}

/** For each column, the chain of the places where couplings list it, last first. */
function chains(
  scratch: Scratch,
  couplings: readonly GroupedCoupling[],
  ranges: readonly { first: number; end: number }[],
): { heads: Integers; links: Integers; bases: number[] } {
  const bases = [1];
  for (const { count, width } of couplings) bases.push(bases[bases.length - 1] + count * width);
  const links = scratch.reserve(Int32Array, bases[couplings.length]);
  const heads = scratch.allocate(Int32Array, ranges[ranges.length - 1].end);
  for (const [index, { count, width, columns }] of couplings.entries()) {
    const common = { first: 0, end: count * width, columns, heads, links, base: bases[index] };
    const parts = ranges.map(({ first, end }) => ({ ...common, low: first, high: end }));
    chainPlaces().runParts(scratch.arena, parts, PLACES_PER_CALL);
  }
  return { heads, links, bases };
}

/**
 * Lengthens the scratch arrays from `first` on, which must be the arena's last, to so many bytes. The matrix's values then
 * take their place, and reuse memory that has been touched.
 */
function leaveRoom(scratch: Scratch, first: Integers, bytes: number): void {
  const lacking = bytes - (scratch.arena.top - first.address);
  // The values are then cleared once more, which a small saving would not repay.
  if (lacking > 0 && lacking < 0.9 * bytes && bytes < MOST_ROOM) scratch.reserve(Uint8Array, lacking);
}

function repeatLengths(lengths: Int32Array, heights: Int32Array): void {
  for (let row = 0; row < heights.length; row++) if (heights[row] === 0) lengths[row + 1] = lengths[row];
}

/** Turns the lengths in `starts[1..]` into starts, and returns their sum. */
function accumulate(starts: Int32Array): number {
  let total = 0;
  for (let row = 1; row < starts.length; row++) {
    total += starts[row];
    starts[row] = total;
  }
  return total;
}

function checked(count: number, allowance: number): number {
  if (count <= allowance * MOST_ENTRIES) return count;
  throw new InputError(
    "Out of memory: this matrix would not fit in the 4 GiB that one can have. Use a coarser mesh or a lower degree.",
  );
}
