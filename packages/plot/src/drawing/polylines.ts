import { BREAK } from "./marks.js";

/** Ends this close, in pixels, are joined, and a point this close to a straight course is dropped. */
const TOLERANCE = 1 / 32;
/** So many segments become an image in any case, and are not worth joining. */
const MOST_JOINED = 250_000;

/** A polyline of x, y pairs without the points that lie on its straight stretches. */
export function simplified(points: readonly number[]): number[] {
  const kept = points.slice(0, 2);
  let anchor = 0;
  const isStraightTo = (end: number): boolean => {
    const dx = points[end] - points[anchor];
    const dy = points[end + 1] - points[anchor + 1];
    const length = Math.hypot(dx, dy);
    for (let k = anchor + 2; k < end; k += 2) {
      const x = points[k] - points[anchor];
      const y = points[k + 1] - points[anchor + 1];
      const along = x * dx + y * dy;
      if (Math.abs(x * dy - y * dx) >= TOLERANCE * length || along < 0 || along > length * length) return false;
    }
    return true;
  };
  for (let end = 4; end < points.length; end += 2) {
    // Long stretches are cut, as each is checked again for every point added.
    if (end - anchor < 200 && isStraightTo(end)) continue;
    anchor = end - 2;
    kept.push(points[anchor], points[anchor + 1]);
  }
  return points.length > 2 ? [...kept, ...points.slice(-2)] : kept;
}

/** Segments, as pairs of rows of points by [point][x, y, depth], joined end to end into polylines. */
export function polylines(points: Float64Array, segments: ArrayLike<number>): ArrayLike<number> {
  if (segments.length > 2 * MOST_JOINED) {
    const apart = new Float32Array(3 * segments.length).fill(Number.NaN);
    for (let end = 0; end < segments.length; end++) {
      const start = 2 * end + 2 * (end >> 1);
      apart[start] = points[3 * segments[end]];
      apart[start + 1] = points[3 * segments[end] + 1];
    }
    return apart;
  }
  const keyOf = (end: number): number =>
    Math.round(points[3 * segments[end]] / TOLERANCE) * 2 ** 20 + Math.round(points[3 * segments[end] + 1] / TOLERANCE);
  const endsAt = new Map<number, number[]>();
  for (let end = 0; end < segments.length; end++) {
    const known = endsAt.get(keyOf(end));
    if (known) known.push(end);
    else endsAt.set(keyOf(end), [end]);
  }
  const isUsed = new Uint8Array(segments.length / 2);
  const walkFrom = (start: number): number[] => {
    const ends = [start];
    for (let waiting = endsAt.get(keyOf(start)); waiting?.length; ) {
      const end = waiting.pop() as number;
      if (isUsed[end >> 1]) continue;
      isUsed[end >> 1] = 1;
      ends.push(end ^ 1);
      waiting = endsAt.get(keyOf(end ^ 1));
    }
    return ends;
  };
  const lines: number[][] = [];
  for (let segment = 0; segment < isUsed.length; segment++) {
    if (isUsed[segment]) continue;
    isUsed[segment] = 1;
    const ends = [...walkFrom(2 * segment).reverse(), ...walkFrom(2 * segment + 1)];
    lines.push(simplified(ends.flatMap((end) => [points[3 * segments[end]], points[3 * segments[end] + 1]])), BREAK);
  }
  return lines.flat();
}
