import type { CellQuantity, FacetQuantity } from "@weakform/compiler";
import { quadrature, type ReferenceCell } from "@weakform/elements";
import { FormError } from "@weakform/forms";
import { DenseLU, DenseMatrix } from "@weakform/linalg";
import type { CellBlock, Mesh } from "@weakform/mesh";
import { CellMap } from "@weakform/mesh/internal";
import { derived } from "./derived.js";

/** Measures one entity of a cell, which is numbered within its block. */
type Gauge = (cell: number) => number;

const agreedSizes = new WeakMap<Mesh, Float64Array>();

/** A quantity for each cell of a block. */
export function cellQuantity(mesh: Mesh, index: number, quantity: CellQuantity): Float64Array {
  const block = mesh.blocks[index];
  if (quantity === "orientation") {
    return Float64Array.from(mesh.cellOrientations().subarray(block.offset, block.offset + block.count));
  }
  return derived(mesh, `${quantity} ${index}`, () => {
    const gauge = gaugeOf(quantity, mesh, block, mesh.dimension, 0);
    const values = new Float64Array(block.count);
    for (let cell = 0; cell < block.count; cell++) values[cell] = gauge(cell);
    return values;
  });
}

/** A quantity for each facet of a mesh. */
export function facetQuantity(mesh: Mesh, quantity: FacetQuantity): Float64Array {
  const dimension = mesh.dimension - 1;
  return derived(mesh, quantity, () => {
    const values = new Float64Array(mesh.entityCount(dimension));
    for (const block of mesh.blocks) {
      const gauges = block.cell.entities[dimension].map((_, local) => gaugeOf(quantity, mesh, block, dimension, local));
      const facets = mesh.cellEntities(block, dimension);
      for (let cell = 0; cell < block.count; cell++) {
        for (let local = 0; local < gauges.length; local++)
          values[facets[cell * gauges.length + local]] ||= gauges[local](cell);
      }
    }
    return values;
  });
}

/** For each vertex, the mean diameter of its cells. */
export function vertexSizes(mesh: Mesh): Float64Array {
  return (
    agreedSizes.get(mesh) ??
    derived(mesh, "vertexSizes", () => {
      const sums = new Float64Array(mesh.vertexCount);
      const counts = new Int32Array(mesh.vertexCount);
      for (const [index, { cell, vertices }] of mesh.blocks.entries()) {
        const diameters = cellQuantity(mesh, index, "cellDiameter");
        for (let corner = 0; corner < vertices.length; corner++) {
          sums[vertices[corner]] += diameters[Math.floor(corner / cell.vertices.length)];
          counts[vertices[corner]]++;
        }
      }
      return sums.map((sum, vertex) => sum / counts[vertex]);
    })
  );
}

/** Fixes the vertex sizes of a distributed mesh as their owners have them. They only scale unknowns, so they may outlast a move. */
export function agreeOnVertexSizes(mesh: Mesh): void {
  if (!mesh.distribution || agreedSizes.has(mesh)) return;
  const sizes = vertexSizes(mesh).slice();
  const ofCells = mesh.blocks.map(({ vertices }) => vertices);
  mesh.distribution.share(ofCells, mesh.vertexCount).update(sizes, 1);
  agreedSizes.set(mesh, sizes);
}

function gaugeOf(
  quantity: CellQuantity | FacetQuantity,
  mesh: Mesh,
  block: CellBlock,
  dimension: number,
  entity: number,
): Gauge {
  const { cell } = block;
  const corners = cell.entities[dimension][entity];
  if (quantity === "cellVolume" || quantity === "facetArea")
    return volumeGauge(block, new CellMap(mesh, block), dimension, entity);
  if (quantity === "circumradius") return circumradiusGauge(cell, new CellMap(mesh, block));
  const pairs =
    quantity === "cellDiameter"
      ? corners.flatMap((a) => corners.filter((b) => a < b).map((b) => [a, b]))
      : cell.entities[1].filter((edge) => edge.every((vertex) => corners.includes(vertex)));
  if (pairs.length === 0)
    throw new FormError(`The facets of a ${cell.type} have no edges, so there is no ${quantity}.`);
  return lengthGauge(mesh, block, Int32Array.from(pairs.flat()), quantity.startsWith("min") ? -1 : 1);
}

/** The longest distance between some pairs of corners, or with the sign −1 the shortest. */
function lengthGauge(
  { coordinates: x, geometricDimension: axes }: Mesh,
  block: CellBlock,
  ends: Int32Array,
  sign: number,
): Gauge {
  const { nodes } = block;
  const width = (nodes.length / block.count) | 0;
  return (cell) => {
    let extreme = -Infinity;
    for (let k = 0; k < ends.length; k += 2) {
      const from = axes * nodes[cell * width + ends[k]];
      const to = axes * nodes[cell * width + ends[k + 1]];
      let squared = 0;
      for (let axis = 0; axis < axes; axis++) {
        const step = x[to + axis] - x[from + axis];
        squared += step * step;
      }
      extreme = Math.max(extreme, sign * squared);
    }
    return Math.sqrt(sign * extreme);
  };
}

function squaredDistance({ offsets, origin }: CellMap, a: number, b: number): number {
  const axes = origin.length;
  let sum = 0;
  for (let axis = 0; axis < axes; axis++) sum += (offsets[a * axes + axis] - offsets[b * axes + axis]) ** 2;
  return sum;
}

/** The integral of 1 over a cell, or over one of its facets. */
function volumeGauge({ cell, degree }: CellBlock, map: CellMap, dimension: number, entity: number): Gauge {
  const isAffine = cell.isSimplex && degree === 1;
  // On a curved surface the density is a square root, which takes a few more points.
  const rule = quadrature(cell.entityType(dimension, entity), isAffine ? 0 : dimension * degree + 6);
  const { origin, axes } = cell.entityMap(dimension, entity);
  const shapes = Array.from(rule.weights, (_, point) =>
    map.shape.at(
      origin.map((start, k) => axes.reduce((x, along, j) => x + along[k] * rule.points[point * dimension + j], start)),
    ),
  );
  return (index) => {
    const loaded = map.load(index);
    let volume = 0;
    for (let point = 0; point < shapes.length; point++) {
      const density = loaded.density(shapes[point]);
      volume += rule.weights[point] * (dimension === cell.dimension ? density : spannedVolume(loaded, axes));
    }
    return volume;
  };
}

/** The length or area that one or two reference vectors span where the map was last factorised. */
function spannedVolume({ triangle }: CellMap, axes: readonly number[][]): number {
  const product = (a: readonly number[], b: readonly number[]): number => {
    let sum = 0;
    for (let row = 0; row < a.length; row++) {
      let [left, right] = [0, 0];
      for (let column = row; column < a.length; column++) {
        left += triangle[row * a.length + column] * a[column];
        right += triangle[row * a.length + column] * b[column];
      }
      sum += left * right;
    }
    return sum;
  };
  if (axes.length > 2) throw new FormError("The area of a facet is known in up to three dimensions.");
  const [a, b] = axes;
  return Math.sqrt(b ? product(a, a) * product(b, b) - product(a, b) ** 2 : a ? product(a, a) : 1);
}

/** With G the Gram matrix of the edges from one vertex and d its diagonal, the radius is √(dᵀ G⁻¹ d) / 2. */
function circumradiusGauge(cell: ReferenceCell, map: CellMap): Gauge {
  if (!cell.isSimplex) throw new FormError(`A ${cell.type} has no circumradius. Use the cell's diameter, h.`);
  const size = cell.dimension;
  const gram = new DenseMatrix(size, size);
  const squares = new Float64Array(size);
  return (index) => {
    map.load(index);
    for (let i = 0; i < size; i++) squares[i] = squaredDistance(map, 0, i + 1);
    for (let i = 0; i < size; i++) {
      for (let j = 0; j < size; j++) gram.set(i, j, (squares[i] + squares[j] - squaredDistance(map, i + 1, j + 1)) / 2);
    }
    return Math.sqrt(new DenseLU(gram).solve(squares).reduce((sum, weight, i) => sum + weight * squares[i], 0)) / 2;
  };
}
