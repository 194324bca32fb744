import { extname } from "node:path";
import { fileURLToPath } from "node:url";
import { InputError } from "@weakform/runtime";
import { writeFileAtomically } from "@weakform/runtime/node";
import { Picture, type RenderOptions } from "../picture.js";

/** Writes a picture as PNG or SVG, by the path's extension. */
export async function writePicture(path: string | URL, picture: Picture, options: RenderOptions = {}): Promise<void> {
  const name = path instanceof URL && path.protocol === "file:" ? fileURLToPath(path) : path;
  if (typeof name !== "string" || !(picture instanceof Picture)) {
    throw new InputError('writePicture expects a path and a picture, as in writePicture("u.png", plotField(u)).');
  }
  const extension = extname(name).toLowerCase();
  if (extension !== ".png" && extension !== ".svg") {
    throw new InputError(`writePicture expects a path that ends in .png or .svg, but got "${name}".`);
  }
  await writeFileAtomically(name, extension === ".png" ? picture.png(options) : picture.svg(options));
}
