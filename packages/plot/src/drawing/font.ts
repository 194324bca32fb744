import { GLYPHS } from "./glyphs.js";
import { BREAK, type TextMark } from "./marks.js";

/** The height of a capital, as a share of the font's size. */
export const CAP_HEIGHT = 0.727;
/** The size and the rise of a superscript, as shares of the font's size. */
export const SUPERSCRIPT = { size: 0.75, rise: 0.38 };

const RAISED = "⁰¹²³⁴⁵⁶⁷⁸⁹⁻⁺";
const LEVEL = "0123456789−+";
const CURVE_STEPS = 5;
let glyphs: Map<string, string> | undefined;

/** A whole number in superscript characters. */
export function superscript(number: number): string {
  return [...String(number).replace("-", "−")].map((character) => RAISED[LEVEL.indexOf(character)]).join("");
}

/** Text as runs on the baseline and raised runs. Superscripts become small digits, as few fonts have them all. */
export function runsOf(text: string): { text: string; isRaised: boolean }[] {
  const parts = text
    .normalize()
    .replace(/\s/g, " ")
    .split(new RegExp(`([${RAISED}]+)`));
  const runs = parts.map((part, index) => ({
    text: index % 2 === 0 ? part : [...part].map((character) => LEVEL[RAISED.indexOf(character)]).join(""),
    isRaised: index % 2 === 1,
  }));
  return runs.filter((run) => run.text !== "");
}

/** A character's advance and outline. One that the font lacks loses its accents, or else is shown as a box. */
function glyphOf(character: string): string {
  glyphs ??= new Map(GLYPHS.map((entry) => [entry[0], entry.slice(1)]));
  return glyphs.get(character) ?? glyphs.get(character.normalize("NFKD")[0]) ?? glyphs.get("□") ?? "0";
}

function placeGlyphs(text: string): { width: number; placed: { glyph: string; x: number; y: number; size: number }[] } {
  let width = 0;
  const placed = runsOf(text).flatMap(({ text: run, isRaised }) =>
    [...run].map((character) => {
      const glyph = glyphOf(character);
      const size = (isRaised ? SUPERSCRIPT.size : 1) / 1000;
      const x = width;
      width += size * Number.parseInt(glyph, 10);
      return { glyph, x, y: isRaised ? SUPERSCRIPT.rise : 0, size };
    }),
  );
  return { width, placed };
}

/** The width of a line of text. */
export function textWidth(text: string, size: number): number {
  return size * placeGlyphs(text).width;
}

/** Text cut short with an ellipsis, if need be, to fit a width. */
export function fitted(text: string, size: number, width: number): string {
  // No glyph is narrower than a tenth of the size.
  const characters = [...text].slice(0, Math.ceil((10 * width) / size));
  if (textWidth(characters.join(""), size) <= width) return characters.join("");
  while (characters.length > 0 && textWidth(`${characters.join("")}…`, size) > width) characters.pop();
  return `${characters.join("")}…`;
}

function flatten(glyph: string): number[] {
  const points: number[] = [];
  for (const [, command, numbers] of glyph.matchAll(/([MLQ])([^MLQ]*)/g)) {
    const operands = numbers.split(" ").map(Number);
    if (command === "M") points.push(...BREAK);
    const start = points.slice(-2);
    for (let step = 1; command === "Q" && step < CURVE_STEPS; step++) {
      const t = step / CURVE_STEPS;
      points.push(
        ...start.map((from, k) => (1 - t) ** 2 * from + 2 * t * (1 - t) * operands[k] + t * t * operands[2 + k]),
      );
    }
    points.push(...operands.slice(-2));
  }
  return points;
}

/** The polygons of a line of text. */
export function textOutline({ text, x, y, size, anchor, isUpright }: TextMark): number[] {
  const { width, placed } = placeGlyphs(text);
  const shift = width * { start: 0, middle: 0.5, end: 1 }[anchor];
  const outline: number[] = [];
  for (const place of placed) {
    const points = flatten(place.glyph);
    for (let k = 0; k < points.length; k += 2) {
      const along = size * (place.x + place.size * points[k] - shift);
      const up = size * (place.y + place.size * points[k + 1] - CAP_HEIGHT / 2);
      outline.push(isUpright ? x - up : x + along, isUpright ? y - along : y - up);
    }
  }
  return outline;
}
