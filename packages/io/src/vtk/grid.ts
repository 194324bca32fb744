import { evaluateInCells } from "@weakform/assembly";
import { lattice } from "@weakform/elements";
import { type Expression, jacobianDeterminant } from "@weakform/forms";
import type { Mesh } from "@weakform/mesh";
import { InputError } from "@weakform/runtime";
import { type LatticeIndex, vtkCell } from "./cell-types.js";
import { SharedPoints } from "./shared-points.js";

/** Cells of one VTK type, with their points by [cell][node]. */
export interface CellGroup {
  readonly code: number;
  readonly width: number;
  readonly points: Int32Array;
}

/** The most nodes, counted cell by cell, in one file. */
const MOST_NODES = 2 ** 27;

/** The values of an expression at the centroid of each cell, by [cell][component]. */
export function atCentroids(value: Expression, mesh: Mesh, time?: number): Float64Array {
  const values = new Float64Array(mesh.cellCount * value.components.length);
  mesh.blocks.forEach(({ cell, offset }, block) => {
    values.set(evaluateInCells(value, block, lattice(cell.type, 0), { time }), offset * value.components.length);
  });
  return values;
}

/** Per cell, a negative number if it must be mirrored. */
export function orientations(mesh: Mesh): ArrayLike<number> {
  if (mesh.dimension === mesh.geometricDimension) return atCentroids(jacobianDeterminant(mesh), mesh);
  try {
    return mesh.cellOrientations();
  } catch (error) {
    // A Möbius strip or a branching surface has no orientation to keep.
    if (error instanceof InputError) return new Int8Array(mesh.cellCount);
    throw error;
  }
}

/** A mesh as VTK cells of one degree, whose points are either shared or each cell's own. */
export class Grid {
  readonly pointCount: number;
  /** Per block, the nodes of its cell, and the points by [cell][node] in the cell's stored orientation. */
  private readonly blocks: { code: number; nodes: LatticeIndex[]; points: Int32Array }[];
  private readonly signs: ArrayLike<number>;

  constructor(
    readonly mesh: Mesh,
    readonly degree: number,
    sharesPoints: boolean,
  ) {
    const cells = mesh.blocks.map(({ cell }) => vtkCell(cell.type, degree));
    const nodeCount = cells.reduce((sum, { nodes }, block) => sum + nodes.length * mesh.blocks[block].count, 0);
    if (nodeCount > MOST_NODES) {
      throw new InputError(
        `At degree ${degree} the cells have ${nodeCount} nodes, and a file holds ${MOST_NODES}. Give a lower "degree".`,
      );
    }
    const shared = new SharedPoints(degree, sharesPoints ? mesh.vertexCount * degree ** mesh.dimension : 0);
    let ownCount = 0;
    this.blocks = cells.map(({ code, nodes }, index) => {
      const block = mesh.blocks[index];
      const points = sharesPoints
        ? shared.number(block, nodes)
        : new Int32Array(block.count * nodes.length).map(() => ownCount++);
      return { code, nodes, points };
    });
    this.pointCount = shared.count + ownCount;
    this.signs = orientations(mesh);
  }

  /** The values of an expression by [point][component]. */
  sample(value: Expression, time?: number): Float64Array {
    const size = value.components.length;
    const values = new Float64Array(this.pointCount * size);
    this.blocks.forEach(({ nodes, points }, block) => {
      const referencePoints = Float64Array.from(nodes.flat(), (index) => index / this.degree);
      const inCells = evaluateInCells(value, block, referencePoints, { time });
      for (let node = 0; node < points.length; node++) {
        for (let k = 0; k < size; k++) values[points[node] * size + k] = inCells[node * size + k];
      }
    });
    return values;
  }

  /** The mesh's cells in its own order, positively oriented. */
  cells(): CellGroup[] {
    return this.blocks.map(({ code, nodes, points }, block) => {
      const { offset, count } = this.mesh.blocks[block];
      const mirrored = nodes.map(([i, j, ...rest]) => (j === undefined ? [this.degree - i] : [j, i, ...rest]));
      const mirror = this.positions(block, mirrored);
      const width = nodes.length;
      const oriented = points.slice();
      for (let cell = 0; cell < count; cell++) {
        if (this.signs[offset + cell] >= 0) continue;
        for (let node = 0; node < width; node++) oriented[cell * width + node] = points[cell * width + mirror[node]];
      }
      return { code, width, points: oriented };
    });
  }

  /** Flagged entities below the cells' dimension as cells, with the entities in the order in which they come. */
  entities(dimension: number, isWanted: Uint8Array): { groups: CellGroup[]; order: number[] } {
    const isPending = isWanted.slice();
    const groups: CellGroup[] = [];
    const order: number[] = [];
    this.mesh.blocks.forEach(({ cell, count }, block) => {
      const entities = this.mesh.cellEntities(block, dimension);
      const { nodes: cellNodes, points: cellPoints } = this.blocks[block];
      const localCount = cell.entities[dimension].length;
      for (let local = 0; local < localCount; local++) {
        const { code, nodes } = vtkCell(cell.entityType(dimension, local), this.degree);
        const { origin, axes } = cell.entityMap(dimension, local);
        const inCell = nodes.map((index) =>
          origin.map((start, k) => axes.reduce((sum, axis, a) => sum + index[a] * axis[k], start * this.degree)),
        );
        const positions = this.positions(block, inCell);
        const points: number[] = [];
        for (let holder = 0; holder < count; holder++) {
          const entity = entities[holder * localCount + local];
          if (isPending[entity] === 0) continue;
          isPending[entity] = 0;
          order.push(entity);
          for (const position of positions) points.push(cellPoints[holder * cellNodes.length + position]);
        }
        groups.push({ code, width: nodes.length, points: Int32Array.from(points) });
      }
    });
    return { groups, order };
  }

  /** Where some lattice points stand among the nodes of a block's cell. */
  private positions(block: number, indices: readonly LatticeIndex[]): number[] {
    const positions = new Map(this.blocks[block].nodes.map((index, position) => [index.join(), position]));
    return indices.map((index) => positions.get(index.join()) ?? -1);
  }
}
