import { plotField } from "@weakform/plot";
import type { Output } from "../keys/output.js";

/** The bytes of a PNG or SVG file. A vector or tensor is shown by its magnitude. */
export function pictureOf({ values, format, title }: Output): Uint8Array {
  const [[name, value]] = Object.entries(values);
  const picture = plotField(value, { title, label: value.shape.length > 0 ? `|${name}|` : name });
  return format === "svg" ? new TextEncoder().encode(picture.svg()) : picture.png();
}
