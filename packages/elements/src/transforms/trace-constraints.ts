import { DenseMatrix } from "@weakform/linalg";
import { InputError } from "@weakform/runtime";
import { checkOptions, range } from "@weakform/runtime/internal";
import { facetFrame, referenceFacetFrame } from "../cells/frames.js";
import { mapPoints } from "../cells/reference-cell.js";
import { largest } from "../element/dual-matrix.js";
import type { CellGeometry, FiniteElement, Functional } from "../element/finite-element.js";
import { checkGeometry } from "./geometry.js";
import { slopeDofs } from "./slope-dofs.js";
import { highestOrder, turnDerivatives } from "./turn.js";

/** The combination Σ weights[k] × (dof dofs[k]) of the dofs of one entity. */
export interface TraceConstraint {
  /** The dofs that take part, by their numbers in the cell. */
  readonly dofs: number[];
  /** The factor on each of them. */
  readonly weights: number[];
}

/**
 * The combinations of a cell's dofs that depend only on the trace on a facet (the normal or tangential part, for
 * H(div) and H(curl) elements), and with `clamped` also on the normal derivative. Fixing them imposes that and no
 * more. The geometry is read only for elements with a `transform`.
 */
export function traceConstraints(
  element: FiniteElement,
  facet: number,
  geometry: CellGeometry | undefined,
  options: { clamped?: boolean } = {},
): TraceConstraint[] {
  checkOptions("traceConstraints", options, ["clamped"]);
  const { cell, entityDofs, functionals } = element;
  // Refuses a facet that the cell lacks.
  cell.entityType(cell.dimension - 1, facet);
  const corners = cell.entities[cell.dimension - 1][facet];
  const groups = cell.entities.flatMap((entities, dimension) =>
    entityDofs[dimension].filter((_, entity) => entities[entity].every((vertex) => corners.includes(vertex))),
  );
  const further = options.clamped ? furtherClamped(element, facet) : [];

  return [...groups, further].flatMap((dofs) => {
    const own = dofs.map((dof) => functionals[dof]);
    if (highestOrder(own) === 0) return dofs.map((dof) => ({ dofs: [dof], weights: [1] }));
    checkGeometry(element, geometry);
    const frame = physicalFrame(element, facet, geometry, own[0].points.subarray(0, cell.dimension));
    const referenceFrame = referenceFacetFrame(cell, corners);
    const inFrame = own.map((functional) => turnDerivatives(functional, functional.frame ? referenceFrame : frame));
    return sparseNullSpace(offTraceParts(inFrame, options.clamped ? 1 : 0)).map((weights) => ({
      dofs: dofs.filter((_, k) => weights[k] !== 0),
      weights: weights.filter((weight) => weight !== 0),
    }));
  });
}

/** The dofs that clamping fixes besides those on the facet. Refuses an element that cannot be clamped. */
function furtherClamped(element: FiniteElement, facet: number): number[] {
  const { family, cell, entityDofs, functionals, sobolev } = element;
  const onFacet = entityDofs[cell.dimension - 1][facet].map((dof) => functionals[dof]);
  const further = sobolev === "H2" || highestOrder(onFacet) > 0 ? [] : slopeDofs(element, facet);
  if (further) return further;
  const others =
    family === "Hermite"
      ? 'Give the space the variant "bernstein", which has the same functions'
      : "Use Argyris, Bell, HCT, Morley, or Bernstein of degree 2 or more on simplices";
  throw new InputError(
    `The ${family} element on a ${cell.type} has no unknowns that fix the normal derivative along a facet, so it ` +
      `cannot be clamped. ${others}, or impose the normal derivative weakly in the form.`,
  );
}

/** The facet's tangents and normal at a point, which vary along a curved facet. */
function physicalFrame(
  { cell }: FiniteElement,
  facet: number,
  geometry: CellGeometry,
  point: Float64Array,
): Float64Array {
  const { dimension } = cell;
  const jacobian = new DenseMatrix(dimension, dimension);
  geometry.jacobian(point, jacobian.values);
  const linearised = { origin: range(dimension).fill(0), axes: jacobian.transpose().toRows() };
  const vertices = mapPoints(linearised, cell.vertices.flat(), cell.vertices.length);
  const frame = new Float64Array(dimension ** 2);
  facetFrame(dimension, vertices, cell.entities[dimension - 1][facet], frame);
  return frame;
}

/**
 * A column for each functional, with its weights on the derivatives that cross the facet more than `allowed` times.
 * The normal is the last direction.
 */
function offTraceParts(functionals: Functional[], allowed: number): DenseMatrix {
  const rows = new Map<string, number[]>();
  functionals.forEach(({ terms }, column) => {
    const size = Math.max(...terms.map(({ weights }) => largest(weights)));
    for (const { derivative, weights } of terms) {
      if (derivative[derivative.length - 1] <= allowed) continue;
      weights.forEach((weight, point) => {
        const row = rows.get(`${derivative} ${point}`) ?? functionals.map(() => 0);
        if (Math.abs(weight) > 1e-14 * size) row[column] += weight;
        rows.set(`${derivative} ${point}`, row);
      });
    }
  });
  return new DenseMatrix(rows.size, functionals.length, Float64Array.from([...rows.values()].flat()));
}

/** A basis of the null space with as many zeros as Gauss-Jordan elimination, with complete pivoting, leaves. */
function sparseNullSpace(matrix: DenseMatrix): number[][] {
  const negligible = 1e-11 * largest(matrix.values);
  const pivotRows = new Map<number, number>();
  let unused = range(matrix.rowCount);
  while (unused.length > 0) {
    const best = unused.reduce((a, b) => (largest(matrix.row(b)) > largest(matrix.row(a)) ? b : a));
    const pivotRow = matrix.row(best);
    const size = largest(pivotRow);
    if (size <= negligible) break;
    const column = pivotRow.findIndex((value) => Math.abs(value) === size);
    pivotRow.set(pivotRow.map((value) => value / pivotRow[column]));
    for (const other of range(matrix.rowCount).filter((row) => row !== best)) {
      const factor = matrix.get(other, column);
      for (let k = 0; k < matrix.columnCount; k++) matrix.row(other)[k] -= factor * pivotRow[k];
    }
    pivotRows.set(column, best);
    unused = unused.filter((row) => row !== best);
  }
  const columns = range(matrix.columnCount);
  return columns
    .filter((column) => !pivotRows.has(column))
    .map((free) =>
      columns.map((column) => {
        const row = pivotRows.get(column);
        if (row === undefined) return column === free ? 1 : 0;
        return Math.abs(matrix.get(row, free)) > 1e-14 ? -matrix.get(row, free) : 0;
      }),
    );
}
