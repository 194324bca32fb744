import { type Kernel, kernel, memoize } from "@weakform/runtime";
import { doubleAt, HEADER, integerAt, integers, TILE } from "./layout.js";
import { packTiles } from "./product.js";

/** Writes one side of a record from a panel's columns. Rows that only fill the last tile get the unknown `spare`. */
export const writeSide: () => Kernel = memoize(() =>
  kernel("writeSide", integers("record", "side", "columns", "stride", "unknowns", "size", "spare"), (k, p) => {
    const pivots = k.let("pivots", k.load("i32", p.record, HEADER.pivots));
    const tiles = k.let("tiles", k.load("i32", p.record, HEADER.tiles));
    k.for("row", 0, pivots.add(tiles.mul(TILE)), (row) => {
      k.store("i32", p.side.add(row.shiftLeft(2)), k.select(row.lt(p.size), integerAt(k, p.unknowns, row), p.spare));
    });
    const target = k.let("target", p.side.add(k.load("i32", p.record, HEADER.triangleOffset)));
    k.for("row", 1, pivots, (row) => {
      const source = k.let("source", doubleAt(p.columns, row));
      k.for("column", 0, row, () => {
        k.store("f64", target, k.load("f64", source));
        k.increment(source, p.stride);
        k.increment(target, 8);
      });
    });
    const firstTile = p.side.add(k.load("i32", p.record, HEADER.tilesOffset));
    k.run(packTiles(), doubleAt(p.columns, pivots), p.stride, pivots, tiles, firstTile);
  }),
);
