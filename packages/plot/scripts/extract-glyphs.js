// Stores the outlines of the characters that pictures need, so that no font file is parsed at run time.
// From the package's folder: node scripts/extract-glyphs.js
import { readFileSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";

const require = createRequire(import.meta.url);
const file = readFileSync(require.resolve("@expo-google-fonts/inter/400Regular/Inter_400Regular.ttf"));
const font = require("opentype.js").parse(Uint8Array.from(file).buffer);

const between = (first, last) =>
  Array.from({ length: last.codePointAt(0) - first.codePointAt(0) + 1 }, (_, k) =>
    String.fromCodePoint(first.codePointAt(0) + k),
  );
const characters = [
  ...[" ~", "Àÿ", "ΑΩ", "αω", "₀₉"].flatMap(([first, last]) => between(first, last)),
  ..."°±µ·–—‘’“”…′‖−∂∆√∞∫≈≠≤≥→ℓϑϕϵ□ČčŁłŠšŽžőű",
].filter((character) => font.charToGlyphIndex(character) > 0);

const inThousandths = (length) => Math.round((length * 1000) / font.unitsPerEm);

function outline(character, heightOf = (y) => y) {
  const { advanceWidth, path } = font.charToGlyph(character);
  let last = "";
  const commands = path.commands.map(({ type, x, y, x1, y1 }) => {
    const end = `${inThousandths(x)} ${inThousandths(heightOf(y))}`;
    const isRepeat = type === "L" && end === last;
    last = end;
    if (type === "Z" || isRepeat) return "";
    return type === "Q" ? `Q${inThousandths(x1)} ${inThousandths(heightOf(y1))} ${end}` : `${type}${end}`;
  });
  return `${inThousandths(advanceWidth)}${commands.join("")}`;
}

const glyphs = characters.map((character) => [character, outline(character)]);
// Inter has no nabla, which is a delta upside down.
glyphs.push(["∇", outline("Δ", (y) => font.tables.os2.sCapHeight - y)]);

const lines = glyphs.map(([character, text]) => `  ${JSON.stringify(`${character}${text}`)},\n`);
writeFileSync(
  "src/drawing/glyphs.ts",
  `/*! Outlines from Inter. Copyright 2020 The Inter Project Authors. SIL Open Font License 1.1: see LICENSE-INTER. */
// Written by scripts/extract-glyphs.js.

/** A character, its advance and its outline as path commands, in thousandths of the font's size, with y upwards. */
export const GLYPHS: readonly string[] = [\n${lines.join("")}];\n`,
);
