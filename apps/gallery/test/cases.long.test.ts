import { mkdtempSync, rmSync, statSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterAll, expect, test } from "vitest";
import { CASES } from "../src/cases.js";
import { runCase } from "../src/run.js";

const output = mkdtempSync(join(tmpdir(), "gallery-"));
afterAll(() => rmSync(output, { recursive: true }));

test.for(CASES)("$name is reproduced at the quick size", async (entry) => {
  const { rows, pictures } = await runCase(entry, { output, scale: 0.25 });
  expect(rows.filter(({ ok }) => !ok)).toEqual([]);
  expect(rows.length).toBeGreaterThan(0);
  expect(new Set(rows.map(({ quantity }) => quantity)).size).toBe(rows.length);
  expect(pictures.length).toBeGreaterThan(0);
  for (const path of pictures) expect(statSync(path).size).toBeGreaterThan(0);
});
