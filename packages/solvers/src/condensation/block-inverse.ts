import type { FunctionSpace } from "@weakform/assembly";
import { inPowersOfTwo, type Scaling, scalingByRow } from "@weakform/iterative/internal";
import type { Csr, SparseMatrix } from "@weakform/linalg";
import { fieldStartsOf, range } from "../spaces/parts.js";
import { coupledGroups, type Lists } from "./groups.js";
import { invert } from "./invert.js";

/** The most unknowns in a block that is inverted as a dense matrix. */
const LARGEST_BLOCK = 400;
/** Within one component, an entry this small beside the diagonal is the round-off of an orthogonal basis. */
const NEGLIGIBLE = 1e-14;

/** The inverse of a matrix that falls apart into small blocks, as the mass matrix of discontinuous elements does. */
export class BlockInverse {
  private readonly entries: Float64Array;
  /** By unknown, its place among the blocks' members, or -1 if it is frozen. */
  private readonly places: Int32Array;
  private readonly block: Float64Array;
  private readonly pivots: Int32Array;

  private constructor(
    private readonly blocks: Lists,
    sizes: Int32Array,
    private readonly components: Int32Array,
    private readonly scaling: Scaling,
  ) {
    const largest = sizes.reduce((most, size) => Math.max(most, size), 0);
    this.entries = new Float64Array(sizes.reduce((count, size) => count + size ** 2, 0));
    this.places = new Int32Array(components.length).fill(-1);
    for (let k = 0; k < blocks.items.length; k++) this.places[blocks.items[k]] = k;
    this.block = new Float64Array(largest ** 2);
    this.pivots = new Int32Array(largest);
  }

  /** The inverse of a matrix on a space, without the frozen unknowns, unless a block is large or nearly singular. */
  static of(matrix: SparseMatrix, space: FunctionSpace, frozen?: Uint8Array): BlockInverse | undefined {
    const csr = matrix.toCsr();
    const components = componentsOf(space);
    const counts = entryTest(matrix, csr, components);
    const rows = range(0, csr.rowCount).filter((row) => !frozen?.[row]);
    const { members } = coupledGroups(csr, rows, (row, entry) => !frozen?.[csr.columns[entry]] && counts(row, entry));
    const sizes = members.starts.subarray(1).map((end, group) => end - members.starts[group]);
    if (sizes.some((size) => size > LARGEST_BLOCK)) return undefined;
    // Powers of two add no round-off, so the inverse does not depend on which matrix the scales came from.
    const scaling = inPowersOfTwo(scalingByRow(matrix, fieldStartsOf(space)));
    const inverse = new BlockInverse(members, sizes, components, scaling);
    return inverse.update(matrix) ? inverse : undefined;
  }

  /** Takes in new values, and says whether they still fall into the same regular blocks. */
  update(matrix: SparseMatrix): boolean {
    const { block, entries, places } = this;
    const { starts, items } = this.blocks;
    const { rows: rowScales, columns: columnScales } = this.scaling;
    const csr = matrix.toCsr();
    const { rowStarts, columns, values } = csr;
    const counts = entryTest(matrix, csr, this.components);
    for (let group = 0, filled = 0; group + 1 < starts.length; group++) {
      const first = starts[group];
      const size = starts[group + 1] - first;
      for (let i = 0; i < size; i++) {
        const row = items[first + i];
        for (let j = 0; j < size; j++) block[i * size + j] = 0;
        for (let entry = rowStarts[row]; entry < rowStarts[row + 1]; entry++) {
          const column = columns[entry];
          const j = places[column] - first;
          if (j >= 0 && j < size) block[i * size + j] = values[entry] / (rowScales[row] * columnScales[column]);
          else if (places[column] >= 0 && counts(row, entry)) return false;
        }
      }
      if (!invert(block, size, this.pivots)) return false;
      for (let i = 0; i < size; i++) {
        for (let j = 0; j < size; j++) {
          entries[filled++] = block[i * size + j] / (columnScales[items[first + i]] * rowScales[items[first + j]]);
        }
      }
    }
    return true;
  }

  solve(rightSide: Float64Array): Float64Array {
    const { entries } = this;
    const { starts, items } = this.blocks;
    const solution = new Float64Array(rightSide.length);
    for (let block = 0, entry = 0; block + 1 < starts.length; block++) {
      const first = starts[block];
      const end = starts[block + 1];
      for (let i = first; i < end; i++) {
        let sum = 0;
        for (let j = first; j < end; j++) sum += entries[entry++] * rightSide[items[j]];
        solution[items[i]] = sum;
      }
    }
    return solution;
  }
}

/** For each unknown, a number that it shares with those of the same field and component. */
function componentsOf({ leaves, dofCount }: FunctionSpace): Int32Array {
  const components = new Int32Array(dofCount);
  for (const { offset, copies, dofMap } of leaves) {
    for (let k = 0; k < dofMap.nodeCount * copies; k++) components[offset + k] = offset + (k % copies);
  }
  return components;
}

/** Tells the entries that count from round-off. Components may differ in their units, so none between two is small. */
function entryTest(
  matrix: SparseMatrix,
  { columns, values }: Csr,
  components: Int32Array,
): (row: number, entry: number) => boolean {
  const diagonal = matrix.diagonal();
  return (row, entry) => {
    const column = columns[entry];
    const isWithin = components[row] === components[column];
    const noise = isWithin ? NEGLIGIBLE * Math.sqrt(Math.abs(diagonal[row] * diagonal[column])) : 0;
    return Math.abs(values[entry]) > noise;
  };
}
