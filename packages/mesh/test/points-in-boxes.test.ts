import { randomStream } from "@weakform/runtime/internal";
import { expect, test } from "vitest";
import { findPointInBox } from "../src/location/points-in-boxes.js";

test.each([1, 2, 3])("each point meets each box that holds it once, among graded boxes with %d axes", (axes) => {
  const random = randomStream(axes);
  // Coarse numbers put many points on the faces of boxes, and on each other.
  const position = () => Array.from({ length: axes }, () => (Math.floor(20 * random()) / 20) ** 4);
  const points = Array.from({ length: 400 }, position);
  const boxes = Array.from({ length: 300 }, position).map((low) => [low, low.map((x) => x + random() ** 4)]);
  const holds = ([low, high], point) => point.every((x, axis) => low[axis] <= x && x <= high[axis]);
  const expected = points.flatMap((point, p) => boxes.flatMap((box, b) => (holds(box, point) ? [300 * p + b] : [])));
  const met = [];
  const found = findPointInBox(new Float64Array(points.flat()), new Float64Array(boxes.flat(2)), axes, (p, b) => {
    met.push(300 * p + b);
    return false;
  });
  expect(found).toBe(-1);
  expect(met.sort((a, b) => a - b)).toEqual(expected);
});
