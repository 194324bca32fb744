import { globSync } from "tinyglobby";
import { expect, test } from "vitest";
import { captured, ROOT, textOf } from "../../scripts/pages.js";

const files = new Set(globSync("**", { cwd: `${ROOT}/output/site` }));
const pages = new Map(
  [...files].filter((file) => file.endsWith(".html")).map((file) => [file, textOf(`output/site/${file}`)]),
);
const anchors = new Map([...pages].map(([file, html]) => [file, new Set(captured(html, / id="([^"]+)"/g))]));
const ORIGIN = "http://site.invalid";

function isBroken(page, target) {
  const { origin, pathname, hash } = new URL(target, `${ORIGIN}/${page}`);
  if (origin !== ORIGIN) return false;
  const file = decodeURIComponent(pathname)
    .slice(1)
    .replace(/(^|\/)$/, "$1index.html");
  return !files.has(file) || (hash !== "" && !anchors.get(file).has(decodeURIComponent(hash.slice(1))));
}

test("the site has the manual, the API reference and the playground", () => {
  const wanted = ["index.html", "tutorial/1-poisson.html", "api/solving-equations.html", "playground/index.html"];
  expect([...pages.keys()]).toEqual(expect.arrayContaining(wanted));
});

test("a missing page or anchor is noticed", () => {
  const targets = ["nowhere.html", "#nowhere", "2-materials-and-boundaries.html#the-check", "../"];
  expect(targets.map((target) => isBroken("tutorial/1-poisson.html", target))).toEqual([true, true, false, false]);
});

test.each([...pages.keys()])("%s has no broken link or equation, and loads nothing from elsewhere", (page) => {
  const html = pages.get(page);
  expect(captured(html, / (?:href|src)="([^"]+)"/g).filter((target) => isBroken(page, target))).toEqual([]);
  expect(captured(html, /<(?:img|script|link)\b[^>]* (?:href|src)="((?:https?:)?\/\/[^"]+)"/g)).toEqual([]);
  expect(captured(html.replace(/<code>.*?<\/code>/g, ""), /(data-mjx-error="[^"]*"|mathcolor="red"|\$\$)/g)).toEqual(
    [],
  );
});
