import { type Kernel, kernel } from "@weakform/runtime";
import { memoize } from "@weakform/runtime/internal";
import { FOOTER_BYTES, HEADER, type Integer, integerAt, integers } from "./layout.js";
import { scaleColumn } from "./panel.js";
import { PRECISIONS, type Scalar, TILE_BYTES } from "./precision.js";
import { packTiles } from "./product.js";

/** Writes one side of a record from a panel's columns. Rows that only fill the last tile get the unknown `spare`. */
const writeSide = memoize((working: Scalar, stored: Scalar) =>
  kernel("writeSide", integers("record", "side", "columns", "stride", "unknowns", "size", "spare"), (k, p) => {
    const { tile, bytes } = PRECISIONS[stored];
    const pivots = k.let("pivots", k.load("i32", p.record, HEADER.pivots));
    k.for("row", 0, pivots.add(k.load("i32", p.record, HEADER.tiles).mul(tile)), (row) => {
      k.store("i32", p.side.add(row.shiftLeft(2)), k.select(row.lt(p.size), integerAt(k, p.unknowns, row), p.spare));
    });
    const target = k.let("target", p.side.add(k.load("i32", p.record, HEADER.triangleOffset)));
    k.for("row", 1, pivots, (row) => {
      const source = k.let("source", PRECISIONS[working].at(p.columns, row));
      k.for("column", 0, row, () => {
        k.store(stored, target, k.load(working, source));
        k.increment(source, p.stride);
        k.increment(target, bytes);
      });
    });
    const firstTile = p.side.add(k.load("i32", p.record, HEADER.tilesOffset));
    const rest = PRECISIONS[working].at(p.columns, pivots);
    k.run(packTiles(working, stored), rest, p.stride, pivots, p.size.sub(pivots), firstTile);
  }),
);

const PANEL = integers("record", "multipliers", "products", "tiles", "stride", "pivots", "size");

/**
 * Completes a panel's record, which has its D⁻¹ already. The update of the front needs the rest of (DU)ᵀ and of L in
 * tiles: the former is put in `tiles`, and the address of the latter is returned.
 */
export const writeRecord: (working: Scalar, stored: Scalar) => Kernel = memoize((working: Scalar, stored: Scalar) =>
  kernel("writeRecord", { ...PANEL, ...integers("rows", "columns", "sides", "spare") }, (k, p) => {
    const { record, products, stride, pivots, size, sides } = p;
    const { tile, bytes: numberBytes } = PRECISIONS[stored];
    const roundUp = (bytes: Integer): Integer => bytes.add(15).and(~15);
    const rest = k.let("rest", size.sub(pivots));
    const tileCount = k.let("tileCount", rest.add(tile - 1).div(tile));
    const triangleOffset = k.let("triangleOffset", roundUp(pivots.add(tileCount.mul(tile)).mul(4)));
    const triangleBytes = roundUp(pivots.mul(pivots.sub(1)).mul(numberBytes / 2));
    const tilesOffset = k.let("tilesOffset", triangleOffset.add(triangleBytes));
    const sideBytes = k.let("sideBytes", tilesOffset.add(tileCount.mul(pivots).mul(TILE_BYTES)));
    const side = k.let("side", record.add(pivots.mul(16)).add(HEADER.end));
    const bytes = k.let("bytes", side.sub(record).add(sides.mul(sideBytes)).add(FOOTER_BYTES));
    k.store("i32", record, pivots, HEADER.pivots);
    k.store("i32", record, tileCount, HEADER.tiles);
    k.store("i32", record, triangleOffset, HEADER.triangleOffset);
    k.store("i32", record, tilesOffset, HEADER.tilesOffset);
    k.store("i32", record, sides.sub(1).mul(sideBytes), HEADER.sideBytes);
    k.store("i32", record, bytes, HEADER.bytes);
    k.store("i32", record.add(bytes), bytes, -FOOTER_BYTES);

    const precision = PRECISIONS[working];
    const pack = (buffer: Integer, target: Integer): void =>
      k.run(packTiles(working, working), precision.at(buffer, pivots), stride, pivots, rest, target);
    k.run(writeSide(working, stored), record, side, p.multipliers, stride, p.rows, size, p.spare);
    pack(products, p.tiles);
    k.if(sides.eq(2), () => {
      k.for("pivot", 0, pivots, (pivot) => {
        const row = k.let("row", products.add(pivot.mul(stride.add(precision.bytes))));
        const inverse = k.load("f64", record.add(pivot.mul(16)), HEADER.end);
        k.let("exceeds", k.call("i32", scaleColumn(working), row, row, size.sub(pivot), inverse, Infinity));
      });
      k.run(writeSide(working, stored), record, side.add(sideBytes), products, stride, p.columns, size, p.spare);
    });
    if (working === stored) return side.add(tilesOffset);
    pack(p.multipliers, products);
    return products;
  }),
);
