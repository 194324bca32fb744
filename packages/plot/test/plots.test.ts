import { mkdtempSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { perturb, unitCube, unitSquare } from "@weakform/mesh";
import { plotConvergence, plotLines, plotMesh } from "@weakform/plot";
import { writePicture } from "@weakform/plot/node";
import { decode } from "fast-png";
import { describe, expect, test } from "vitest";
import { fill, polygon, stroke } from "../src/drawing/marks.js";
import { rasterise } from "../src/drawing/raster.js";
import { pathsOf, reader, textsOf } from "./reading.js";

const length = (line) => line.slice(1).reduce((sum, [x, y], k) => sum + Math.hypot(x - line[k][0], y - line[k][1]), 0);

test("anti-aliased shapes put down as much ink as their area", () => {
  const ink = (mark) =>
    rasterise({ width: 40, height: 40, marks: [mark] }, 1).data.reduce((sum, part) => sum + (255 - part) / 765, 0);
  expect(ink(fill(polygon(20.3, 19.6, 10, 4, 0.4), 0))).toBeCloseTo(200, 0);
  expect(ink(stroke([5, 7, 29, 25], 0, 2)) / (2 * 30 + Math.PI)).toBeCloseTo(1, 1);
});

describe("meshes", () => {
  test("each edge is drawn once, and regions have colours and names", () => {
    const mesh = unitSquare(2);
    mesh.defineRegion("steel", 2, (x) => x[0] <= 0.5);
    const { texts, colorAt, linesOf } = reader(plotMesh(mesh, { regions: ["steel", "top"], axes: false }));
    expect(texts).toEqual(["steel", "top"]);
    expect(colorAt(0.3, 0.1)).not.toEqual(colorAt(0.8, 0.1));
    expect(linesOf('opacity="0.7"').reduce((sum, line) => sum + length(line), 0)).toBeCloseTo(6 + 2 * Math.SQRT2, 1);
    for (const [, y] of linesOf('stroke-width="3"')[0]) expect(y).toBeCloseTo(1, 2);
    expect(() => plotMesh(mesh, { regions: ["stel"] })).toThrow('Did you mean "steel"?');
  });

  test("a solid shows the regions of its boundary", () => {
    const { texts } = reader(plotMesh(unitCube(1), { axes: false, width: 300 }));
    expect(texts.toSorted()).toEqual(["back", "bottom", "front", "left", "right", "top"]);
  });

  test("an SVG of many cells stays small", () => {
    expect(plotMesh(perturb(unitSquare(150))).svg({ scale: 1 }).length).toBeLessThan(7e5);
  });
});

describe("charts", () => {
  test("a curve has gaps where it has no value, and ends at the range", () => {
    const svg = plotLines({ x: [0, 1, 2, 3, 4], y: [0, 1, Number.NaN, 0, 4] }, { yRange: [0, 1] }).svg();
    const [first, second] = pathsOf(svg, 'stroke-width="1.8"');
    expect(Math.abs(second[1][1] - first[1][1])).toBeLessThan(1);
    expect((second[1][0] - second[0][0]) / (first[1][0] - first[0][0])).toBeCloseTo(0.25, 2);
  });

  test("a power law is straight, and its slope is in the legend and the triangle", () => {
    const h = [1, 0.5, 0.1];
    const svg = plotConvergence(h, { L2: h.map((size) => 7 * size ** 3) }, { slopes: { L2: 3 } }).svg();
    expect(textsOf(svg)).toContain("L2, slope 3.00");
    const slope = ([[x, y], [nextX, nextY]]) => (nextY - y) / (nextX - x);
    const [curve] = pathsOf(svg, 'stroke-width="1.8"');
    expect(curve).toHaveLength(2);
    expect(slope(pathsOf(svg, 'fill="#e6e8ed"')[0])).toBeCloseTo(slope(curve), 2);
  });

  test("bad input is refused with its cause", () => {
    expect(() => plotLines({ x: [0, 1], y: [0] })).toThrow("have 2 and 1 numbers");
    expect(() => plotLines([])).toThrow("nothing to plot");
    expect(() => plotConvergence([1, 2], [1, 2])).toThrow("errors by name");
    expect(() => plotConvergence([1, 2], { L2: [1] })).toThrow('2 sizes, but 1 errors "L2"');
  });
});

test("writePicture chooses the format by the extension", async () => {
  const folder = mkdtempSync(join(tmpdir(), "pictures-"));
  const picture = plotLines({ x: [0, 1], y: [0, 1] }, { width: 300, height: 200 });
  await writePicture(join(folder, "a.PNG"), picture);
  await writePicture(join(folder, "a.svg"), picture);
  expect(decode(readFileSync(join(folder, "a.PNG")))).toMatchObject({ width: 600, height: 400 });
  expect(readFileSync(join(folder, "a.svg"), "utf8")).toBe(picture.svg());
  await expect(writePicture(join(folder, "a.jpg"), picture)).rejects.toThrow("ends in .png or .svg");
  rmSync(folder, { recursive: true });
});
