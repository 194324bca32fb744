import { mkdtempSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { expect, onTestFinished, test, vi } from "vitest";
import { plotLines, SolveError } from "weakform";
import { gallery } from "../src/command.js";
import { comparison } from "../src/comparison.js";

const caseOf = (name, run) => ({ name, authors: "Euclid", title: "Elements", load: vi.fn(async () => ({ run })) });
const good = caseOf("good", ({ compare, full }) => compare("size", full ? 8 : 2, { printed: full ? 8 : 2 }));

async function command(cases, ...args) {
  const [out, errors] = [[], []];
  const code = await gallery(cases, args, { log: (line) => out.push(line), error: (line) => errors.push(line) });
  return { code, out, errors };
}

test.for([
  [101, { exact: 100, relative: 0.01 }, true],
  [98.9, { exact: 100, relative: 0.01 }, false],
  [-101, { exact: -100, relative: 0.01 }, true],
  [28.5, { printed: 28 }, false],
  [9, { printed: 4, absolute: 0.4, relation: "atLeast" }, true],
  [3.7, { printed: 4, absolute: 0.4, relation: "atLeast" }, true],
  [3.5, { printed: 4, absolute: 0.4, relation: "atLeast" }, false],
  [3, { recomputed: 4, relation: "atMost" }, true],
  [5, { recomputed: 4, relation: "atMost" }, false],
  [Number.NaN, { exact: 0, absolute: 1 }, false],
  [Infinity, { exact: 0, relation: "atLeast" }, false],
])("%d against %j is %s", ([computed, expectation, ok]) => {
  expect(comparison("q", computed, expectation).ok).toBe(ok);
});

test("--json prints rows alone, and loads only the cases named", async () => {
  const other = caseOf("other", () => {});
  const { code, out } = await command([other, good], "--json", "--full", "good");
  const row = { case: "good", quantity: "size", computed: 8, expected: 8, tolerance: 0, ok: true };
  const provenance = { relation: "equal", source: "printed", paper: { authors: "Euclid", title: "Elements" } };
  expect(out.map((line) => JSON.parse(line))).toEqual([{ ...row, ...provenance }]);
  expect(code).toBe(0);
  expect(other.load).not.toHaveBeenCalled();
});

test("a wrong number or a failed solve exits with 1, after the other cases have run", async () => {
  const wrong = caseOf("wrong", ({ compare }) => compare("angle", 3, { exact: Math.PI }));
  const broken = caseOf("broken", () => Promise.reject(new SolveError("No answer.")));
  const { code, out, errors } = await command([wrong, broken, good]);
  expect(code).toBe(1);
  expect(out.join("\n")).toMatch(/FAIL +3 +3.141593 .*exact +angle.*ok +2 +2 .*printed +size/s);
  expect(errors).toEqual(["broken stopped: No answer.", "Not reproduced: wrong, broken."]);
});

test("bad arguments exit with 2 before anything runs", async () => {
  const errors = ['There is no case "god". The cases are: good.'];
  expect(await command([good], "good", "god")).toEqual({ code: 2, out: [], errors });
  expect(await command([good], "--ful")).toMatchObject({ code: 2, errors: [expect.stringContaining("--full")] });
});

test("with --json, pictures are drawn only on request", async () => {
  const output = mkdtempSync(join(tmpdir(), "gallery-"));
  onTestFinished(() => rmSync(output, { recursive: true }));
  const make = vi.fn(() => plotLines({ x: [0, 1], y: [0, 1] }));
  const drawn = caseOf("drawn", ({ draw }) => draw("u.svg", make));
  await command([drawn], "--json");
  expect(make).not.toHaveBeenCalled();
  expect((await command([drawn], "--json", "--output", output)).out).toEqual([]);
  expect(readFileSync(join(output, "drawn-u.svg"), "utf8")).toContain("<svg");
});
