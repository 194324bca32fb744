import { existsSync, readFileSync } from "node:fs";
import { createServer } from "node:http";
import { extname, join } from "node:path";
import { fileURLToPath } from "node:url";
import { deflateSync } from "node:zlib";
import { type Browser, chromium } from "playwright-core";
import { afterAll, beforeAll, expect, onTestFinished } from "vitest";
import { findChromium, QUIET } from "../../../../tools/config/chromium.js";
import { ISOLATION } from "../../vite.config.js";

const SITE = fileURLToPath(new URL("../../dist", import.meta.url));
/** The site must work from any folder of a host. */
const FOLDER = "/some/folder/";
const TYPES = { ".html": "text/html", ".js": "text/javascript", ".css": "text/css", ".svg": "image/svg+xml" };

/** -k u'' = f with u(0) = u(1) = 0, so u = f x (1 - x) / (2 k), with the mean f / (12 k). */
export const POISSON = `mesh: {unitSquare: 4}
fields:
  u: {family: Lagrange, degree: 2, test: v}
let:
  k: 0.5 # 0.25 to 2
  f: 3 # 0 to 6
equation: k*inner(grad(u), grad(v))*dx - f*v*dx
dirichlet:
  - {field: u, region: [left, right], value: 0}
report:
  mean: u*dx
`;

export const linkTo = (text, view = {}) =>
  `#problem=${deflateSync(JSON.stringify({ text, view })).toString("base64url")}`;

/** A plain static host, which notes what it is asked for and does not have. */
async function serve(isIsolated, strays) {
  const headers = { "Content-Security-Policy": "script-src 'self' 'wasm-unsafe-eval'", ...(isIsolated && ISOLATION) };
  const server = createServer(({ url }, response) => {
    const file = join(SITE, url.slice(FOLDER.length) || "index.html");
    if (!url.startsWith(FOLDER) || !existsSync(file)) {
      strays.push(url);
      return response.writeHead(404).end();
    }
    response.writeHead(200, { ...headers, "Content-Type": TYPES[extname(file)] ?? "application/octet-stream" });
    response.end(readFileSync(file));
  });
  await new Promise((resolve) => server.listen(0, "127.0.0.1", resolve));
  onTestFinished(() => void server.close());
  return `http://127.0.0.1:${server.address().port}${FOLDER}`;
}

let browser: Browser;
beforeAll(async () => {
  browser = await chromium.launch({ executablePath: findChromium(), args: QUIET });
});
afterAll(() => browser?.close());

/** Opens the site in a fresh profile. The test fails on any error, breach of the policy, or request for another file. */
export async function visit(fragment, { isIsolated = false, ...options } = {}) {
  const faults = [];
  const url = await serve(isIsolated, faults);
  const context = await browser.newContext({ viewport: { width: 1100, height: 700 }, ...options });
  context.setDefaultTimeout(300_000);
  const page = await context.newPage();
  page.on("pageerror", (error) => faults.push(error.message));
  page.on("console", (message) => message.type() === "error" && faults.push(message.text()));
  page.on("request", (request) => request.url().startsWith(url) || faults.push(request.url()));
  onTestFinished(async () => {
    await context.close();
    expect(faults).toEqual([]);
  });
  await page.goto(url + fragment);
  return { page, url };
}

/** Waits for the solve to end, and checks how. */
export async function ended(page, state = "solved") {
  await page.waitForSelector('body[data-state]:not([data-state="solving"])');
  expect(await page.getAttribute("body", "data-state"), await page.textContent("#status")).toBe(state);
}

/** The first number of each row of the results. */
export async function resultsOf(page) {
  const rows = await page.$$eval("#results > *", (items) =>
    items.map((item) => [item.firstChild.textContent, item.lastChild.textContent]),
  );
  return Object.fromEntries(rows.map(([name, text]) => [name, Number.parseFloat(text.replace(/,(?=\d)/g, ""))]));
}

export const textOf = async (page) => (await page.locator(".cm-line").allTextContents()).join("\n");

/** Types over the whole problem. */
export async function write(page, text) {
  await page.getByRole("textbox", { name: "Problem file" }).press("ControlOrMeta+a");
  await page.keyboard.insertText(text);
}

/** The bytes of what a button downloads. */
export async function downloaded(page, name) {
  const [download] = await Promise.all([page.waitForEvent("download"), page.getByRole("button", { name }).click()]);
  return readFileSync(await download.path());
}

/** The name, the value and the point in the readout. */
export async function readoutOf(page) {
  const [, name, value, point] = /^(\S+) = (\S+) at \(?([^)]+)/.exec(
    await page.locator("#readout:visible").textContent(),
  );
  return { name, value: Number(value), point: point.split(",").map(Number) };
}
