import { next, triangleOf } from "./delaunay.js";
import type { Layout } from "./layout.js";

const SWEEPS = 3;

/** The sine of the smallest angle among the triangles around a vertex, if it were at (x, y). Negative if one turns over. */
function worstSine({ triangulation }: Layout, spoke: number, x: number, y: number): number {
  const { points, origins, twins } = triangulation;
  let worst = 1;
  let edge = spoke;
  do {
    const b = 2 * origins[next(edge)];
    const c = 2 * origins[next(next(edge))];
    const bx = points[b] - x;
    const by = points[b + 1] - y;
    const cx = points[c] - x;
    const cy = points[c + 1] - y;
    const first = bx * bx + by * by;
    const second = cx * cx + cy * cy;
    const third = (bx - cx) ** 2 + (by - cy) ** 2;
    worst = Math.min(worst, (by * cx - bx * cy) / Math.sqrt(Math.max(first * second, second * third, third * first)));
    edge = next(twins[edge]);
  } while (edge !== spoke);
  return worst;
}

/** Moves each free vertex to the mean of its neighbours, wherever that raises the smallest angle around it. */
export function smooth(layout: Layout): void {
  const { points, origins, twins } = layout.triangulation;
  const spokes = new Int32Array(points.length / 2).fill(-1);
  for (let edge = 0; edge < origins.length; edge++) if (layout.isInside(triangleOf(edge))) spokes[origins[edge]] = edge;
  for (const vertex of layout.anchors.keys()) spokes[vertex] = -1;
  for (let sweep = 0; sweep < SWEEPS; sweep++) {
    for (let vertex = 0; vertex < spokes.length; vertex++) {
      const spoke = spokes[vertex];
      if (spoke < 0) continue;
      let [x, y, count, edge] = [0, 0, 0, spoke];
      do {
        x += points[2 * origins[next(edge)]];
        y += points[2 * origins[next(edge)] + 1];
        count++;
        edge = next(twins[edge]);
      } while (edge !== spoke);
      const before = worstSine(layout, spoke, points[2 * vertex], points[2 * vertex + 1]);
      if (worstSine(layout, spoke, x / count, y / count) <= before) continue;
      points[2 * vertex] = x / count;
      points[2 * vertex + 1] = y / count;
    }
  }
}
