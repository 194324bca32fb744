import { fileURLToPath } from "node:url";

/** A file, by its path from the workspace's root. */
export function file(path: string): string {
  return fileURLToPath(new URL(`../../../${path}`, import.meta.url));
}
