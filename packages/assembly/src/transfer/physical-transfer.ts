import { spatialCoordinate } from "@weakform/forms";
import type { Csr } from "@weakform/linalg";
import type { LocateOptions, PointLocations } from "@weakform/mesh";
import { locateFromCells } from "@weakform/mesh/internal";
import { cached } from "@weakform/runtime/internal";
import { PhysicalCell } from "../geometry/physical-cell.js";
import { DualBasis, type Summand } from "../interpolation/dual-basis.js";
import { inversePiola } from "../interpolation/interpolator.js";
import type { DofMap } from "../spaces/numbering.js";
import { Reorientation } from "../spaces/reorientation.js";
import { axesOf, basisAt, blockIndexOf, samplerAt } from "./basis.js";
import { type Nesting, placed } from "./nesting.js";
import { type Owners, ownersOf } from "./owners.js";
import { NEGLIGIBLE, RowBuilder } from "./rows.js";

const NODES_AT_ONCE = 16_384;

/**
 * Interpolation from node to node between any elements on any meshes: the target's functionals, applied to the source's
 * basis wherever their points fall. `mixing` gives, by [target axis][source axis], how the components correspond.
 */
export function physicalTransfer(
  from: DofMap,
  to: DofMap,
  mixing: Float64Array,
  nesting: Nesting | undefined,
  options: LocateOptions,
): Csr {
  const owners = ownersOf(to);
  const rows = new RowBuilder(to.nodeCount, from.nodeCount);
  for (let first = 0; first < to.nodeCount; first += NODES_AT_ONCE) {
    const functionals = new Functionals(to, owners, first, Math.min(to.nodeCount, first + NODES_AT_ONCE));
    const locations = functionals.locateIn(from, nesting, options);
    const { derivatives } = DualBasis.of(to.elements[0]);
    const { width, axes, values } = basisAt(from, locations, derivatives);
    for (const summands of functionals.physical()) {
      let largest = 0;
      for (const { point, derivative, axis, weight } of summands) {
        const block = blockIndexOf(from.mesh, locations.cells[point]);
        const { dofCount } = from.elements[block];
        const firstNode = (locations.cells[point] - from.mesh.blocks[block].offset) * dofCount;
        for (let dof = 0; dof < dofCount; dof++) {
          const start = ((point * width + dof) * derivatives.length + derivative) * axes;
          let term = 0;
          for (let k = 0; k < axes; k++) term += weight * mixing[axis * axes + k] * values[start + k];
          largest = Math.max(largest, Math.abs(term));
          if (term !== 0) rows.add(from.cellNodes[block][firstNode + dof], term);
        }
      }
      rows.prune(NEGLIGIBLE * largest);
      rows.endRow();
    }
  }
  return rows.finish();
}

/** The functionals of some consecutive nodes, as sums over one list of points in the mesh. */
class Functionals {
  private readonly summands: Summand[][] = [];
  /** For each point, its cell and its number among the element's points. */
  private readonly cells: number[] = [];
  private readonly points: number[] = [];
  private readonly own: PointLocations;

  constructor(
    private readonly dofMap: DofMap,
    owners: Owners,
    first: number,
    end: number,
  ) {
    for (let node = first; node < end; ) {
      const cell = owners.cells[node];
      const summandsOf = this.inCell(cell);
      const numbers = new Map<number, number>();
      const numberOf = (point: number): number =>
        cached(numbers, point, () => {
          this.cells.push(cell);
          return this.points.push(point) - 1;
        });
      for (; node < end && owners.cells[node] === cell; node++) {
        this.summands.push(summandsOf(owners.dofs[node]).map((term) => ({ ...term, point: numberOf(term.point) })));
      }
    }
    this.own = this.located(undefined);
  }

  /** Where the points lie in the mesh of the source. */
  locateIn({ mesh }: DofMap, nesting: Nesting | undefined, options: LocateOptions): PointLocations {
    const own = this.dofMap.mesh;
    if (mesh === own) return this.own;
    if (nesting) return this.located(nesting);
    const positions = new Float64Array(this.cells.length * own.geometricDimension);
    samplerAt(own, spatialCoordinate(own).components, this.own)(positions, 0, own.geometricDimension);
    return locateFromCells(mesh, positions, own, this.cells, options);
  }

  /** Each node's summands, on the physical components of a function. */
  physical(): Summand[][] {
    const { mesh, elements } = this.dofMap;
    const piola = inversePiola(elements[0], mesh);
    if (piola.length === 0) return this.summands;
    const entries = new Float64Array(this.cells.length * piola.length);
    samplerAt(mesh, piola, this.own)(entries, 0, piola.length);
    const length = axesOf(this.dofMap);
    const spread = (term: Summand): Summand[] => {
      const start = term.point * piola.length + term.axis * length;
      return Array.from({ length }, (_, axis) => ({ ...term, axis, weight: term.weight * entries[start + axis] }));
    };
    return this.summands.map((terms) => terms.flatMap(spread));
  }

  private inCell(cell: number): (dof: number) => readonly Summand[] {
    const { mesh, elements } = this.dofMap;
    const index = blockIndexOf(mesh, cell);
    const [block, element] = [mesh.blocks[index], elements[index]];
    const dual = DualBasis.of(element);
    const functionals = element.physicalFunctionals?.(new PhysicalCell(mesh, block).load(cell - block.offset));
    if (functionals) return (dof) => dual.summandsOf(functionals[dof], dof);
    const reorientation = Reorientation.of(element);
    if (reorientation.isPermutation) return (dof) => dual.summands[dof];
    const turn = new Float64Array(element.dofCount ** 2);
    reorientation.matrix(block, cell - block.offset, turn, true);
    return (dof) =>
      dual.summands.flatMap((terms, own) => {
        const factor = turn[own * element.dofCount + dof];
        return factor === 0 ? [] : terms.map((term) => ({ ...term, weight: factor * term.weight }));
      });
  }

  private located(nesting: Nesting | undefined): PointLocations {
    const { mesh, elements } = this.dofMap;
    const { dimension } = mesh;
    const known: Float64Array[][] = elements.map(() => []);
    const referenceCoordinates = new Float64Array(this.cells.length * dimension);
    for (const [number, cell] of this.cells.entries()) {
      const block = blockIndexOf(mesh, cell);
      let { points } = DualBasis.of(elements[block]);
      if (nesting) {
        const placement = nesting.placements[cell];
        known[block][placement] ??= placed(elements[block].cell.type, nesting.referenceVertices[placement], points);
        points = known[block][placement];
      }
      for (let axis = 0; axis < dimension; axis++) {
        referenceCoordinates[number * dimension + axis] = points[this.points[number] * dimension + axis];
      }
    }
    const cells = Int32Array.from(this.cells, (cell) => (nesting ? nesting.cells[cell] : cell));
    return { cells, referenceCoordinates, distances: new Float64Array(cells.length) };
  }
}
