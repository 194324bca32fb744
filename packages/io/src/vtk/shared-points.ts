import type { ReferenceCell } from "@weakform/elements";
import type { CellBlock } from "@weakform/mesh";
import type { LatticeIndex } from "./cell-types.js";

/** The most corners that a shared point depends on: those of a quadrilateral face. */
const MOST_CORNERS = 4;

/** The weight of each of a cell's vertices in a lattice point, as a whole number out of degree³. */
function vertexWeights({ type, isSimplex, vertices }: ReferenceCell, index: LatticeIndex, degree: number): number[] {
  const axes = index.map((_, axis) => axis);
  const factors = type === "prism" ? [[0, 1], [2]] : isSimplex ? [axes] : axes.map((axis) => [axis]);
  return vertices.map((vertex) => {
    const weights = factors.map((factor) => {
      const towards = factor.find((axis) => vertex[axis] === 1);
      return towards === undefined ? factor.reduce((rest, axis) => rest - index[axis], degree) : index[towards];
    });
    return weights.reduce((product, weight) => product * weight, degree ** (3 - factors.length));
  });
}

/**
 * Numbers lattice points so that neighbouring cells share theirs. A point is known by the corner nodes around it and
 * their weights, not by the topology, so the two sides of a periodic seam stay apart.
 */
export class SharedPoints {
  count = 0;
  /** Chains of points whose keys have one hash. Points are stored plus one, so that 0 ends a chain. */
  private readonly heads: Int32Array;
  /** By [point]: the next in its chain, and its key of (node, weight) pairs in order of node. */
  private records = new Int32Array(1024);
  private readonly key = new Int32Array(2 * MOST_CORNERS);

  constructor(
    private readonly degree: number,
    expectedCount: number,
  ) {
    this.heads = new Int32Array(2 ** Math.ceil(Math.log2(expectedCount + 1)));
  }

  /** The points of a block's cells, by [cell][node]. */
  number(block: CellBlock, nodes: readonly LatticeIndex[]): Int32Array {
    const stencils = nodes.map((index) =>
      vertexWeights(block.cell, index, this.degree)
        .map((weight, corner) => ({ weight, corner }))
        .filter(({ weight }) => weight > 0),
    );
    const { key } = this;
    const width = block.nodes.length / block.count;
    const points = new Int32Array(block.count * nodes.length);
    for (let cell = 0; cell < block.count; cell++) {
      for (let node = 0; node < nodes.length; node++) {
        const stencil = stencils[node];
        if (stencil.length === block.cell.vertices.length) {
          points[cell * nodes.length + node] = this.count++;
          continue;
        }
        for (let k = 0; k < stencil.length; k++) {
          const corner = block.nodes[cell * width + stencil[k].corner];
          let slot = 2 * k;
          for (; slot > 0 && key[slot - 2] > corner; slot -= 2) {
            key[slot] = key[slot - 2];
            key[slot + 1] = key[slot - 1];
          }
          key[slot] = corner;
          key[slot + 1] = stencil[k].weight;
        }
        for (let k = 2 * stencil.length; k < key.length; k++) key[k] = 0;
        points[cell * nodes.length + node] = this.pointOfKey();
      }
    }
    return points;
  }

  private pointOfKey(): number {
    const { key, heads } = this;
    const width = key.length + 1;
    let hash = 0;
    for (let k = 0; k < key.length; k++) hash = Math.imul(hash ^ (hash >>> 15) ^ key[k], 0x9e3779b1);
    const chain = (hash >>> 1) % heads.length;
    for (let point = heads[chain] - 1; point >= 0; point = this.records[point * width] - 1) {
      let same = 0;
      while (same < key.length && this.records[point * width + 1 + same] === key[same]) same++;
      if (same === key.length) return point;
    }
    if (this.records.length < (this.count + 1) * width) {
      const grown = new Int32Array(2 * (this.count + 1) * width);
      grown.set(this.records);
      this.records = grown;
    }
    this.records[this.count * width] = heads[chain];
    this.records.set(key, this.count * width + 1);
    heads[chain] = ++this.count;
    return this.count - 1;
  }
}
