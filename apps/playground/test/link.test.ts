import { deflateSync } from "node:zlib";
import fc from "fast-check";
import { expect, test } from "vitest";
import { fragmentOf, LINK_PREFIX, sheetOf } from "../src/storage/link.js";
import { viewSettings } from "../src/view-settings.js";

const linkTo = (json) => LINK_PREFIX + deflateSync(json).toString("base64url");
const view = viewSettings({ show: "σ", colormap: "magma", edges: true });

test("any text comes back from its link, which needs no escaping", async () => {
  await fc.assert(
    fc.asyncProperty(fc.string({ unit: "grapheme", maxLength: 2000, size: "max" }), async (text) => {
      const fragment = await fragmentOf({ text, view });
      expect(fragment).toMatch(/^#problem=[\w-]+$/);
      expect(await sheetOf(fragment)).toEqual({ text, view });
    }),
    { numRuns: 15 },
  );
});

test("a link that is cut short or altered is refused", async () => {
  const fragment = await fragmentOf({ text: "let: {k: 0.5, f: 3}", view });
  for (let at = LINK_PREFIX.length; at < fragment.length - 1; at += 7) {
    const altered = fragment.slice(0, at) + (fragment[at] === "A" ? "B" : "A") + fragment.slice(at + 1);
    await expect(sheetOf(fragment.slice(0, at))).rejects.toThrow("damaged or cut short");
    await expect(sheetOf(altered)).rejects.toThrow("damaged or cut short");
  }
  for (const json of ["null", "[]", '{"text": 5}', "{"]) await expect(sheetOf(linkTo(json))).rejects.toThrow("damaged");
});

test("only a text and known settings are taken from a link", async () => {
  const json = JSON.stringify({ text: "a\r\nb", more: 1, view: { colormap: "constructor", show: {}, edges: "yes" } });
  expect(await sheetOf(linkTo(json))).toEqual({ text: "a\nb", view: viewSettings({}) });
});

test("a link neither packs nor unpacks past the limit", async () => {
  await expect(fragmentOf({ text: "x".repeat(100_001), view })).rejects.toThrow("100 kB at most");
  await expect(sheetOf(linkTo(JSON.stringify({ text: " ".repeat(5e6) })))).rejects.toThrow("100 kB at most");
});
