// Copies the pages into one folder for the site's generator. In the repository, links lead to files all over the tree.
import { cpSync, mkdirSync, writeFileSync } from "node:fs";
import { dirname, join, posix } from "node:path";
import { blocksIn, destinationOf, PAGES, programsIn, ROOT, textOf } from "./pages.js";

const SITE_PAGES = PAGES.filter((page) => page.startsWith("docs/") || /^(packages|apps)\//.test(page));

/** Where a file of the repository lies in the site's sources. */
export function placeOf(path) {
  if (path.startsWith("docs/")) return path.slice("docs/".length).replace(/README\.md$/, "index.md");
  // A file that is not a page is shown as text.
  return SITE_PAGES.includes(path) ? path.replace("/README.md", ".md") : `files/${path}.md`;
}

function write(folder, place, text) {
  mkdirSync(dirname(join(folder, place)), { recursive: true });
  writeFileSync(join(folder, place), text);
}

/** Makes sure that the site has what a link leads to, and returns the link as the site needs it. */
function relinked(folder, page, target) {
  if (/^(https?:|#)/.test(target)) return target;
  const { path, anchor } = destinationOf(page, target);
  const place = placeOf(path);
  if (place.startsWith("files/")) {
    write(folder, place, `---\nsearch: false\n---\n# ${path}\n\n\`\`\`\n${textOf(path)}\n\`\`\`\n`);
  } else if (!path.endsWith(".md")) {
    cpSync(join(ROOT, path), join(folder, place));
  }
  return `./${posix.relative(posix.dirname(placeOf(page)), place)}${anchor ? `#${anchor}` : ""}`;
}

/** A program that a page gives in pieces is also offered whole, for copying. */
function wholeProgramsOf(text) {
  const pieces = blocksIn(text, "ts");
  const joined = programsIn(text).filter((program) => !pieces.includes(program));
  return joined
    .map((program) => `\n::: details The whole program, in one piece\n\`\`\`ts\n${program}\`\`\`\n:::\n`)
    .join("");
}

/** Writes the pages, and the pictures and files that they link to, into a folder. */
export function stagePages(folder) {
  for (const page of SITE_PAGES) {
    const text = textOf(page);
    // The first three alternatives pass over code and equations.
    const staged = text.replace(
      /^```.*?^```|`[^`\n]*`|\$\$.*?\$\$|(\]\(|\bsrc=")([^)\s"]+)/gms,
      (match, opening, target) => (opening ? opening + relinked(folder, page, target) : match),
    );
    write(folder, placeOf(page), staged + wholeProgramsOf(text));
  }
}
