import { fitted, textWidth } from "../drawing/font.js";
import { type Box, type Drawing, INK, type Mark, TEXT_SIZE, text } from "../drawing/marks.js";
import type { PictureOptions } from "../options.js";
import type { Key } from "./key.js";

/** What a page must hold. */
export interface PageContents extends PictureOptions {
  /** A remark under the title. */
  readonly caption?: string;
  /** Width over height of the plot. Without it, the plot takes all the room that there is. */
  readonly aspect?: number;
  readonly key?: Key;
  /** The room that axes need around a plot of a size. */
  margins(width: number, height: number): { left: number; right: number; bottom: number };
}

const PADDING = 22;
const KEY_GAP = 26;
/** The key goes below plots that are wider than this for their height. */
const WIDE = 2.1;

/** Arranges a title, a plot and its key. Returns the plot's box, and a function that finishes the page around its marks. */
export function layOutPage(contents: PageContents): { box: Box; finish(marks: readonly Mark[]): Drawing } {
  const { title = "", caption = "", aspect, key } = contents;
  const roomAcross = contents.width ?? (aspect ? 760 : 720);
  const roomDown = contents.height ?? (aspect ? 600 : 460);
  const isBeside = (aspect ?? 1) < WIDE;
  const top = PADDING + (title ? 26 : 0) + (caption ? 18 : 0) + (title || caption ? 8 : 0);

  // The labels' widths depend on the plot's size, and that on them. A few rounds settle both.
  let [width, height] = [roomAcross, roomDown];
  let margins = { left: 0, right: 0, bottom: 0 };
  let [keyWidth, keyHeight] = [0, 0];
  for (let round = 0; round < 3; round++) {
    margins = contents.margins(width, height);
    keyWidth = key && isBeside ? KEY_GAP + key.widthBeside(Math.max(height, key.leastHeight)) : 0;
    keyHeight = key && !isBeside ? 16 + key.heightBelow(width) : 0;
    width = Math.max(40, roomAcross - 2 * PADDING - margins.left - Math.max(margins.right, keyWidth));
    height = Math.max(40, roomDown - top - PADDING - margins.bottom - keyHeight);
    if (aspect) [width, height] = [Math.min(width, height * aspect), Math.min(height, width / aspect)];
  }

  const sideHeight = key && isBeside ? Math.max(height, key.leastHeight) : height;
  const usedWidth = 2 * PADDING + margins.left + width + Math.max(margins.right, keyWidth);
  const usedHeight = top + Math.max(sideHeight, height + margins.bottom) + keyHeight + PADDING;
  const headWidth = 2 * PADDING + Math.max(textWidth(title, TEXT_SIZE.title), textWidth(caption, TEXT_SIZE.tick));
  const pageWidth = Math.ceil(contents.width ?? Math.max(usedWidth, Math.min(headWidth, roomAcross)));
  const pageHeight = Math.ceil(contents.height ?? usedHeight);
  const x = Math.round((pageWidth - usedWidth) / 2 + PADDING + margins.left);
  const y = Math.round(top + Math.max(0, pageHeight - usedHeight) / 2);
  const keyBox = isBeside
    ? { x: x + width + KEY_GAP, y, width: keyWidth, height: sideHeight }
    : { x, y: y + height + margins.bottom + 16, width, height: keyHeight };
  const headRoom = pageWidth - 2 * PADDING + 1;
  const head = [
    text(fitted(title, TEXT_SIZE.title, headRoom), PADDING, PADDING + 6, { size: TEXT_SIZE.title, color: INK.text }),
    text(fitted(caption, TEXT_SIZE.tick, headRoom), PADDING, PADDING + (title ? 29 : 5)),
  ];
  return {
    box: { x, y, width, height },
    finish: (marks) => ({
      width: pageWidth,
      height: pageHeight,
      marks: [...marks, ...(key?.draw(keyBox, isBeside) ?? []), ...head].filter(
        (mark) => mark.kind !== "text" || mark.text,
      ),
    }),
  };
}
