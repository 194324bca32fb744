import { encode } from "fast-png";
import { blend, Coverage } from "./coverage.js";
import { textOutline } from "./font.js";
import { blankPixels, type Drawing, fill, type ImageMark, type Pixels } from "./marks.js";

function paintImage(page: Pixels, mark: ImageMark, scale: number): void {
  const { width, height, data } = mark.render(scale);
  const left = Math.round(mark.box.x * scale);
  const top = Math.round(mark.box.y * scale);
  for (let row = Math.max(0, -top); row < Math.min(height, page.height - top); row++) {
    for (let column = Math.max(0, -left); column < Math.min(width, page.width - left); column++) {
      const start = 4 * (row * width + column);
      if (data[start + 3] === 0) continue;
      const color = (data[start] << 16) | (data[start + 1] << 8) | data[start + 2];
      blend(page.data, (top + row) * page.width + left + column, color, data[start + 3] / 255);
    }
  }
}

/** A drawing as anti-aliased pixels, `scale` of them to each of its own. */
export function rasterise(drawing: Drawing, scale: number, isTransparent = false): Pixels {
  const page = blankPixels(drawing, scale);
  if (!isTransparent) page.data.fill(255);
  const coverage = new Coverage(page);
  for (const mark of drawing.marks) {
    if (mark.kind === "image") {
      paintImage(page, mark, scale);
      continue;
    }
    const { points, color, width, opacity } = mark.kind === "text" ? fill(textOutline(mark), mark.color) : mark;
    const scaled = new Float32Array(points).map((coordinate) => coordinate * scale);
    if (width === undefined) coverage.addPolygons(scaled);
    else coverage.addLines(scaled, width * scale);
    coverage.paint(color, opacity);
  }
  return page;
}

/** Pixels as the bytes of a PNG file. */
export function encodePng(pixels: Pixels): Uint8Array {
  return encode({ ...pixels, channels: 4, depth: 8 }, { zlib: { level: 4 } });
}
