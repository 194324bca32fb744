import type { VisibleField } from "./visible-field.js";

/** In pixels: the length of a step, the distance at which a line starts beside another, and that at which it ends. */
const STEP = 1.5;
const SPACING = 19;
const NEAREST = 8;
const MOST_STEPS = 4000;
const LEAST_STEPS = 20;

/** The points of the lines so far, in squares, to find those near a place. */
class Crowd {
  private readonly squares = new Map<number, number[]>();

  /** Adds a point, with how many steps along its line it lies. */
  add(x: number, y: number, step = 0): void {
    const key = Math.floor(x / SPACING) * 4096 + Math.floor(y / SPACING);
    const square = this.squares.get(key);
    if (square) square.push(x, y, step);
    else this.squares.set(key, [x, y, step]);
  }

  /** Whether a point lies within a distance, other than those just before and after `step`. */
  isNear(x: number, y: number, distance: number, step = Infinity): boolean {
    for (let k = 0; k < 9; k++) {
      const square = this.squares.get(
        (Math.floor(x / SPACING) + (k % 3) - 1) * 4096 + Math.floor(y / SPACING) + Math.floor(k / 3) - 1,
      );
      for (let at = 0; square && at < square.length; at += 3) {
        const isNeighbour = Math.abs(square[at + 2] - step) * STEP < 2 * distance;
        if (!isNeighbour && (square[at] - x) ** 2 + (square[at + 1] - y) ** 2 < distance ** 2) return true;
      }
    }
    return false;
  }
}

/** A line that started on a wall would run along it, and hide the outline. */
function isClearOfBorder(field: VisibleField, [x, y]: readonly number[]): boolean {
  return [-STEP, STEP].every((step) => field.moveTo(x + step, y) && field.moveTo(x, y + step));
}

/** Follows the field by the midpoint rule until it stalls, leaves the surface, or nears another line or itself. */
function follow(
  field: VisibleField,
  seed: readonly number[],
  sense: number,
  stall: number,
  others: Crowd,
  own: Crowd,
): number[][] {
  const points: number[][] = [];
  let [x, y] = seed;
  const stepAt = (atX: number, atY: number): number[] | undefined => {
    const speed = field.moveTo(atX, atY) ? Math.hypot(field.across, field.down) : 0;
    return speed > stall ? [(sense * STEP * field.across) / speed, (sense * STEP * field.down) / speed] : undefined;
  };
  for (let step = 1; step <= MOST_STEPS; step++) {
    const first = stepAt(x, y);
    const { depth } = field;
    const middle = first && stepAt(x + first[0] / 2, y + first[1] / 2);
    if (!first || !middle || first[0] * middle[0] + first[1] * middle[1] < 0) break;
    x += middle[0];
    y += middle[1];
    const isOnSurface = field.moveTo(x, y) && Math.abs(field.depth - depth) < 6 * STEP;
    if (!isOnSurface || others.isNear(x, y, NEAREST)) break;
    if (step > LEAST_STEPS && Math.hypot(x - seed[0], y - seed[1]) < STEP) return [...points, [...seed]];
    const isClosing = sense > 0 && step > LEAST_STEPS && Math.hypot(x - seed[0], y - seed[1]) < NEAREST;
    if (own.isNear(x, y, isClosing ? 0 : NEAREST / 2, sense * step)) break;
    own.add(x, y, sense * step);
    points.push([x, y]);
  }
  return points;
}

/**
 * Evenly spaced streamlines, as lists of points in the sense of the flow. As Jobard and Lefer proposed, each starts
 * beside an earlier one and ends where it comes too near another.
 */
export function streamlines(field: VisibleField): number[][][] {
  const speedOf = ({ across, down }: { across: number; down: number }): number => Math.hypot(across, down);
  const sites = field.sites(SPACING / 2).sort((a, b) => speedOf(b) - speedOf(a));
  if (sites.length === 0) return [];
  const stall = 1e-8 * speedOf(sites[0]);
  const others = new Crowd();
  const lines: number[][][] = [];
  for (const site of sites) {
    const seeds = [[site.x, site.y]];
    for (const seed of seeds) {
      if (others.isNear(seed[0], seed[1], 0.95 * SPACING) || !isClearOfBorder(field, seed)) continue;
      const own = new Crowd();
      const ahead = follow(field, seed, 1, stall, others, own);
      const isClosed = ahead.at(-1)?.join() === seed.join();
      const line = [...(isClosed ? [] : follow(field, seed, -1, stall, others, own).reverse()), seed, ...ahead];
      if (line.length < LEAST_STEPS) continue;
      lines.push(line);
      for (const [x, y] of line) others.add(x, y);
      for (let k = 1; k < line.length; k += 4) {
        const [x, y] = line[k];
        const [asideX, asideY] = [y - line[k - 1][1], line[k - 1][0] - x].map((part) => (part * SPACING) / STEP);
        seeds.push([x + asideX, y + asideY], [x - asideX, y - asideY]);
      }
    }
  }
  return lines;
}
