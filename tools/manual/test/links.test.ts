import { existsSync, statSync } from "node:fs";
import { join, relative } from "node:path";
import { globSync } from "tinyglobby";
import { expect, test } from "vitest";
import { PACKAGES } from "../../packaging/scripts/workspace.js";
import { anchorOf, captured, linksOf, PAGES, proseOf, ROOT, textOf } from "../scripts/pages.js";

const exists = (path) => existsSync(join(ROOT, path));
const anchorsOf = (page) => captured(proseOf(page), /^#+ (.*)/gm).map(anchorOf);

test.each(PAGES)("the links of %s lead somewhere", (page) => {
  const isBroken = ({ path, anchor }) => !exists(path) || (anchor && !anchorsOf(path).includes(anchor));
  expect(linksOf(page).filter(isBroken)).toEqual([]);
});

test.each(PAGES)("the source files that %s names exist", (page) => {
  const named = captured(proseOf(page), /`((?:packages|apps|tools|examples|docs)\/[\w./-]+)`/g);
  expect(named.filter((path) => !/\/(dist|output)\b/.test(path) && !exists(path))).toEqual([]);
});

test("the manual's first page lists all the others", () => {
  const listed = ["docs/README.md", ...linksOf("docs/README.md").map(({ path }) => path)];
  expect(PAGES.filter((page) => page.startsWith("docs/") && !listed.includes(page))).toEqual([]);
});

test("every picture is shown somewhere, and is small", () => {
  const shown = new Set(PAGES.flatMap(linksOf).map(({ path }) => path));
  const pictures = globSync("docs/**/*.{png,svg}", { cwd: ROOT });
  expect(pictures.filter((path) => !shown.has(path))).toEqual([]);
  expect(pictures.filter((path) => statSync(join(ROOT, path)).size > 100_000)).toEqual([]);
});

test.each(PACKAGES)("the README of $name stands alone, and names its dependencies", ({ folder, dependencies }) => {
  const page = `${relative(ROOT, folder)}/README.md`;
  expect(linksOf(page)).toEqual([]);
  const [, section] = textOf(page).split("## Dependencies");
  expect(captured(section, /`([^`]+)`/g)).toEqual(expect.arrayContaining(Object.keys(dependencies)));
});

test.each(PAGES.filter((page) => /^docs\/tutorial\/\d/.test(page)))("%s has all the parts of a lesson", (page) => {
  for (const part of [/\]\(\.\.\/sketches\//, /^\$\$$/m, /\]\(\.\.\/images\//, /^## The check$/m, / → /]) {
    expect(textOf(page)).toMatch(part);
  }
});
