import { existsSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { globSync } from "tinyglobby";
import { expect, onTestFinished, test, vi } from "vitest";
import { onWarning, setThreadCount, threadCount } from "weakform";

const root = fileURLToPath(new URL("../../..", import.meta.url));
const pages = globSync(["README.md", "docs/**/*.md", "{packages,apps,tools}/*/README.md"], { cwd: root }).sort();
const textOf = (page) => readFileSync(join(root, page), "utf8");

const samples = pages.flatMap((page) =>
  [...textOf(page).matchAll(/^```ts\n([\s\S]*?)^```/gm)].map(([, code], index) => ({ page, number: index + 1, code })),
);

test.each(samples)("sample $number of $page runs in an empty folder, with no warning", async ({ code }) => {
  const folder = mkdtempSync(join(tmpdir(), "weakform-sample-"));
  const [home, threads] = [process.cwd(), threadCount()];
  const warnings = [];
  const stopListening = onWarning((message) => warnings.push(message));
  const log = vi.spyOn(console, "log").mockImplementation(() => {});
  onTestFinished(() => {
    log.mockRestore();
    stopListening();
    setThreadCount(threads);
    process.chdir(home);
    rmSync(folder, { recursive: true });
  });

  writeFileSync(join(folder, "sample.ts"), code);
  process.chdir(folder);
  await import(join(folder, "sample.ts"));
  expect(warnings).toEqual([]);
});

test.each(pages)("the links of %s lead somewhere", (page) => {
  const targets = [...textOf(page).matchAll(/\]\((?!https?:|#)([^)#\s]+)[^)]*\)/g)].map(([, target]) => target);
  const missing = targets.filter((target) => !existsSync(join(root, page, "..", target)));
  expect(missing).toEqual([]);
});
