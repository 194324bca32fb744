import { gzipSync } from "node:zlib";
import { chromium } from "playwright-core";
import { build, preview } from "vite";
import { findChromium } from "../../config/chromium.js";

/** A page's script, which shows the solution at the centre. */
export const POISSON = `
import { dirichlet, evaluate, field, form, functionSpace, solve, testFunction, unitSquare } from "weakform";

const V = functionSpace(unitSquare(32), "Lagrange", 2);
const u = field(V);
const F = form("inner(grad(u), grad(v))*dx - v*dx", { u, v: testFunction(V) });
solve(F, u, { dirichlet: [dirichlet(V, "boundary", 0)] });
document.querySelector("output").textContent = evaluate(u, [0.5, 0.5]);
`;

const PAGE =
  '<!doctype html><link rel="icon" href="data:,"><output></output><script type="module" src="/main.js"></script>';

/** Builds a page with Vite's defaults, and returns all its files. */
export async function bundleApp(project, script) {
  project.write("index.html", PAGE);
  project.write("main.js", script);
  const { output } = await build({ root: project.folder, configFile: false, logLevel: "error" });
  return output;
}

/** The bytes of all files, whether the page loads them at once or on demand. */
export function gzippedSize(files) {
  return files.reduce((sum, { code, source }) => sum + gzipSync(code ?? source).length, 0);
}

/** Serves the page that was built last, and returns what it shows. */
export async function textInChromium(project) {
  const server = await preview({ root: project.folder, configFile: false, preview: { host: "127.0.0.1", port: 0 } });
  const browser = await chromium.launch({ executablePath: findChromium(), args: ["--disable-quic", "--disable-gpu"] });
  try {
    const page = await browser.newPage();
    const failure = new Promise((_, reject) => page.on("pageerror", reject));
    page.setDefaultTimeout(300_000);
    const shown = page.goto(server.resolvedUrls.local[0]).then(() => page.textContent("output:not(:empty)"));
    return await Promise.race([shown, failure]);
  } finally {
    await browser.close();
    await server.close();
  }
}
