import { chromium } from "playwright-core";
import { preview } from "vite";
import { afterAll, expect, onTestFinished, test } from "vitest";
import { findChromium, QUIET } from "../../../config/chromium.js";
import { ROOT } from "../../scripts/pages.js";

const server = await preview({
  root: ROOT,
  configFile: false,
  appType: "mpa",
  build: { outDir: "output/site" },
  preview: { host: "127.0.0.1", port: 0 },
});
const [home] = server.resolvedUrls.local;
const browser = await chromium.launch({ executablePath: findChromium(), args: QUIET });
afterAll(() => Promise.all([browser.close(), server.close()]));

/** Opens a page of the site. The test fails on any error, and on any request that would leave the site. */
async function visit(path, width = 1280) {
  const faults = [];
  const context = await browser.newContext({ viewport: { width, height: 800 } });
  context.setDefaultTimeout(120_000);
  await context.route(
    (url) => !url.href.startsWith(home),
    (route) => {
      faults.push(route.request().url());
      return route.abort();
    },
  );
  const page = await context.newPage();
  page.on("pageerror", (error) => faults.push(error.message));
  page.on("console", (message) => message.type() === "error" && faults.push(message.text()));
  onTestFinished(async () => {
    await context.close();
    expect(faults).toEqual([]);
  });
  await page.goto(home + path, { waitUntil: "networkidle" });
  return page;
}

async function openFirstResult(page, words) {
  await page.getByRole("button", { name: "Search" }).click();
  await page.getByRole("searchbox").fill(words);
  await page.locator(".VPLocalSearchBox .result").first().click();
}

test.each([1280, 390])("at a width of %i, a search for Robin leads to an equation and a picture", async (width) => {
  const page = await visit("", width);
  await openFirstResult(page, "Robin");
  await page.getByRole("heading", { level: 1, name: "Neumann and Robin conditions" }).waitFor();

  const equation = await page.locator('main mjx-container[display="true"] > svg').first().boundingBox();
  expect(equation.width).toBeGreaterThan(200);
  const picture = page.locator('main img[src$=".png"]').first();
  expect(await picture.evaluate((image) => image.decode().then(() => image.naturalWidth))).toBeGreaterThan(200);
});

test("a search for a function leads to its example", async () => {
  const page = await visit("");
  await openFirstResult(page, "eigenmodes");
  await page.waitForURL(/api\/solving-equations\.html#eigenmodes/);
  await page.getByText("eigenmodes(stiffness, mass, { dirichlet").waitFor();
});

test.each(["", "tutorial/3-elasticity.html", "how-to/plasticity.html", "reference/solvers.html", "api/plotting.html"])(
  "the page /%s fits a phone",
  async (path) => {
    const page = await visit(path, 390);
    expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBeLessThanOrEqual(390);
  },
);

test("the playground opens from the menu, and solves", async () => {
  const page = await visit("");
  await page.getByRole("navigation", { name: "Main Navigation" }).getByRole("link", { name: "Playground" }).click();
  await page.waitForSelector('body[data-state="solved"]');
});
