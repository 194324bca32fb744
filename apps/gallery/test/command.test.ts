import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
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

const mixed = caseOf("mixed", ({ compare }) => {
  compare("|u| <b>", 2.5, { exact: 2, absolute: 0.1, relation: "atLeast" });
  compare("lost", Number.NaN, { recomputed: 1 });
});

function fileOf(lines) {
  const folder = mkdtempSync(join(tmpdir(), "gallery-"));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  writeFileSync(join(folder, "rows.jsonl"), `${lines.join("\r\n")}\n`);
  return join(folder, "rows.jsonl");
}

test("--markdown prints one table, which says what is not printed and what fails", async () => {
  const { code, out } = await command([good, mixed], "--markdown");
  expect([code, out.length]).toEqual([1, 1]);
  expect(out[0]).toContain("Of 3 comparisons, 2 hold.");
  expect(out[0].split("\n").slice(-3)).toEqual([
    '| Euclid, "Elements" | size | 2 | 2 | 0 | printed |',
    '| Euclid, "Elements" | \\|u\\| \\<b> | ≥ 2 | 2.5 | 1.0e-1 | not printed: exact |',
    "| Euclid | lost | 1 | NaN **(fails)** | 0 | not printed: recomputed |",
  ]);
});

test("--from gives the same page without running, and later lines replace earlier ones", async () => {
  const lines = [...(await command([good], "--json", "--full")).out, ...(await command([mixed, good], "--json")).out];
  const idle = [caseOf("good"), caseOf("mixed")];
  expect(await command(idle, "--markdown", "--from", fileOf(lines))).toEqual(
    await command([good, mixed], "--markdown"),
  );
  for (const { load } of idle) expect(load).not.toHaveBeenCalled();
});

test("--from reports a missing case, a bad line and a missing file", async () => {
  const { out } = await command([good], "--json");
  const refusal = (code, text) => ({ code, errors: expect.arrayContaining([expect.stringContaining(text)]) });
  expect(await command([good, mixed], "--from", fileOf(out))).toMatchObject(refusal(1, "no comparison of mixed"));
  for (const bad of ["null", "{}", out[0].slice(0, 40), out[0].replace("printed", "guessed")]) {
    expect(await command([good], "--from", fileOf([...out, bad]))).toMatchObject(refusal(2, "in line 2 of"));
  }
  expect(await command([good], "--from", `${fileOf([])}.gone`)).toMatchObject(refusal(2, "Expected a file"));
  expect(await command([good], "--from", fileOf(out), "--full")).toMatchObject(refusal(2, "cannot be used with"));
});
