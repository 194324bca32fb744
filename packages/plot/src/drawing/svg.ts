import { CAP_HEIGHT, runsOf, SUPERSCRIPT } from "./font.js";
import type { Box, Color, Drawing, Mark, PathMark, Pixels, TextMark } from "./marks.js";
import { encodePng, rasterise } from "./raster.js";

/** A path of more points than this is stored as an image, which bounds the size of the file. */
const MOST_PATH_POINTS = 40_000;
const FONTS = "Inter, 'Helvetica Neue', Helvetica, Arial, sans-serif";

const rounded = (length: number): number => Math.round(100 * length) / 100;
const hex = (color: Color): string => `#${color.toString(16).padStart(6, "0")}`;

function escaped(text: string): string {
  const legal = text.replace(/[^\x20-\ud7ff\ue000-\ufffd\u{10000}-\u{10ffff}]/gu, "\ufffd");
  return legal.replace(/[&<>]/g, (character) => `&#${character.charCodeAt(0)};`);
}

function imageElement({ x, y, width, height }: Box, pixels: Pixels): string {
  const binary = Array.from(encodePng(pixels), (byte) => String.fromCharCode(byte)).join("");
  const place = `x="${x}" y="${y}" width="${width}" height="${height}" preserveAspectRatio="none"`;
  return `<image ${place} xlink:href="data:image/png;base64,${btoa(binary)}"/>`;
}

function pathElement({ points, color, width, opacity = 1 }: PathMark): string {
  const commands: string[] = [];
  for (let k = 0; k < points.length; k += 2) {
    if (Number.isNaN(points[k])) continue;
    const isFirst = k === 0 || Number.isNaN(points[k - 2]);
    commands.push(`${isFirst ? "M" : " "}${rounded(points[k])} ${rounded(points[k + 1])}`);
  }
  if (commands.length === 0) return "";
  const paint =
    width === undefined
      ? `fill="${hex(color)}"`
      : `fill="none" stroke="${hex(color)}" stroke-width="${rounded(width)}"`;
  return `<path ${paint}${opacity < 1 ? ` opacity="${rounded(opacity)}"` : ""} d="${commands.join("")}"/>`;
}

function textElement({ text, x, y, size, color, anchor, isUpright }: TextMark): string {
  const rise = rounded(SUPERSCRIPT.rise * size);
  const spans = runsOf(text).map((run, index) => {
    if (run.isRaised) return `<tspan dy="${-rise}" font-size="${rounded(SUPERSCRIPT.size * size)}">${run.text}</tspan>`;
    return index === 0 ? escaped(run.text) : `<tspan dy="${rise}">${escaped(run.text)}</tspan>`;
  });
  const turn = isUpright ? ` transform="rotate(-90 ${rounded(x)} ${rounded(y)})"` : "";
  const place = `x="${rounded(x)}" y="${rounded(y + (CAP_HEIGHT * size) / 2)}"${turn}`;
  return `<text ${place} font-size="${size}" fill="${hex(color)}" text-anchor="${anchor}">${spans.join("")}</text>`;
}

/** A drawing as SVG. Its images get `scale` pixels to each of its own. */
export function formatSvg({ width, height, marks }: Drawing, scale: number): string {
  const element = (mark: Mark): string => {
    if (mark.kind === "text") return textElement(mark);
    if (mark.kind === "image") return imageElement(mark.box, mark.render(scale));
    if (mark.points.length <= 2 * MOST_PATH_POINTS) return pathElement(mark);
    return imageElement({ x: 0, y: 0, width, height }, rasterise({ width, height, marks: [mark] }, scale, true));
  };
  return [
    '<svg xmlns="http://www.w3.org/2000/svg" xmlns:xlink="http://www.w3.org/1999/xlink"' +
      ` width="${width}" height="${height}" viewBox="0 0 ${width} ${height}" font-family="${FONTS}"` +
      ' stroke-linecap="round" stroke-linejoin="round">',
    `<rect width="${width}" height="${height}" fill="#ffffff"/>`,
    ...marks.map(element).filter((line) => line !== ""),
    "</svg>\n",
  ].join("\n");
}
