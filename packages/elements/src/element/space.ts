import { DenseMatrix } from "@weakform/linalg";
import { InputError } from "@weakform/runtime";
import { checkOptions, range } from "@weakform/runtime/internal";
import { dot, type ReferenceCell, referenceCell } from "../cells/reference-cell.js";
import type { CellType } from "../cells/topology.js";
import { type Expansion, orthonormalExpansion } from "../polynomials/expansion.js";
import { orthonormalRows } from "../polynomials/gram-schmidt.js";
import { quadrature } from "../quadrature/quadrature.js";
import { checkSpaceSize } from "./limits.js";

/** A space of scalar or vector polynomials on a reference cell. Make one by `polynomials`, `span` or `sumOfSpaces`. */
export interface PolynomialSpace {
  /** The reference cell that the polynomials are defined on. */
  readonly cell: ReferenceCell;
  /** The highest degree; in each direction on quadrilaterals and hexahedra. */
  readonly degree: number;
  /** The number of components of a value: 1 for scalars. */
  readonly valueSize: number;
  /** The scalar polynomials that its functions are combinations of. */
  readonly expansion: Expansion;
  /** A row for each basis function, holding its coefficients by [component][member of the expansion]. */
  readonly coefficients: DenseMatrix;
}

/** A scalar or vector function of the reference coordinates. */
export type PointFunction = (x: number[]) => number | number[];

/** The span of the orthonormal polynomials that `keep` accepts, given their degrees by factor and their component. */
export function selectPolynomials(
  cell: ReferenceCell,
  degree: number,
  valueSize: number,
  keep: (degrees: number[], component: number) => boolean,
): PolynomialSpace {
  checkSpaceSize(cell, degree, valueSize);
  const expansion = orthonormalExpansion(cell, degree);
  const { size, degrees } = expansion;
  const kept = range(valueSize * size).filter((column) => keep(degrees[column % size], Math.floor(column / size)));
  const coefficients = new DenseMatrix(kept.length, valueSize * size);
  for (const [row, column] of kept.entries()) coefficients.set(row, column, 1);
  return { cell, degree, valueSize, expansion, coefficients };
}

/** P_k on a simplex, Q_k on a quadrilateral or hexahedron; with `vector`, one copy for each direction. */
export function polynomials(cellType: CellType, degree: number, options: { vector?: boolean } = {}): PolynomialSpace {
  checkOptions("polynomials", options, ["vector"]);
  const cell = referenceCell(cellType);
  return selectPolynomials(cell, degree, options.vector ? cell.dimension : 1, () => true);
}

/** A space's basis at some points: a row for each function, by [point][component]. */
export function tabulateSpace(space: PolynomialSpace, points: Float64Array): DenseMatrix {
  const { coefficients, expansion, valueSize } = space;
  const members = expansion.tabulate(points).transpose();
  const byComponent = new DenseMatrix(coefficients.rowCount * valueSize, expansion.size, coefficients.values).multiply(
    members,
  );
  const table = new DenseMatrix(coefficients.rowCount, members.columnCount * valueSize);
  for (let row = 0; row < byComponent.rowCount; row++) {
    const start = Math.floor(row / valueSize) * table.columnCount + (row % valueSize);
    for (let point = 0; point < members.columnCount; point++)
      table.values[start + point * valueSize] = byComponent.get(row, point);
  }
  return table;
}

/** Polynomials known by their values: a row for each function, by [point][component]. */
export type Sampler = (points: Float64Array) => DenseMatrix;

/** The coefficients of the L² projections of some functions onto the polynomials of `degree`. */
export function project(cell: ReferenceCell, degree: number, valueSize: number, sample: Sampler): PolynomialSpace {
  checkSpaceSize(cell, degree, valueSize);
  const expansion = orthonormalExpansion(cell, degree);
  const { points, weights } = quadrature(cell.type, 2 * degree);
  const values = sample(points);
  const weighted = new DenseMatrix(values.rowCount * valueSize, weights.length);
  for (let row = 0; row < weighted.rowCount; row++) {
    const start = Math.floor(row / valueSize) * values.columnCount + (row % valueSize);
    for (let point = 0; point < weights.length; point++) {
      weighted.set(row, point, weights[point] * values.values[start + point * valueSize]);
    }
  }
  const products = weighted.multiply(expansion.tabulate(points)).values;
  const coefficients = new DenseMatrix(values.rowCount, valueSize * expansion.size, products);
  return { cell, degree, valueSize, expansion, coefficients };
}

function rowsOf(matrix: DenseMatrix): Float64Array[] {
  return range(matrix.rowCount).map((row) => matrix.row(row));
}

/** The span of polynomials of at most `degree`, each given as a function of the reference coordinates. */
export function span(cellType: CellType, degree: number, functions: PointFunction[]): PolynomialSpace {
  const cell = referenceCell(cellType);
  if (functions.length === 0) throw new InputError("span needs at least one function, but got none.");
  const valueSize = [functions[0](cell.vertices[0])].flat().length;
  const sample: Sampler = (points) => sampleFunctions(cell, functions, valueSize, points);
  const space = project(cell, degree, valueSize, sample);

  const probes = quadrature(cellType, 2 * degree + 3, { scheme: "gauss" }).points;
  const projected = tabulateSpace(space, probes);
  rowsOf(sample(probes)).forEach((exact, index) => {
    const error = projected.row(index).map((value, k) => value - exact[k]);
    if (dot(error, error) <= 1e-20 * dot(exact, exact)) return;
    throw new InputError(
      `Function ${index} of the span is not a polynomial of degree ${degree} or less. Raise the degree.`,
    );
  });
  return { ...space, coefficients: orthonormalRows(rowsOf(space.coefficients), space.coefficients.columnCount) };
}

function sampleFunctions(
  cell: ReferenceCell,
  functions: PointFunction[],
  valueSize: number,
  points: Float64Array,
): DenseMatrix {
  const { dimension } = cell;
  const coordinates = range(points.length / dimension).map((k) => [
    ...points.subarray(k * dimension, (k + 1) * dimension),
  ]);
  const rows = functions.map((evaluate, index) => {
    const values = coordinates.flatMap((x) => evaluate(x));
    const isFit = values.length === coordinates.length * valueSize && [1, dimension].includes(valueSize);
    if (isFit && values.every(Number.isFinite)) return values;
    throw new InputError(
      `The functions of a span must all return a number, or all return ${dimension} numbers, ` +
        `but function ${index} returned ${JSON.stringify(evaluate(coordinates[0]))}.`,
    );
  });
  return DenseMatrix.fromRows(rows);
}

/** A space's basis, written in the expansion of a higher degree. */
function embeddedRows(space: PolynomialSpace, degree: number): Float64Array[] {
  const { cell, valueSize, expansion } = space;
  const { size, degrees } = orthonormalExpansion(cell, degree);
  // Each expansion lists the members of a lower one in the same order.
  const positions = range(size).filter((member) => Math.max(...degrees[member]) <= space.degree);
  return rowsOf(space.coefficients).map((row) => {
    const embedded = new Float64Array(valueSize * size);
    row.forEach((value, k) => {
      embedded[Math.floor(k / expansion.size) * size + positions[k % expansion.size]] = value;
    });
    return embedded;
  });
}

/** The smallest space that holds all the given ones. They may overlap. */
export function sumOfSpaces(first: PolynomialSpace, ...others: PolynomialSpace[]): PolynomialSpace {
  const { cell, valueSize } = first;
  for (const other of others) {
    if (other.cell === cell && other.valueSize === valueSize) continue;
    throw new InputError(
      `Spaces can be added only on one cell and with one value size, but got a ${cell.type} with ${valueSize} ` +
        `and a ${other.cell.type} with ${other.valueSize}.`,
    );
  }
  const spaces = [first, ...others];
  const degree = Math.max(...spaces.map((space) => space.degree));
  const expansion = orthonormalExpansion(cell, degree);
  const rows = spaces.flatMap((space) => embeddedRows(space, degree));
  return { cell, degree, valueSize, expansion, coefficients: orthonormalRows(rows, valueSize * expansion.size) };
}
