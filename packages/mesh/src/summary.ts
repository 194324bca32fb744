import { quadrature } from "@weakform/elements";
import type { CellBlock } from "./block.js";
import { CellMap } from "./geometry/cell-map.js";
import { checkMesh, type Mesh } from "./mesh.js";

/** What a mesh holds, as plain data. */
export interface MeshSummary {
  /** The dimension of the cells. */
  readonly dimension: number;
  /** The number of cells. */
  readonly cells: number;
  /** The cells counted by shape. An interval is called a "line", as in mesh files. */
  readonly cellTypes: Record<string, number>;
  /** The degree of the geometry: 1 for straight sides. */
  readonly geometryDegree: number;
  /** The total length, area or volume, curved geometry included. */
  readonly measure: number;
  /** By name, one entry for each dimension in which it serves. */
  readonly regions: Record<string, { dimension: number; tag?: number; count: number }[]>;
}

/** On a curve or surface the density is the root of a polynomial, which no rule integrates exactly. */
const EXTRA_DEGREE_FOR_ROOT = 16;

function blockMeasures(mesh: Mesh, block: CellBlock): Float64Array {
  const { cell, degree, count } = block;
  const { dimension } = cell;
  if (dimension === 0) return new Float64Array(count).fill(1);
  const polynomialDegree = cell.isSimplex ? dimension * (degree - 1) : dimension * degree - 1;
  const hasRoot = polynomialDegree > 0 && dimension < mesh.geometricDimension;
  const { points, weights } = quadrature(cell.type, polynomialDegree + (hasRoot ? EXTRA_DEGREE_FOR_ROOT : 0));
  const map = new CellMap(mesh, block);
  const samples = Array.from(weights, (_, k) => map.shape.at(points.subarray(k * dimension, (k + 1) * dimension)));
  const measures = new Float64Array(count);
  for (let index = 0; index < count; index++) {
    map.load(index);
    for (let k = 0; k < samples.length; k++) measures[index] += weights[k] * map.density(samples[k]);
  }
  return measures;
}

/** Each cell's length, area or volume. */
export function cellMeasures(mesh: Mesh): Float64Array {
  const measures = new Float64Array(mesh.cellCount);
  for (const block of mesh.blocks) measures.set(blockMeasures(mesh, block), block.offset);
  return measures;
}

function compensatedSum(values: Float64Array): number {
  let total = 0;
  let lost = 0;
  for (let index = 0; index < values.length; index++) {
    const term = values[index] - lost;
    const sum = total + term;
    lost = sum - total - term;
    total = sum;
  }
  return total;
}

/** Counts a mesh's cells and regions, and measures it. */
export function meshSummary(mesh: Mesh): MeshSummary {
  checkMesh("meshSummary", mesh);
  const cellTypes: Record<string, number> = {};
  for (const { cell, count } of mesh.blocks) {
    const shape = cell.type === "interval" ? "line" : cell.type;
    cellTypes[shape] = (cellTypes[shape] ?? 0) + count;
  }
  const regions = new Map<string, MeshSummary["regions"][string]>();
  for (const { name, tag, dimension, entities } of mesh.regions) {
    const entry = { dimension, ...(tag === undefined ? {} : { tag }), count: entities.length };
    regions.set(name, [...(regions.get(name) ?? []), entry]);
  }
  return {
    dimension: mesh.dimension,
    cells: mesh.cellCount,
    cellTypes,
    geometryDegree: mesh.blocks[0].degree,
    measure: compensatedSum(cellMeasures(mesh)),
    regions: Object.fromEntries(regions),
  };
}
