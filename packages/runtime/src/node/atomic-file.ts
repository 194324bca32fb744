import { mkdir, open, realpath, rename, rm } from "node:fs/promises";
import { basename, dirname, join } from "node:path";
import { InputError } from "../errors.js";

let written = 0;

/** Writes a whole file or nothing: a failure leaves what was there. Missing folders are made. */
export async function writeFileAtomically(path: string, contents: Uint8Array | string): Promise<void> {
  // Renaming over a symbolic link would replace the link, not the file that it names.
  const target = await realpath(path).catch(() => path);
  const draft = join(dirname(target), `.${basename(target)}.${process.pid}.${written++}.tmp`);
  try {
    await mkdir(dirname(target), { recursive: true });
    const file = await open(draft, "w");
    try {
      await file.writeFile(contents);
      await file.sync();
    } finally {
      await file.close();
    }
    await rename(draft, target);
  } catch (cause) {
    await rm(draft, { force: true }).catch(() => {});
    const reason = cause instanceof Error ? cause.message.split(",")[0] : String(cause);
    throw new InputError(`Cannot write "${path}" (${reason}). Name a file in a folder that you may write to.`, {
      cause,
    });
  }
}
