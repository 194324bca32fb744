import type { CellGeometry, ReferenceCell } from "@weakform/elements";

function cross([a, b, c]: readonly number[], [x, y, z]: readonly number[]): number[] {
  return [b * z - c * y, c * x - a * z, a * y - b * x];
}

/** The largest angle between the normals at the vertices of a triangle's or tetrahedron's facet. */
export function bendOf(cell: ReferenceCell, facet: number, geometry: CellGeometry): number {
  const { dimension } = cell;
  if (dimension < 2) return 0;
  const corners = cell.entities[dimension - 1][facet].map((vertex) => cell.vertices[vertex]);
  const jacobian = new Float64Array(dimension ** 2);
  const tangentTo = (corner: readonly number[]): number[] =>
    [0, 1, 2].map((axis) =>
      axis < dimension
        ? corner.reduce((sum, X, k) => sum + jacobian[axis * dimension + k] * (X - corners[0][k]), 0)
        : 0,
    );
  const normals = corners.map((corner) => {
    geometry.jacobian(Float64Array.from(corner), jacobian);
    return cross(tangentTo(corners[1]), dimension === 3 ? tangentTo(corners[2]) : [0, 0, 1]);
  });
  const angles = normals.map((normal, index) => {
    const next = normals[(index + 1) % normals.length];
    const cosine = normal.reduce((sum, entry, axis) => sum + entry * next[axis], 0);
    return Math.atan2(Math.hypot(...cross(normal, next)), cosine);
  });
  return Math.max(...angles);
}
