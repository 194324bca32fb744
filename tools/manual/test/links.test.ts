import { existsSync, statSync } from "node:fs";
import { join } from "node:path";
import { globSync } from "tinyglobby";
import { expect, test } from "vitest";
import { anchorOf, captured, linksOf, PAGES, proseOf, ROOT } from "../scripts/pages.js";

const exists = (path) => existsSync(join(ROOT, path));
const anchorsOf = (page) => captured(proseOf(page), /^#+ (.*)/gm).map(anchorOf);

test.each(PAGES)("the links of %s lead somewhere", (page) => {
  const isBroken = ({ path, anchor }) => !exists(path) || (anchor && !anchorsOf(path).includes(anchor));
  expect(linksOf(page).filter(isBroken)).toEqual([]);
});

test.each(PAGES)("the source files that %s names exist", (page) => {
  const named = captured(proseOf(page), /`((?:packages|apps|tools|examples)\/[\w./-]+)`/g);
  expect(named.filter((path) => !/\/(dist|output)\b/.test(path) && !exists(path))).toEqual([]);
});

test("the README lists every page of the manual", () => {
  const listed = linksOf("README.md").map(({ path }) => path);
  expect(PAGES.filter((page) => page.startsWith("docs/") && !listed.includes(page))).toEqual([]);
});

test("every picture is shown somewhere, and is small", () => {
  const shown = new Set(PAGES.flatMap(linksOf).map(({ path }) => path));
  const pictures = globSync("docs/**/*.{png,svg}", { cwd: ROOT });
  expect(pictures.filter((path) => !shown.has(path))).toEqual([]);
  expect(pictures.filter((path) => statSync(join(ROOT, path)).size > 100_000)).toEqual([]);
});
