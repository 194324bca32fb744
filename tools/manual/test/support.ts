import { copyFileSync, existsSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { basename, join } from "node:path";
import { format } from "node:util";
import { globSync } from "tinyglobby";
import { expect, onTestFinished, vi } from "vitest";
import { onWarning, setThreadCount, threadCount } from "weakform";
import { readProblem, runProblem, writeOutputs } from "weakform/node";
import { blocksIn, captured, filesIn, linksOf, PAGES, programsIn, ROOT, textOf } from "../scripts/pages.js";

const hasSamples = (page) => /^```(ts|yaml)$/m.test(textOf(page));

/** The pages that solve whole problems take longer, and so belong to the long run. */
const isLong = (page) => /^docs\/(tutorial|how-to|own-solver)\//.test(page);
export const QUICK_PAGES = PAGES.filter((page) => hasSamples(page) && !isLong(page));
export const LONG_PAGES = PAGES.filter((page) => hasSamples(page) && isLong(page));

/** Moves into a new folder for the length of a test. It holds the meshes of the examples, and nothing else. */
export function enterWorkplace() {
  const folder = mkdtempSync(join(tmpdir(), "weakform-sample-"));
  const [home, threads] = [process.cwd(), threadCount()];
  onTestFinished(() => {
    setThreadCount(threads);
    process.chdir(home);
    rmSync(folder, { recursive: true });
  });
  process.chdir(folder);
  for (const mesh of globSync("examples/*.msh", { cwd: ROOT })) copyFileSync(join(ROOT, mesh), basename(mesh));
}

/** Does some work, which must draw no warning, and returns what it printed. */
async function printedBy(work, name) {
  const [printed, warnings] = [[], []];
  const stopListening = onWarning((message) => warnings.push(message));
  const log = vi.spyOn(console, "log").mockImplementation((...items) => printed.push(format(...items)));
  try {
    await work();
  } finally {
    log.mockRestore();
    stopListening();
  }
  expect.soft(warnings, name).toEqual([]);
  return printed;
}

/**
 * Runs a program as plain JavaScript, as a reader would save it. If it has comments that start with an arrow, it must
 * print exactly what they say.
 */
export async function checkProgram(code, name) {
  const file = join(process.cwd(), `${name}.mjs`);
  writeFileSync(file, code);
  const printed = await printedBy(() => import(file), name);
  const promised = captured(code, /\/\/ → (.*)/g);
  if (promised.length > 0) expect.soft(printed, name).toEqual(promised);
}

/** Solves a problem file. A report or a probe with an arrow in its comment must have that value. */
async function checkProblem(code, name) {
  writeFileSync(`${name}.yaml`, code);
  await printedBy(async () => {
    const problem = await readProblem(`${name}.yaml`);
    const { report, probes } = await runProblem(problem);
    await writeOutputs(problem);
    problem.dispose();
    for (const [, key, value, decimals] of code.matchAll(/^ +([^:\n]+):.*# → (-?\d+\.(\d+))/gm)) {
      expect.soft({ ...report, ...probes }[key].toFixed(decimals.length), `${key} of ${name}`).toBe(value);
    }
  }, name);
}

/** A page must draw the figures that it shows. In the mode `figures`, those drawings replace the stored ones. */
async function checkFigures(page) {
  for (const { path } of linksOf(page).filter((link) => link.path.endsWith(".png"))) {
    expect(existsSync(basename(path)), `The samples of ${page} must write ${basename(path)}.`).toBe(true);
    if (import.meta.env.MODE !== "figures") continue;
    const { default: sharp } = await import("sharp");
    await sharp(basename(path)).png({ palette: true, dither: 0 }).toFile(join(ROOT, path));
  }
}

/** Runs all samples of a page. */
export async function checkPage(page) {
  enterWorkplace();
  const text = textOf(page);
  for (const [name, content] of Object.entries(filesIn(text))) writeFileSync(name, content);
  for (const [index, code] of blocksIn(text, "yaml").entries()) await checkProblem(code, `problem-${index + 1}`);
  for (const [index, code] of programsIn(text).entries()) await checkProgram(code, `program-${index + 1}`);
  // The README borrows its pictures from the manual.
  if (page !== "README.md") await checkFigures(page);
}
