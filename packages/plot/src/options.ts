import { InputError } from "@weakform/runtime";

/** What every picture takes. */
export interface PictureOptions {
  /** The text above the picture. */
  readonly title?: string;
  /** In CSS pixels. By default the size follows the contents, up to about 720 by 600. */
  readonly width?: number;
  /** The height in CSS pixels. By default it follows the contents. */
  readonly height?: number;
}

/** The keys of `PictureOptions`. */
export const PICTURE_OPTIONS = ["title", "width", "height"];

/** Refuses a value that is given, but is not a number within bounds. */
export function checkNumber(name: string, value: unknown, least = -Infinity, most = Infinity): void {
  if (value === undefined || (typeof value === "number" && Number.isFinite(value) && value >= least && value <= most))
    return;
  const expected = most < Infinity ? `a number from ${least} to ${most}` : "a finite number";
  throw new InputError(`The option "${name}" must be ${expected}, but got ${String(value)}.`);
}

/** Refuses options that are given, but are not of a type. */
export function checkTypes(type: "string" | "boolean", options: Record<string, unknown>): void {
  for (const [name, value] of Object.entries(options)) {
    if (value === undefined || typeof value === type) continue;
    const expected = type === "string" ? "text" : "true or false";
    throw new InputError(`The option "${name}" must be ${expected}, but got ${String(value)}.`);
  }
}

/** Refuses a range that is given, but does not ascend, or is not positive on a logarithmic scale. */
export function checkRange(name: string, range: unknown, isLog: boolean): void {
  if (range === undefined) return;
  const isPair = Array.isArray(range) && range.length === 2 && range.every(Number.isFinite);
  if (isPair && range[0] < range[1] && (!isLog || range[0] > 0)) return;
  const expected = `two ascending${isLog ? ", positive" : ""} numbers`;
  throw new InputError(`The option "${name}" must be ${expected}, but got ${JSON.stringify(range)}.`);
}

/** Checks what every picture takes. */
export function checkPictureOptions({ title, width, height }: PictureOptions): void {
  checkTypes("string", { title });
  checkNumber("width", width, 240, 8000);
  checkNumber("height", height, 180, 8000);
}

/** A list of numbers as an array of its own. */
export function numbersOf(what: string, list: unknown): Float64Array {
  const entries = Array.isArray(list) || ArrayBuffer.isView(list) ? Array.from(list as ArrayLike<unknown>) : undefined;
  if (entries?.every((entry) => typeof entry === "number")) return Float64Array.from(entries);
  throw new InputError(`${what} must be an array of numbers.`);
}
