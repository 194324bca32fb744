import { entityOrientation, entityTransformation, type FiniteElement, orientationCount } from "@weakform/elements";
import { DenseLU, type DenseMatrix } from "@weakform/linalg";
import type { CellBlock } from "@weakform/mesh";
import { cornerRanks } from "@weakform/mesh/internal";
import { cached } from "@weakform/runtime/internal";

/** An edge or face of a quadrilateral, hexahedron or prism whose dofs depend on how it lies. */
interface TurningEntity {
  readonly dimension: number;
  readonly index: number;
  readonly dofs: readonly number[];
  /** By orientation: the agreed basis function i is Σⱼ M[i][j] × the cell's own function j. */
  readonly matrices: readonly DenseMatrix[];
}

const known = new WeakMap<FiniteElement, Reorientation>();
const inverses = new WeakMap<DenseMatrix, DenseMatrix>();
const globalVertices = new Int32Array(4);

/** The orientation of one entity of one cell. Sorted simplices have none to speak of. */
export function orientationOf(block: CellBlock, index: number, dimension: number, entity: number): number {
  const { cell } = block;
  if (cell.isSimplex) return 0;
  const ranks = cornerRanks(block);
  const corners = cell.entities[dimension][entity];
  for (let k = 0; k < corners.length; k++) globalVertices[k] = ranks[index * cell.vertices.length + corners[k]];
  return entityOrientation(cell.entityType(dimension, entity), globalVertices);
}

/** What an element needs, on cells that cannot be sorted, for neighbours to agree on the dofs that they share. */
export class Reorientation {
  private readonly entities: TurningEntity[] = [];
  /** Whether renumbering is enough. If not, each cell needs a transform. */
  readonly isPermutation: boolean;

  private constructor(private readonly element: FiniteElement) {
    const { cell, entityDofs } = element;
    for (let dimension = 1; dimension < cell.dimension && !cell.isSimplex; dimension++) {
      for (const [index, dofs] of entityDofs[dimension].entries()) {
        if (dofs.length === 0) continue;
        const length = orientationCount(cell.entityType(dimension, index));
        const matrices = Array.from({ length }, (_, turn) => entityTransformation(element, dimension, index, turn));
        this.entities.push({ dimension, index, dofs, matrices });
      }
    }
    const permutes = ({ values, rowCount: rows }: DenseMatrix): boolean =>
      values.every((value) => value === 0 || value === 1) && values.filter((value) => value === 1).length === rows;
    this.isPermutation = this.entities.every(({ matrices }) => matrices.every(permutes));
  }

  static of(element: FiniteElement): Reorientation {
    return cached(known, element, () => new Reorientation(element));
  }

  /** Whether `permute` may change anything. */
  get mayPermute(): boolean {
    return this.isPermutation && this.entities.some(({ dofs }) => dofs.length > 1);
  }

  /** Reorders each cell's nodes, where that is all that it takes. */
  permute(block: CellBlock, cellNodes: Int32Array): void {
    if (!this.mayPermute) return;
    for (const { dimension, index, dofs, matrices } of this.entities) {
      const targets = matrices.map((matrix) => dofs.map((_, i) => dofs[matrix.row(i).indexOf(1)]));
      for (let cell = 0; cell < block.count; cell++) {
        const target = targets[orientationOf(block, cell, dimension, index)];
        const start = cell * this.element.dofCount;
        const first = cellNodes[start + dofs[0]];
        for (let i = 0; i < dofs.length; i++) cellNodes[start + target[i]] = first + i;
      }
    }
  }

  /** Where a cell's transform can be non-zero. */
  pattern(): Uint8Array {
    const size = this.element.dofCount;
    const pattern = new Uint8Array(size * size).map((_, flat) => (flat % (size + 1) === 0 ? 1 : 0));
    for (const { dofs, matrices } of this.entities) {
      for (const [flat] of matrices[0].values.entries()) {
        const position = dofs[Math.floor(flat / dofs.length)] * size + dofs[flat % dofs.length];
        if (matrices.some(({ values }) => values[flat] !== 0)) pattern[position] = 1;
      }
    }
    return pattern;
  }

  /** Writes a cell's transform, or with `isInverse` its inverse. */
  matrix(block: CellBlock, cell: number, out: Float64Array, isInverse = false): void {
    const size = this.element.dofCount;
    out.fill(0);
    for (let dof = 0; dof < size; dof++) out[dof * (size + 1)] = 1;
    for (const { dimension, index, dofs, matrices } of this.entities) {
      const matrix = matrices[orientationOf(block, cell, dimension, index)];
      const { values } = isInverse ? cached(inverses, matrix, () => new DenseLU(matrix).inverse()) : matrix;
      for (let i = 0; i < dofs.length; i++) {
        for (let j = 0; j < dofs.length; j++) out[dofs[i] * size + dofs[j]] = values[i * dofs.length + j];
      }
    }
  }
}
