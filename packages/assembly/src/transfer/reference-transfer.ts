import type { FiniteElement } from "@weakform/elements";
import { type Csr, DenseLU, DenseMatrix } from "@weakform/linalg";
import type { CellBlock } from "@weakform/mesh";
import { DualBasis } from "../interpolation/dual-basis.js";
import type { DofMap } from "../spaces/numbering.js";
import { Reorientation } from "../spaces/reorientation.js";
import { blockIndexOf } from "./basis.js";
import { type Nesting, placed } from "./nesting.js";
import { ownersOf } from "./owners.js";
import { NEGLIGIBLE, RowBuilder } from "./rows.js";

/** Whether interpolation between two elements is the same on every cell that is placed alike. */
export function needsNoGeometry(from: DofMap, to: DofMap): boolean {
  const { pullback } = to.elements[0];
  const isSurface = to.mesh.dimension < to.mesh.geometricDimension;
  if (pullback === "contravariant" && isSurface && from.mesh !== to.mesh) return false;
  return [...from.elements, ...to.elements].every((element) => element.pullback === pullback && !element.transform);
}

/** The functions to interpolate, by [point][basis function][component]: an element's basis, or a derivative of it. */
type Tabulator = (element: FiniteElement, points: Float64Array) => Float64Array;

const tabulateBasis: Tabulator = (element, points) => element.tabulate(points);

/** Interpolation from node to node, by one small matrix for each placement. Without a nesting the meshes are the same. */
export function referenceTransfer(
  from: DofMap,
  to: DofMap,
  nesting: Nesting | undefined,
  tabulate: Tabulator = tabulateBasis,
): Csr {
  const owners = ownersOf(to);
  const rows = new RowBuilder(to.nodeCount, from.nodeCount);
  const known: DenseMatrix[][] = to.elements.map(() => []);
  const isTurned = [...from.transformPatterns, ...to.transformPatterns].some(Boolean);
  let local = new DenseMatrix(0, 0);
  let nodes = from.cellNodes[0];
  let first = 0;
  for (let node = 0; node < to.nodeCount; node++) {
    const cell = owners.cells[node];
    if (node === 0 || cell !== owners.cells[node - 1]) {
      const holder = nesting ? nesting.cells[cell] : cell;
      const placement = nesting ? nesting.placements[cell] : 0;
      const block = blockIndexOf(to.mesh, cell);
      const holderBlock = blockIndexOf(from.mesh, holder);
      const source = from.elements[holderBlock];
      const target = to.elements[block];
      const key = placement * from.elements.length + holderBlock;
      known[block][key] ??= localMatrix(source, target, nesting?.referenceVertices[placement], tabulate);
      local = known[block][key];
      if (isTurned) {
        const sourceTurn = turnOf(source, from.mesh.blocks[holderBlock], holder, false);
        local = turned(local, turnOf(target, to.mesh.blocks[block], cell, true), sourceTurn);
      }
      nodes = from.cellNodes[holderBlock];
      first = (holder - from.mesh.blocks[holderBlock].offset) * source.dofCount;
    }
    const { values, columnCount: width } = local;
    const start = owners.dofs[node] * width;
    for (let dof = 0; dof < width; dof++) {
      if (values[start + dof] !== 0) rows.add(nodes[first + dof], values[start + dof]);
    }
    rows.endRow();
  }
  return rows.finish();
}

/** The target's functionals of the source's basis, where the target's cell has these vertices in the source's. */
export function localMatrix(
  source: FiniteElement,
  target: FiniteElement,
  vertices: Float64Array | undefined,
  tabulate: Tabulator = tabulateBasis,
): DenseMatrix {
  const { points, summands } = DualBasis.of(target);
  const table = tabulate(source, vertices ? placed(target.cell.type, vertices, points) : points);
  const [{ dofCount }, { valueSize }] = [source, target];
  const pullback = vertices ? pullbackMatrix(target, vertices) : DenseMatrix.identity(valueSize).values;
  const local = new DenseMatrix(target.dofCount, dofCount);
  let largest = 0;
  for (const [row, terms] of summands.entries()) {
    for (const { point, axis, weight } of terms) {
      for (let flat = 0; flat < dofCount * valueSize; flat++) {
        const term =
          weight * pullback[axis * valueSize + (flat % valueSize)] * table[point * dofCount * valueSize + flat];
        local.values[row * dofCount + Math.floor(flat / valueSize)] += term;
        largest = Math.max(largest, Math.abs(term));
      }
    }
  }
  local.values.set(local.values.map((value) => (Math.abs(value) > 10 * NEGLIGIBLE * largest ? value : 0)));
  return local;
}

/** Takes reference values from the holder to the cell inside it, whose placement is affine. */
function pullbackMatrix({ cell, pullback, valueSize }: FiniteElement, vertices: Float64Array): Float64Array {
  if (pullback === "identity") return DenseMatrix.identity(valueSize).values;
  const { dimension } = cell;
  const jacobian = new DenseMatrix(dimension, dimension);
  const transpose = new Float64Array(dimension ** 2);
  for (let direction = 0; direction < dimension; direction++) {
    const derivative = Array.from({ length: dimension }, (_, axis) => (axis === direction ? 1 : 0));
    const tangent = placed(cell.type, vertices, new Float64Array(dimension), derivative);
    transpose.set(tangent, direction * dimension);
    for (const [axis, value] of tangent.entries()) jacobian.values[axis * dimension + direction] = value;
  }
  if (pullback === "covariant") return transpose;
  const factors = new DenseLU(jacobian);
  return factors.inverse().values.map((value) => value * factors.determinant);
}

function turnOf(element: FiniteElement, block: CellBlock, cell: number, isInverse: boolean): Float64Array {
  const reorientation = Reorientation.of(element);
  const turn = DenseMatrix.identity(element.dofCount).values;
  if (!reorientation.isPermutation) reorientation.matrix(block, cell - block.offset, turn, isInverse);
  return turn;
}

/** Tᵀ L Sᵀ: the local matrix L between the bases on which neighbours agree. */
function turned(
  { rowCount: rows, columnCount: columns, values }: DenseMatrix,
  target: Float64Array,
  source: Float64Array,
): DenseMatrix {
  const half = new Float64Array(values.length);
  for (let flat = 0; flat < target.length; flat++) {
    if (target[flat] === 0) continue;
    const [own, agreed] = [Math.floor(flat / rows), flat % rows];
    for (let j = 0; j < columns; j++) half[agreed * columns + j] += target[flat] * values[own * columns + j];
  }
  const result = new DenseMatrix(rows, columns);
  for (let flat = 0; flat < source.length; flat++) {
    if (source[flat] === 0) continue;
    const [agreed, own] = [Math.floor(flat / columns), flat % columns];
    for (let i = 0; i < rows; i++) result.values[i * columns + agreed] += source[flat] * half[i * columns + own];
  }
  return result;
}
