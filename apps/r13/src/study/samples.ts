import { evaluate, expression, InputError } from "weakform";
import { z } from "zod";
import { readParsed } from "../input/files.js";
import type { Flow } from "../model/api.js";

/** Points in the plane. */
export type Points = number[][];

/** Reads a JSON list of points. */
export function readPoints(path: string): Points {
  const result = z.array(z.array(z.number()).length(2)).safeParse(readParsed(path, JSON.parse));
  if (result.success) return result.data;
  throw new InputError(`${path} must hold a list of points, such as [[0.5, 1], [2, 0]].`);
}

/**
 * The flow's components at points. A point of a curved wall can miss the mesh's polygon, so one that is outside by
 * less than half a cell takes the value at the nearest point.
 */
export function sample({ mesh, components }: Flow, points: Points): Record<string, number[]> {
  const names = Object.keys(components);
  const all = expression(`as_vector([x[0], x[1], h, ${names.join(", ")}])`, { ...components, mesh });
  const values = points.length > 0 ? evaluate(all, points, { outside: "nearest" }) : new Float64Array();
  const width = names.length + 3;
  for (const [k, [x, y]] of points.entries()) {
    const [nearestX, nearestY, diameter] = values.subarray(k * width);
    const distance = Math.hypot(x - nearestX, y - nearestY);
    if (distance > diameter / 2) {
      throw new InputError(`The point (${x}, ${y}) lies outside the mesh, by ${distance.toPrecision(3)}.`);
    }
  }
  return Object.fromEntries(names.map((name, column) => [name, points.map((_, k) => values[k * width + 3 + column])]));
}
