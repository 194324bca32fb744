// Reads the Markdown pages of the repository: their samples, their links and their headings.
import { readFileSync } from "node:fs";
import { join, posix } from "node:path";
import { fileURLToPath } from "node:url";
import { globSync } from "tinyglobby";

/** The folder of the repository. */
export const ROOT = fileURLToPath(new URL("../../..", import.meta.url));

/** Every page that users read, by its path from the root. */
export const PAGES = globSync(["README.md", "docs/**/*.md", "{packages,apps,tools}/*/README.md"], { cwd: ROOT }).sort();

const BLOCK = /^```(\w*)\n(.*?)^```/gms;

/** The text of a file, by its path from the root. */
export const textOf = (path) => readFileSync(join(ROOT, path), "utf8");

/** What the first group of a pattern captures, at each match. */
export const captured = (text, pattern) => [...text.matchAll(pattern)].map(([, first]) => first);

/** A page without its blocks of code. */
export const proseOf = (page) => textOf(page).replace(BLOCK, "");

/** The blocks of code in one language. */
export function blocksIn(text, language) {
  return [...text.matchAll(BLOCK)].filter(([, own]) => own === language).map(([, , code]) => code);
}

/** The programs in a text. A `ts` block that starts with an import begins one, and any other continues the last. */
export function programsIn(text) {
  const programs = [];
  for (const code of blocksIn(text, "ts")) {
    if (code.startsWith("import ") || programs.length === 0) programs.push(code);
    else programs[programs.length - 1] += `\n${code}`;
  }
  return programs;
}

/** The blocks that a text tells its reader to save, by the name of their file. */
export function filesIn(text) {
  const matches = text.matchAll(/Save\s+this\s+(?:\w+\s+)?as\s+`([\w.-]+)`.*?^```\w*\n(.*?)^```/gms);
  return Object.fromEntries([...matches].map(([, name, content]) => [name, content]));
}

/** The anchor that GitHub makes from a heading. */
export function anchorOf(heading) {
  return heading
    .toLowerCase()
    .replace(/[^\p{L}\p{N} _-]/gu, "")
    .replaceAll(" ", "-");
}

/** Where a link on a page leads: a path from the root, and perhaps an anchor. */
export function destinationOf(page, target) {
  const [file, anchor] = target.split("#");
  return { path: file ? posix.join(page, "..", file) : page, anchor };
}

/** The links and pictures of a page that lead into the repository. */
export function linksOf(page) {
  const prose = proseOf(page).replace(/`[^`\n]*`|\$\$.*?\$\$/gs, "");
  const targets = [...captured(prose, /\]\(([^)\s]+)/g), ...captured(prose, /\b(?:src|href)="([^"]+)"/g)];
  return targets.filter((target) => !/^https?:/.test(target)).map((target) => destinationOf(page, target));
}
