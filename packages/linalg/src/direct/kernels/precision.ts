import type { KernelBuilder, Value } from "@weakform/runtime";
import type { Integer } from "./layout.js";

/** Two doubles or four floats. */
export type Vector = Value<"f64x2" | "f32x4">;

/** The bytes in one row of a tile, which is two vectors in either precision. */
export const TILE_BYTES = 32;

/** The columns of the block that a matrix product keeps in registers. */
export const TILE_COLUMNS = 4;

/** Room for what a tile spills past the end of a triangle. */
export const SPILL_BYTES = 128;

/**
 * How numbers of one precision are laid out and read. A front's lower triangle is stored column after column, each from
 * its diagonal down. The gap after each column takes what a tile spills over the diagonal or the last row. Every trailing
 * part is laid out like the whole. An unsymmetric front has a second triangle, for the transpose of its upper part.
 */
export class Precision {
  readonly bytes: number;
  /** The logarithm of `bytes` to the base 2. */
  readonly shift: number;
  readonly vector: "f64x2" | "f32x4";
  readonly lanes: number;
  /** The rows of a tile. */
  readonly tile: number;
  readonly gap: number;
  /** The rows of a panel that are updated at once. Its columns end in this many zeros. */
  readonly padding: number;

  /** @param negligible In an equilibrated matrix, a column with nothing larger than this is zero or lost in round-off. */
  constructor(
    readonly scalar: "f32" | "f64",
    readonly negligible: number,
  ) {
    this.shift = scalar === "f64" ? 3 : 2;
    this.bytes = 2 ** this.shift;
    this.vector = scalar === "f64" ? "f64x2" : "f32x4";
    this.lanes = 16 / this.bytes;
    this.tile = 2 * this.lanes;
    this.gap = this.tile - 1;
    this.padding = 4 * this.lanes;
  }

  /** The bytes between a panel's columns. An odd number of cache lines keeps them from competing for the same sets. */
  panelStride(size: number): number {
    return 64 * ((((size + this.padding) * this.bytes + 63) >> 6) | 1);
  }

  /** The bytes of a triangle with `size` columns. */
  triangleBytes(size: number): number {
    return (this.bytes / 2) * size * (size + 1 + 2 * this.gap);
  }

  /** The same in a kernel. */
  bytesOfTriangle(size: Integer): Integer {
    return size.mul(size.add(1 + 2 * this.gap)).shiftLeft(this.shift - 1);
  }

  /** The address of a diagonal entry in a triangle with `size` columns. */
  diagonalAddress(triangle: Integer, size: Integer, column: Integer): Integer {
    const twiceMeanLength = size
      .shiftLeft(1)
      .sub(column)
      .add(1 + 2 * this.gap);
    return triangle.add(column.mul(twiceMeanLength).shiftLeft(this.shift - 1));
  }

  /** The address of an entry in an array. */
  at(array: Integer, index: Integer): Integer {
    return array.add(index.shiftLeft(this.shift));
  }

  /** Reads one number into all lanes. */
  loadSplat(k: KernelBuilder, address: Integer, offset = 0): Vector {
    return k.load(this.scalar === "f64" ? "splat" : "splatFloat", address, offset);
  }

  /** Reads two numbers as doubles. */
  loadPair(k: KernelBuilder, address: Integer, offset = 0): Value<"f64x2"> {
    return k.load(this.scalar === "f64" ? "f64x2" : "f32x2", address, offset);
  }

  /** A double in all lanes. */
  splat(k: KernelBuilder, value: Value<"f64">): Vector {
    if (this.scalar === "f64") return value.splat();
    const floats = k.let("floats", value.splat().toFloats());
    return k.shuffleFloats(floats, floats, [0, 0, 0, 0]);
  }

  /** Adds the number at `source` to that at `target`. */
  addOne(k: KernelBuilder, target: Integer, source: Integer, offset = 0): void {
    if (this.scalar === "f64") k.accumulate(target, k.load("f64", source, offset));
    else k.storeFloat(target, k.load("lowFloat", target).add(k.load("lowFloat", source, offset)), 0);
  }
}

/** The two precisions, by the names under which their kernels are kept. */
export const PRECISIONS = {
  f32: /* @__PURE__ */ new Precision("f32", 1e-6),
  f64: /* @__PURE__ */ new Precision("f64", 1e-100),
};

/** The name of a precision. */
export type Scalar = keyof typeof PRECISIONS;

/** The precision in which the fronts are computed, and that in which the factors are kept. */
export interface Format {
  readonly working: Scalar;
  readonly stored: Scalar;
}

/** Whether a mask is set in any lane. */
export function anyLane(mask: Vector): Integer {
  return (mask as Value<"f64x2">).anyLane();
}
