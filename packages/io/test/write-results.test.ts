import { mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { field, functionSpace, interpolate } from "@weakform/assembly";
import { formatCsv, sampleLine, samplePoints } from "@weakform/io";
import { vtuSeries, writeCsv, writeVtu } from "@weakform/io/node";
import { unitSquare } from "@weakform/mesh";
import { afterEach, beforeEach, describe, expect, test } from "vitest";
import { decode } from "./vtk/decode.js";

const mesh = unitSquare(2);
const space = functionSpace(mesh, "Lagrange", 2);
const closeTo = (values) => values.map((value) => expect.closeTo(value, 12));
let folder = "";
beforeEach(() => {
  folder = mkdtempSync(join(tmpdir(), "results-"));
});
afterEach(() => rmSync(folder, { recursive: true }));

/** Each listed step's time, and the first value in its file. */
function steps(name) {
  const listed = readFileSync(join(folder, name), "utf8").matchAll(/timestep="(.*?)".*file="(.*?)"/g);
  return [...listed].map(([, time, file]) => [
    +time,
    Math.round(decode(readFileSync(join(folder, file))).pointData.u[0]),
  ]);
}

describe("series", () => {
  test("is valid after every step, and holds the values at the time of each call", async () => {
    const u = field(space);
    const series = vtuSeries(join(folder, "heat.pvd"));
    await series.write(0, { u });
    expect(steps("heat.pvd")).toEqual([[0, 0]]);
    const pending = [1, 2].map((step) => {
      u.values.fill(step);
      return series.write(step * 1e-9, { u });
    });
    await Promise.all(pending);
    expect(steps("heat.pvd")).toEqual([
      [0, 0],
      [1e-9, 1],
      [2e-9, 2],
    ]);
    expect(readdirSync(folder)).toHaveLength(4);
    await expect(series.write(0, { u })).rejects.toThrow("must ascend, but 0 follows 2e-9");
  });

  test("resumes after the earlier steps, and only its own files", async () => {
    const path = join(folder, "heat.pvd");
    const series = vtuSeries(path);
    for (const time of [0, 1, 2]) await series.write(time, { u: field(space) });
    await vtuSeries(path, { resume: true }).write(1, { u: interpolate(space, 7) });
    expect(steps("heat.pvd")).toEqual([
      [0, 0],
      [1, 7],
    ]);
    writeFileSync(path, "other");
    await expect(vtuSeries(path, { resume: true }).write(1, mesh)).rejects.toThrow("Cannot resume");
  });
});

test("writeVtu makes folders, and refuses another extension", async () => {
  await writeVtu(join(folder, "out", "mesh.vtu"), mesh);
  expect(decode(readFileSync(join(folder, "out", "mesh.vtu"))).points).toHaveLength(9);
  await expect(writeVtu(join(folder, "mesh.vtk"), mesh)).rejects.toThrow("ends in .vtu");
});

describe("tables", () => {
  const u = interpolate(space, "x[0]*x[1]");

  test("probes give a column for each component", () => {
    const table = samplePoints({ u, q: "grad(u)", mark: new Array(8).fill(3) }, [[0.3, 0.7]]);
    expect(Object.keys(table)).toEqual(["x", "y", "u", "q_0", "q_1", "mark"]);
    expect(Object.values(table).map(([value]) => value)).toEqual(closeTo([0.3, 0.7, 0.21, 0.7, 0.3, 3]));
    expect(() => samplePoints({ u }, [[2, 2]])).toThrow("outside the mesh");
    expect(() => samplePoints({ x: u }, [[0, 0]])).toThrow('"x" would be written twice');
  });

  test("a line has gaps outside the mesh", async () => {
    const table = sampleLine({ u }, [0, 0.5], [1.5, 0.5], { count: 4 });
    expect([...table.u]).toEqual([...closeTo([0, 0.25, 0.5]), Number.NaN]);
    await writeCsv(join(folder, "line.csv"), table);
    expect(readFileSync(join(folder, "line.csv"), "utf8")).toMatch(/^distance,x,y,u\n.*\n1.5,1.5,0.5,\n$/s);
    expect(() => sampleLine({ u }, [2, 0], [2, 1])).toThrow("no point in the mesh");
  });

  test("names are quoted, and never become formulas", () => {
    const text = formatCsv({ "=1+1": [-1], 'a,"b"': [0.1], "@c": [1e-300], "d;=2": [2] });
    expect(text).toBe(`'=1+1,"a,""b""",'@c,"d;'=2"\n-1,0.1,1e-300,2\n`);
    expect(() => formatCsv({ a: [1], b: [1, 2] })).toThrow('"b" has 2 rows, but "a" has 1');
    expect(() => formatCsv({ u })).toThrow("Sample a field");
  });
});
