import { DenseMatrix } from "@weakform/linalg";
import type { ReferenceCell } from "../cells/reference-cell.js";
import { simplexFactors } from "../cells/topology.js";
import type { QuadratureRule } from "../quadrature/rule.js";
import { DubinerBasis, total } from "./dubiner.js";
import { checkTabulation, pointCount } from "./tabulation.js";

/** The scalar functions in which a space is written. */
export interface Expansion {
  /** The number of its members. */
  readonly size: number;
  /** One derivative of every member, with a row for each point. */
  tabulate(points: Float64Array, derivative?: readonly number[]): DenseMatrix;
  /** The rules that suit piecewise members. */
  readonly quadrature?: (degree: number) => QuadratureRule;
}

/** An expansion that is orthonormal on its cell. */
export interface OrthonormalExpansion extends Expansion {
  /** The degree of each member in each simplex factor of the cell. */
  readonly degrees: number[][];
}

/** All products of a column of `first`, which runs fastest, and a column of `second`, row by row. */
export function rowwiseProduct(first: DenseMatrix, second: DenseMatrix): DenseMatrix {
  const product = new DenseMatrix(first.rowCount, first.columnCount * second.columnCount);
  for (let row = 0, at = 0; row < first.rowCount; row++) {
    for (let j = 0; j < second.columnCount; j++) {
      const factor = second.get(row, j);
      for (let i = 0; i < first.columnCount; i++) product.values[at++] = factor * first.get(row, i);
    }
  }
  return product;
}

const expansions = new Map<string, OrthonormalExpansion>();

/** The orthonormal polynomials of a cell, up to `degree` in each of its simplex factors. */
export function orthonormalExpansion(cell: ReferenceCell, degree: number): OrthonormalExpansion {
  const key = `${cell.type} ${degree}`;
  const known = expansions.get(key);
  if (known) return known;
  const dimensions = simplexFactors(cell.type);
  const bases = dimensions.map((dimension) => new DubinerBasis(dimension, degree));
  let degrees: number[][] = [[]];
  for (const { indices } of bases) degrees = indices.flatMap((index) => degrees.map((head) => [...head, total(index)]));

  function tabulate(points: Float64Array, derivative: readonly number[] = []): DenseMatrix {
    checkTabulation(cell, points, derivative);
    const count = pointCount(cell, points);
    const tables = bases.map((basis, factor) => {
      const offset = total(dimensions.slice(0, factor));
      const orders = Array.from({ length: dimensions[factor] }, (_, axis) => derivative[offset + axis] ?? 0);
      const size = basis.indices.length;
      if (total(orders) > degree) return new DenseMatrix(count, size);
      return new DenseMatrix(count, size, basis.tabulate(points, count, cell.dimension, offset, orders));
    });
    return tables.reduce(rowwiseProduct);
  }

  const expansion = { size: degrees.length, degrees, tabulate };
  expansions.set(key, expansion);
  return expansion;
}
