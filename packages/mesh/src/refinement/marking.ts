import type { Mesh } from "../mesh.js";

/**
 * Where a simplex and its faces are cut next, after Arnold, Mukherjee and Pouly ("Locally adapted tetrahedral meshes
 * using bisection"). Neighbours agree on the marked edge of their common face. On triangles this is newest-vertex
 * bisection.
 */
export interface Marking {
  /** The local vertices of the edge that is cut next, which is the marked edge of the faces that have it. */
  readonly edge: readonly number[];
  /** In a tetrahedron, for the face opposite each of those two, its vertex that is not on its marked edge. */
  readonly peaks: readonly number[];
  readonly isFlagged: boolean;
}

const label = (first: number, second: number, firstPeak: number, secondPeak: number): number =>
  first | (second << 2) | (firstPeak << 4) | (secondPeak << 6);

/** A marking as a number below 512. */
export function encoded({ edge, peaks, isFlagged }: Marking): number {
  return label(edge[0], edge[1], peaks[0], peaks[1]) | (Number(isFlagged) << 8);
}

/** The marking that a number stands for. */
export function decoded(code: number): Marking {
  return { edge: [code & 3, (code >> 2) & 3], peaks: [(code >> 4) & 3, (code >> 6) & 3], isFlagged: code >= 256 };
}

/** The marking of the half in which the midpoint takes the place of one end of the cut edge. */
export function halfMarking(marking: Marking, end: number, dimension: number): Marking {
  const { peaks, isFlagged } = marking;
  const [midpoint, kept] = [marking.edge[end], marking.edge[1 - end]];
  if (dimension === 1) return marking;
  if (dimension === 2) return { ...marking, edge: [0, 1, 2].filter((vertex) => vertex !== midpoint) };
  const isPlanar = peaks[0] === peaks[1];
  const edge = [0, 1, 2, 3].filter((vertex) => vertex !== midpoint && vertex !== peaks[end]);
  return {
    edge,
    peaks: edge.map((vertex) => (vertex === kept && isPlanar && isFlagged ? peaks[end] : midpoint)),
    isFlagged: isPlanar && !isFlagged,
  };
}

/** The marking of a simplex whose vertex k becomes its old vertex `order[k]`. */
export function reorderedMarking({ edge, peaks, isFlagged }: Marking, order: readonly number[]): Marking {
  const renamed = (vertex: number): number => order.indexOf(vertex);
  return { edge: edge.map(renamed), peaks: peaks.map(renamed), isFlagged };
}

/** The edges' squared lengths, in single precision and relative to one of them, so that rounding and units leave ties. */
function edgeLengths(mesh: Mesh): Float32Array {
  const { coordinates, geometricDimension: axes } = mesh;
  const lengths = new Float32Array(mesh.entityCount(1));
  let unit = 0;
  for (const block of mesh.blocks) {
    const { nodes, count } = block;
    const locals = block.cell.entities[1];
    const edges = mesh.cellEntities(block, 1);
    for (let pair = 0; pair < edges.length; pair++) {
      if (lengths[edges[pair]] > 0) continue;
      const row = Math.floor(pair / locals.length) * (nodes.length / count);
      const from = nodes[row + locals[pair % locals.length][0]] * axes;
      const to = nodes[row + locals[pair % locals.length][1]] * axes;
      let squared = 0;
      for (let axis = 0; axis < axes; axis++) squared += (coordinates[from + axis] - coordinates[to + axis]) ** 2;
      unit ||= squared;
      lengths[edges[pair]] = squared / unit;
    }
  }
  return lengths;
}

/** Per cell, the encoded marking of its longest edge and those of its faces. The edges' numbers settle ties. */
export function longestEdgeMarkings(mesh: Mesh): Uint16Array {
  const lengths = edgeLengths(mesh);
  const codes = new Uint16Array(mesh.cellCount);
  for (const block of mesh.blocks) {
    const locals = block.cell.entities[1];
    const edges = mesh.cellEntities(block, 1);
    const longestWithout = (row: number, vertex: number): readonly number[] => {
      let best = -1;
      for (let local = 0; local < locals.length; local++) {
        if (locals[local][0] === vertex || locals[local][1] === vertex) continue;
        const edge = edges[row + local];
        const rival = best < 0 ? edge : edges[row + best];
        if (lengths[edge] > lengths[rival] || (lengths[edge] === lengths[rival] && edge <= rival)) best = local;
      }
      return locals[best];
    };
    const peakOpposite = (row: number, vertex: number): number => {
      if (mesh.dimension < 3) return 0;
      const marked = longestWithout(row, vertex);
      return 6 - vertex - marked[0] - marked[1];
    };
    for (let cell = 0; cell < block.count; cell++) {
      const row = cell * locals.length;
      const ends = longestWithout(row, -1);
      codes[block.offset + cell] = label(ends[0], ends[1], peakOpposite(row, ends[0]), peakOpposite(row, ends[1]));
    }
  }
  return codes;
}
