import { fitted, textWidth } from "../drawing/font.js";
import { type Box, BREAK, INK, type Mark, stroke, TEXT_SIZE, text } from "../drawing/marks.js";
import type { Scale, Tick } from "./scale.js";

const TICK_LENGTH = 4;
const LABEL = { size: TEXT_SIZE.label, color: INK.text, anchor: "middle" } as const;

/** The room that an axis takes below its line, with its name. */
export const BOTTOM_AXIS_HEIGHT = 42;

/** The nearest place at which a thin line is crisp. */
export const crisp = (position: number): number => Math.round(position - 0.5) + 0.5;

/** The width of the widest label. */
export function labelWidth(ticks: readonly Tick[]): number {
  return Math.max(0, ...ticks.map(({ label }) => textWidth(label, TEXT_SIZE.tick)));
}

/** As many ticks as fit along a length without crowding. */
export function fittingTicks(scale: Scale, length: number, isVertical: boolean): Tick[] {
  for (let count = Math.max(2, Math.round(length / (isVertical ? 70 : 90))); ; count--) {
    const ticks = scale.ticks(count);
    const room = isVertical ? 1.3 * TEXT_SIZE.tick : labelWidth(ticks) + 12;
    if (ticks.every((tick, k) => k === 0 || (tick.share - ticks[k - 1].share) * length >= room)) return ticks;
    if (count === 1) return ticks.slice(-1);
  }
}

/** The room that an axis takes left of its line, with its name. */
export function leftAxisWidth(ticks: readonly Tick[]): number {
  return Math.ceil(labelWidth(ticks)) + 34;
}

/** An axis `gap` below a box. */
export function bottomAxis(box: Box, gap: number, ticks: readonly Tick[], name: string, minor: number[] = []): Mark[] {
  const y = crisp(box.y + box.height + gap);
  const at = (share: number): number => crisp(box.x + share * box.width);
  const tickLine = (share: number, length: number): number[] => [...BREAK, at(share), y, at(share), y + length];
  const lines = [
    ...ticks.map(({ share }) => tickLine(share, TICK_LENGTH)),
    ...minor.map((share) => tickLine(share, 2)),
  ];
  return [
    stroke([at(0), y, at(1), y, ...lines.flat()], INK.axis, 1),
    ...ticks.map(({ share, label }) => text(label, at(share), y + 15, { anchor: "middle" })),
    text(fitted(name, LABEL.size, box.width + 60), at(0.5), y + 35, LABEL),
  ];
}

/** An axis `gap` left of a box. A short name stands level, and a long one reads upwards. */
export function leftAxis(box: Box, gap: number, ticks: readonly Tick[], name: string, minor: number[] = []): Mark[] {
  const x = crisp(box.x - gap);
  const at = (share: number): number => crisp(box.y + (1 - share) * box.height);
  const tickLine = (share: number, length: number): number[] => [...BREAK, x, at(share), x - length, at(share)];
  const lines = [
    ...ticks.map(({ share }) => tickLine(share, TICK_LENGTH)),
    ...minor.map((share) => tickLine(share, 2)),
  ];
  const style = { ...LABEL, isUpright: name.length > 2 };
  return [
    stroke([x, at(0), x, at(1), ...lines.flat()], INK.axis, 1),
    ...ticks.map(({ share, label }) => text(label, x - 8, at(share), { anchor: "end" })),
    text(fitted(name, LABEL.size, box.height + 60), x - leftAxisWidth(ticks) + 8, at(0.5), style),
  ];
}
