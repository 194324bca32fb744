import { existsSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { afterAll, expect, test } from "vitest";
import { parse, stringify } from "yaml";
import { r13 } from "../src/command.js";
import { readParsed } from "../src/input/files.js";
import { gasOf, reader } from "../src/input/gas.js";
import { readRuns } from "../src/input/runs.js";

const example = (name) => fileURLToPath(new URL(`../examples/${name}`, import.meta.url));
const exact = JSON.parse(readFileSync(example("ring-exact.json"), "utf8"));
const root = mkdtempSync(join(tmpdir(), "r13-"));
afterAll(() => rmSync(root, { recursive: true }));

/** Runs the example of the ring on its coarse mesh, without pictures, after a change to its input. */
async function run(change, points) {
  const folder = mkdtempSync(join(root, "run-"));
  const input = parse(readFileSync(example("ring.yml"), "utf8"));
  Object.assign(input, { output_folder: folder, meshes: [example("ring0.msh")] });
  input.convergence_study.exact_solution = example("ring-exact.json");
  input.postprocessing.write_pdfs = false;
  change(input);
  writeFileSync(join(folder, "input.yml"), stringify(input));
  writeFileSync(join(folder, "points.json"), JSON.stringify(points ?? []));

  const [out, err] = [[], []];
  const args = [join(folder, "input.yml"), ...(points ? ["--sample", join(folder, "points.json")] : [])];
  const code = await r13(args, { log: (line) => out.push(line), error: (line) => err.push(line) });
  const table = (name) => {
    const [heading, ...rows] = readFileSync(join(folder, name), "utf8")
      .trim()
      .split(/\r?\n/)
      .map((line) => line.split(","));
    return Object.fromEntries(heading.map((column, k) => [column, rows.map((row) => Number(row[k]))]));
  };
  return { code, out: out.join("\n"), err: err.join("\n"), table, has: (name) => existsSync(join(folder, name)) };
}

function useLinearElements(input, stabilisation) {
  input.elements.s.degree = 1;
  input.elements.sigma.degree = 1;
  input.stabilization[stabilisation].enable = true;
}

test("the ring converges to its exact solution, and is sampled on the last mesh", async () => {
  const points = exact.rows.map((row) => row.slice(0, 2));
  const { code, out, table, has } = await run((input) => input.meshes.push(example("ring1.msh")), points);
  expect(code).toBe(0);
  const errors = table("errors.csv");
  const rows = JSON.parse(out);
  for (const [k, name] of exact.columns.slice(2).entries()) {
    const [coarse, fine] = errors[`${name}_rms`];
    expect(fine).toBeLessThan(coarse / 1.5);
    const size = Math.max(...exact.rows.map((row) => Math.abs(row[k + 2])));
    const miss = Math.max(...rows.map((row, at) => Math.abs(row[k] - exact.rows[at][k + 2])));
    expect(miss / size).toBeCloseTo(errors[`${name}_max`][1], 10);
  }
  expect(["solution_0.vtu", "solution_1.vtu", "convergence.png"].every(has)).toBe(true);
});

test("with least squares, linear elements converge on the whole system", async () => {
  const { table } = await run((input) => {
    useLinearElements(input, "gls");
    input.meshes.push(example("ring1.msh"));
  });
  for (const name of exact.columns.slice(2)) {
    const [coarse, fine] = table("errors.csv")[`${name}_rms`];
    expect(fine).toBeLessThan(coarse / 1.5);
  }
});

test("a parameter study solves for each value, and conserves mass", async () => {
  const { code, table, has } = await run((input) => {
    useLinearElements(input, "cip");
    Object.assign(input, { mode: "stress", polar_coord_syst: false });
    for (const wall of Object.values(input.bcs)) Object.assign(wall, { u_x_w: 0, u_y_w: 0, epsilon_w: 0 });
    Object.assign(input.bcs[3100], { u_x_w: "x[0]/2", u_y_w: "x[1]/2" });
    input.mass_source = 16 / 15;
    input.bcs[3100].epsilon_w = 1;
    input.convergence_study = { enable: false, rescale_pressure: true, write_systemmatrix: true };
    input.postprocessing.write_vecs = true;
    input.parameter_study = { enable: true, parameter_key: ["regs", 4000, "kn"], parameter_values: [0.5, 1] };
  });
  expect(code).toBe(0);
  const results = table("results.csv");
  expect(results["regs.4000.kn"]).toEqual([0.5, 1]);
  for (const flow of results.massflow_3100) expect(flow / (4 * Math.PI)).toBeCloseTo(1, 1);
  expect(results.massflow_3100[0]).not.toBe(results.massflow_3100[1]);
  expect(table("regs.4000.kn=1/vertices_0.csv").p.reduce((a, b) => a + b)).toBeCloseTo(0, 9);
  expect(has("regs.4000.kn=0.5/matrix_0.csv")).toBe(true);
});

function heatOnly(input) {
  input.mode = "heat";
  input.postprocessing = {};
  input.convergence_study.enable = false;
}

test("the mode heat draws its fields, and has no values of the others", async () => {
  const { out, has } = await run(
    (input) => {
      heatOnly(input);
      input.postprocessing.write_pdfs = true;
    },
    [[1, 0]],
  );
  expect(JSON.parse(out)[0].map((value) => value === null)).toEqual([false, false, false, ...Array(6).fill(true)]);
  expect(["theta_0.png", "s_0.png", "p_0.png"].map(has)).toEqual([true, true, false]);
});

test.each([
  [(input) => Object.assign(input.convergence_study, { exact_solution: "esols/a.cpp" }), /C\+\+.*sampled values/],
  [(input) => Object.assign(input, { nsd: 3 }), /nsd: only plane problems/],
  [(input) => Object.assign(input, { heat_sorce: 1 }), /heat_sorce/],
  [(input) => delete input.bcs[3000].theta_w, /bcs.3000.theta_w: /],
  [(input) => delete input.bcs[3000], /tagged 3000, with no entry in bcs/],
  [(input) => Object.assign(input.bcs[3000], { p_w: "R^2" }), /bcs.3000.p_w: .*pow/],
  [(input) => Object.assign(input.bcs[3000], { p_w: "0,5" }), /bcs.3000.p_w: .*decimal comma/],
  [(input) => Object.assign(input, { meshes: ["lost.h5"] }), /lost.h5 is missing/],
  [(input) => Object.assign(input, { mode: "heat" }), /no mass flow/],
  [(input) => Object.assign(input.parameter_study, { enable: true, parameter_key: ["kn"] }), /input has no kn/],
])("bad input exits with 2: %#", async (change, message) => {
  expect(await run(change)).toMatchObject({ code: 2, out: "", err: expect.stringMatching(message) });
});

test("in a square that DOLFIN wrote, the centre has the mean temperature of the sides", async () => {
  const meshes = [fileURLToPath(new URL("fixtures/square.h5", import.meta.url))];
  const { out } = await run((input) => heatOnly(Object.assign(input, { meshes })), [[0.5, 0.5]]);
  expect(JSON.parse(out)[0][0]).toBeCloseTo((1 + 3 * 2) / 4, 10);
});

test("a line integral may end on a curved wall", async () => {
  const { table } = await run((input) => {
    heatOnly(input);
    const ray = (radius) => [Math.cos(0.1), Math.sin(0.1)].map((x) => radius * x);
    input.postprocessing.line_integrals = [{ name: "length", expr: 1, start: ray(0.5), end: ray(2), res: 5000 }];
  });
  expect(table("results.csv").length[0]).toBeCloseTo(1.5, 12);
});

test.each([
  ["UTF-16", (text) => Buffer.from(`\uFEFF${text}`, "utf16le")],
  ["UTF-16 in the other order", (text) => Buffer.from(`\uFEFF${text}`, "utf16le").swap16()],
  ["a mark and CRLF", (text) => `\uFEFF${text.replaceAll("\n", "\r\n")}`],
  ["Latin-1 and CR", (text) => Buffer.from(text.replaceAll("\n", "\r"), "latin1")],
  ["other letter case", (text) => text.replaceAll("Lagrange", "lagrange").replace("mode: r13", "mode: R13")],
  ["a pasted minus", (text) => text.replace("-0.27", "−0.27").replace("delta_p: 0.01", "delta_p: 1e−2")],
  ["Fortran's numbers", (text) => text.replace("0.27", "2.7D-01").replace("delta_p: 0.01", "delta_p: 1.0D-02")],
  ["quoted numbers", (text) => text.replace(/(nsd|degree): (\d)/g, '$1: "$2"')],
])("an input saved with %s reads as the clean one", (_, save) => {
  const read = (content) => {
    writeFileSync(join(root, "saved.yml"), content);
    const [{ input }] = readRuns(join(root, "saved.yml"));
    return [gasOf(input, reader(expect.fail)), input.postprocessing, input.stabilization];
  };
  const text = readFileSync(example("ring.yml"), "utf8").replace("mean ux", "débit");
  expect(read(save(text))).toEqual(read(text));
});

test("equal degrees without stabilisation draw a warning", async () => {
  const { err } = await run((input) => {
    heatOnly(input);
    input.elements.s.degree = 1;
  });
  expect(err).toMatch(/theta is likely to oscillate/);
});

test("a point far outside the mesh is bad input", async () => {
  expect(await run(heatOnly, [[0, 0]])).toMatchObject({ code: 2, err: expect.stringMatching(/outside the mesh/) });
});

test("a source in a closed vessel has no solution, and exits with 1", async () => {
  const result = await run((input) => {
    useLinearElements(input, "cip");
    Object.assign(input, { mode: "stress", mass_source: 1 });
    for (const wall of Object.values(input.bcs)) wall.epsilon_w = 0;
  });
  expect(result).toMatchObject({ code: 1, err: expect.stringMatching(/out of balance/) });
});

test("no-break spaces, as pasted from a web page, are spaces", () => {
  const path = join(root, "pasted.yml");
  writeFileSync(path, readFileSync(example("ring.yml"), "utf8").replaceAll(" ", "\u00a0"));
  expect(readParsed(path, parse)).toEqual(readParsed(example("ring.yml"), parse));
});
