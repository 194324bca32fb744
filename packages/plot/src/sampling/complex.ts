import type { Expression } from "@weakform/forms";

/** What can be sampled: an expression, or one number for each cell. */
export type Quantity = Expression | Float64Array;

/** Small simplices over sample points in a mesh. No point belongs to two cells, so jumps are kept. */
export interface Complex {
  /** The number of corners of each simplex. */
  readonly corners: number;
  /** By [simplex][corner]. */
  readonly simplices: Int32Array;
  /** Per point, one bit for each side that it lies on, of the cell or face that it samples. */
  readonly sides: Uint8Array;
  /** By [point][component]. */
  sample(quantity: Quantity): Float64Array;
}

/** A level set, whose points lie on edges of the simplices that were cut. */
export interface Cut {
  readonly simplices: Int32Array;
  /** By [point][end], the edge that it lies on. */
  readonly edges: readonly number[];
  /** Carries values by [point][component] over from the points that were cut. */
  carry(values: Float64Array): Float64Array;
}

/** Where a function that is linear on triangles, or on tetrahedra, passes a level: as segments, or as triangles. */
export function levelSet(
  { corners, simplices }: Pick<Complex, "corners" | "simplices">,
  heights: Float64Array,
  level = 0,
): Cut {
  const edges: number[] = [];
  const pieces: number[] = [];
  const below = new Int32Array(corners);
  const above = new Int32Array(corners);
  for (let start = 0; start < simplices.length; start += corners) {
    let belowCount = 0;
    let aboveCount = 0;
    for (let corner = 0; corner < corners; corner++) {
      const point = simplices[start + corner];
      if (heights[point] > level) above[aboveCount++] = point;
      else if (heights[point] <= level) below[belowCount++] = point;
    }
    if (belowCount === 0 || aboveCount === 0 || belowCount + aboveCount < corners) continue;
    const first = edges.length / 2;
    for (let low = 0; low < belowCount; low++) {
      for (let high = 0; high < aboveCount; high++) edges.push(below[low], above[high]);
    }
    for (let corner = 0; corner < corners - 1; corner++) pieces.push(first + corner);
    if (belowCount * aboveCount === 4) pieces.push(first + 1, first + 3, first + 2);
  }
  function carry(values: Float64Array): Float64Array {
    const size = values.length / Math.max(1, heights.length);
    const carried = new Float64Array((edges.length / 2) * size);
    for (let point = 0; point < edges.length / 2; point++) {
      const low = edges[2 * point];
      const high = edges[2 * point + 1];
      const share = (level - heights[low]) / (heights[high] - heights[low]);
      for (let k = 0; k < size; k++) {
        carried[point * size + k] = values[low * size + k] + share * (values[high * size + k] - values[low * size + k]);
      }
    }
    return carried;
  }
  return { simplices: Int32Array.from(pieces), edges, carry };
}

/** The part of a complex on which some heights are zero, which has one dimension less. */
export function section(complex: Complex, heights: Float64Array): Complex {
  const { simplices, edges, carry } = levelSet(complex, heights);
  const sides = new Uint8Array(edges.length / 2).map((_, point) => {
    const [low, high] = [edges[2 * point], edges[2 * point + 1]];
    return heights[low] === 0 ? complex.sides[low] : complex.sides[low] & complex.sides[high];
  });
  return { corners: complex.corners - 1, simplices, sides, sample: (quantity) => carry(complex.sample(quantity)) };
}

/** Vectors of up to three components as vectors of three. */
export function inSpace(vectors: Float64Array, size: number): Float64Array {
  if (size === 3) return vectors;
  const padded = new Float64Array((3 * vectors.length) / size);
  for (let point = 0; point * size < vectors.length; point++) {
    for (let axis = 0; axis < size; axis++) padded[3 * point + axis] = vectors[point * size + axis];
  }
  return padded;
}
