import type { FunctionSpace } from "@weakform/assembly";
import type { FiniteElement } from "@weakform/elements";
import type { Form, Measure } from "@weakform/forms";
import { scalar, substitute } from "@weakform/forms/internal";
import type { RegionSelector } from "@weakform/mesh";
import { range } from "@weakform/runtime/internal";

/** Terms that couple two fields, which go by their places among the space's leaves. */
export interface Coupling {
  readonly test: number;
  readonly trial: number;
  readonly measure: Measure;
}

/** What the matrix of a form would take. */
export interface MatrixSize {
  readonly entries: number;
  /** With the tables of its assembler, which share its memory. */
  readonly bytes: number;
}

/**
 * Estimates a matrix from the counts of cells and vertices.
 * @param forms The forms with these couplings. Without them the estimate is quicker and may be too high, since it takes
 * every term to lie on all cells and to join all components.
 * @param isLean Whether components that do not meet get no entries, as in a steady solve.
 */
export function matrixSizeOf(
  couplings: readonly Coupling[],
  space: FunctionSpace,
  forms?: readonly Form[],
  isLean = true,
): MatrixSize {
  const { leaves, mesh } = space;
  const size = { entries: 0, bytes: 0 };
  for (const [test, rows] of leaves.entries()) {
    for (const [trial, columns] of leaves.entries()) {
      const measures = couplings
        .filter((own) => own.test === test && own.trial === trial)
        .map(({ measure }) => measure);
      const regions = measures.filter(({ type }) => type === "cell").map(({ region }) => region);
      if (regions.length === 0) continue;
      const isEverywhere = !forms || regions.includes(undefined);
      const share = isEverywhere ? 1 : mesh.select(regions as RegionSelector[], mesh.dimension).length / mesh.cellCount;
      const isAcrossFacets = measures.some(({ type, region }) => type === "interiorFacet" && region === undefined);
      const isByComponent = forms && isLean && test === trial && leaves.length > 1 && !joinsCopies(forms, space, test);
      const area = rows.copies * (isByComponent ? 1 : columns.copies);
      for (const [block, { count }] of mesh.blocks.entries()) {
        const [first, second] = [rows, columns].map(({ dofMap }) => dofMap.elements[block]);
        const cells = share * count;
        const nodePairs = cells * pairsPerCell(first, second, mesh.vertexCount / mesh.cellCount, isAcrossFacets);
        const scatterMap = rows.dofMap.groupSizes[block].length * columns.dofMap.groupSizes[block].length;
        size.entries += area * nodePairs;
        // The copies of a single field share their column numbers.
        size.bytes += nodePairs * (8 * area + 4 * (leaves.length > 1 ? area : 1));
        size.bytes += cells * (scatterMap + 4 * first.dofCount);
      }
    }
  }
  return size;
}

/** Whether some term joins a leaf's first copy to another. If none does, a mixed matrix has no room for such entries. */
function joinsCopies(forms: readonly Form[], { components }: FunctionSpace, leaf: number): boolean {
  const integrands = forms.flatMap(({ integrals }) => integrals.map(({ integrand }) => integrand));
  const joining = substitute(integrands, (terminal) => {
    const { source, component } = terminal;
    if (source.role !== "argument") return terminal;
    const own = components[component];
    return own.leaf === leaf && (own.copy === 0) === (source.number === 0) ? terminal : scalar.zero;
  });
  return joining.some((integrand) => !scalar.is(integrand, 0));
}

/** The pairs of nodes that share a cell. Each pair is counted on the smallest entity whose closure holds both. */
function pairsPerCell(first: FiniteElement, second: FiniteElement, vertices: number, isAcrossFacets: boolean): number {
  const { dimension, entities } = first.cell;
  const facets = (entities[dimension - 1]?.length ?? 0) / 2;
  // Euler's formula gives the edges.
  const counts = [[1], [vertices, 1], [vertices, facets, 1], [vertices, vertices + facets - 1, facets, 1]][dimension];
  const partsOf = (whole: number, part: number): number =>
    entities[part].filter((corners) => corners.every((corner) => entities[whole][0].includes(corner))).length;
  const inClosure = ({ entityDofs }: FiniteElement, whole: number): number =>
    range(whole + 1).reduce((sum, part) => sum + partsOf(whole, part) * entityDofs[part][0].length, 0);
  const own: number[] = [];
  for (const whole of range(dimension + 1)) {
    const onParts = own.reduce((sum, pairs, part) => sum + partsOf(whole, part) * pairs, 0);
    own.push(inClosure(first, whole) * inClosure(second, whole) - onParts);
  }
  const offFacet = (element: FiniteElement): number => element.dofCount - inClosure(element, dimension - 1);
  const across = isAcrossFacets ? 2 * facets * offFacet(first) * offFacet(second) : 0;
  return own.reduce((sum, pairs, whole) => sum + counts[whole] * pairs, across);
}
