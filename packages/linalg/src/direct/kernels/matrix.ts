import { type Kernel, kernel, type Value } from "@weakform/runtime";
import { memoize, range } from "@weakform/runtime/internal";
import { doubleAt, type Integer, integerAt, integers } from "./layout.js";

/**
 * A matrix by square blocks, each of which couples two nodes. A node lists itself first, and then its neighbours that are
 * eliminated later. `inRows` has the blocks in the node's rows, and `inColumns` the transposes of those in its columns.
 */
export const MATRIX = /* @__PURE__ */ integers("rowStarts", "columns", "inRows", "inColumns", "blockSize");

/** The factors on a matrix's rows and columns. */
export const SCALES = /* @__PURE__ */ integers("rowScales", "columnScales");

const NODES = /* @__PURE__ */ integers("firstNode", "endNode");

/** The sums for the rows of larger blocks do not fit in the registers. */
const LARGEST_WHOLE_BLOCK = 3;

/** Adds A x and |A| |x| to the pairs in `sums`, given x and |x| in the pairs of `operands`. */
export const multiply: (size: number) => Kernel = memoize((size: number) =>
  kernel("multiply", { ...NODES, ...MATRIX, ...integers("operands", "sums") }, (k, p) => {
    const rows = range(size <= LARGEST_WHOLE_BLOCK ? size : 1);
    const allButSecondSign = k.let("mask", k.pair(k.constant("f64", 0), k.constant("f64", -0)).not());
    const addRows = (node: Integer, firstRow: Integer): void => {
      const own = k.let("own", node.mul(size).add(firstRow).shiftLeft(4));
      const operands = rows.map((row) => k.let("operand", k.load("f64x2", p.operands.add(own), 16 * row)));
      const sums = rows.map((row) => k.let("sum", k.load("f64x2", p.sums.add(own), 16 * row)));
      const addBlock = (block: Integer, isDiagonal: boolean): void => {
        const other = k.let("other", integerAt(k, p.columns, block).mul(16 * size));
        const offset = k.let(
          "offset",
          block
            .mul(size)
            .add(firstRow)
            .mul(8 * size),
        );
        for (const column of range(size)) {
          const entry = (values: Integer, row: number): Value<"f64x2"> =>
            k.load("splat", values.add(offset), 8 * (row * size + column)).and(allButSecondSign);
          const operand = k.let("operand", k.load("f64x2", p.operands.add(other), 16 * column));
          for (const row of rows) k.set(sums[row], k.multiplyAdd(entry(p.inRows, row), operand, sums[row]));
          if (isDiagonal) continue;
          let sum = k.load("f64x2", p.sums.add(other), 16 * column);
          for (const row of rows) sum = k.multiplyAdd(entry(p.inColumns, row), operands[row], sum);
          k.store("f64x2", p.sums.add(other), sum, 16 * column);
        }
      };
      const start = k.let("start", integerAt(k, p.rowStarts, node));
      addBlock(start, true);
      k.for("block", start.add(1), integerAt(k, p.rowStarts, node, 1), (block) => addBlock(block, false));
      for (const row of rows) k.store("f64x2", p.sums.add(own), sums[row], 16 * row);
    };
    k.for("node", p.firstNode, p.endNode, (node) => {
      if (rows.length === size) addRows(node, k.constant("i32", 0));
      else k.for("row", 0, size, (row) => addRows(node, row));
    });
  }),
);

/** Raises the two doubles at `results` to the largest entry of B = R A C and of B − Bᵀ, for diagonal R and C. */
export const survey: () => Kernel = memoize(() =>
  kernel("survey", { ...NODES, ...MATRIX, ...SCALES, results: "i32" }, (k, p) => {
    const { blockSize } = p;
    const pairAt = (first: Integer, second: Integer, index: Integer): Value<"f64x2"> =>
      k.gather(doubleAt(first, index), doubleAt(second, index));
    const [largest, asymmetry] = [0, 8].map((offset) => k.let("largest", k.load("splat", p.results, offset)));
    k.for("node", p.firstNode, p.endNode, (node) => {
      k.for("row", 0, blockSize, (row) => {
        const ownScales = k.let("ownScales", pairAt(p.rowScales, p.columnScales, node.mul(blockSize).add(row)));
        k.for("block", integerAt(k, p.rowStarts, node), integerAt(k, p.rowStarts, node, 1), (block) => {
          const firstOther = k.let("firstOther", integerAt(k, p.columns, block).mul(blockSize));
          const firstEntry = k.let("firstEntry", block.mul(blockSize).add(row).mul(blockSize));
          k.for("column", 0, blockSize, (column) => {
            const halfScaled = pairAt(p.inRows, p.inColumns, firstEntry.add(column)).mul(ownScales);
            const pair = k.let("pair", halfScaled.mul(pairAt(p.columnScales, p.rowScales, firstOther.add(column))));
            const sizes = k.let("sizes", pair.abs());
            const difference = k.let("difference", pair.sub(k.shuffle(pair, pair, 1, 0)).abs());
            // Put this way round, the test lets a NaN through.
            k.if(sizes.le(largest).and(difference.le(asymmetry)).not().anyLane(), () => {
              k.set(largest, largest.max(sizes));
              k.set(asymmetry, asymmetry.max(difference));
            });
          });
        });
      });
    });
    k.store("f64x2", p.results, k.pair(largest.lane(0).max(largest.lane(1)), asymmetry.lane(0)));
  }),
);
