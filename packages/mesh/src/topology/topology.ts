import { withinMemory } from "@weakform/runtime/internal";
import { identity } from "../arrays.js";
import { type Connectivity, type EntityTable, numberEntities } from "./entities.js";

/** How cells, and the entities between them and the vertices, meet. Each dimension is built at its first use. */
export class Topology {
  readonly dimension: number;
  readonly cellCount: number;
  private readonly tables: (EntityTable | undefined)[] = [];
  private readonly cellNumbers: (Int32Array | undefined)[] = [];
  private readonly vertexLists: (Int32Array | undefined)[] = [];

  constructor(
    readonly blocks: readonly Connectivity[],
    readonly vertexCount: number,
    private readonly simplicesAscend = true,
  ) {
    this.dimension = blocks[0].cell.dimension;
    this.cellCount = blocks.reduce((sum, block) => sum + block.count, 0);
  }

  /** The entities of a dimension strictly between the vertices' and the cells'. */
  table(dimension: number): EntityTable {
    this.tables[dimension] ??= withinMemory(`the edges and faces of ${this.cellCount} cells`, () =>
      numberEntities(this.blocks, this.vertexCount, dimension, this.simplicesAscend),
    );
    return this.tables[dimension];
  }

  /** How many entities a dimension has. */
  count(dimension: number): number {
    if (dimension === this.dimension) return this.cellCount;
    return dimension === 0 ? this.vertexCount : this.table(dimension).count;
  }

  /** By [cell][local entity], the entities of a block's cells. */
  cellEntities(block: number, dimension: number): Int32Array {
    if (dimension === this.dimension) {
      const offset = this.blocks.slice(0, block).reduce((sum, { count }) => sum + count, 0);
      this.cellNumbers[block] ??= identity(offset + this.blocks[block].count).slice(offset);
      return this.cellNumbers[block];
    }
    return dimension === 0 ? this.blocks[block].vertices : this.table(dimension).ofCells[block];
  }

  /** By [entity][vertex], padded with -1 to the width of the widest entity. */
  entityVertices(dimension: number): Int32Array {
    this.vertexLists[dimension] ??= this.listVertices(dimension);
    return this.vertexLists[dimension];
  }

  private listVertices(dimension: number): Int32Array {
    if (dimension === this.dimension) return this.listCellVertices();
    if (dimension === 0) return identity(this.vertexCount);
    const { count, width, firstOfVertex, tails } = this.table(dimension);
    const list = new Int32Array(count * width);
    for (let vertex = 0; vertex < this.vertexCount; vertex++) {
      for (let entity = firstOfVertex[vertex]; entity < firstOfVertex[vertex + 1]; entity++) {
        list[entity * width] = vertex;
        for (let k = 1; k < width; k++) list[entity * width + k] = tails[entity * (width - 1) + k - 1];
      }
    }
    return list;
  }

  private listCellVertices(): Int32Array {
    if (this.blocks.length === 1) return this.blocks[0].vertices;
    const width = Math.max(...this.blocks.map(({ cell }) => cell.vertices.length));
    const list = new Int32Array(this.cellCount * width).fill(-1);
    let row = 0;
    for (const { cell, count, vertices } of this.blocks) {
      const corners = cell.vertices.length;
      for (let index = 0; index < count; index++, row++) {
        for (let k = 0; k < corners; k++) list[row * width + k] = vertices[index * corners + k];
      }
    }
    return list;
  }
}
