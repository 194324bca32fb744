import { writeSync } from "node:fs";
import { createRequire } from "node:module";
import type koffi from "koffi";
import { PetscError } from "./errors.js";

const [STANDARD_OUTPUT, STANDARD_ERROR] = [1, 2];

/**
 * Keeps the standard output for what is written through the result. All else that the process prints from now on goes
 * to the standard error, whether it comes from `console.log`, from PETSc's monitors, or from hypre or MUMPS.
 */
export function reserveStandardOutput(): { write(text: string): void } {
  const loader: typeof koffi = createRequire(import.meta.url)("koffi");
  const system = loader.load(null);
  const reserved: number = system.func("int dup(int)")(STANDARD_OUTPUT);
  if (reserved < 0 || system.func("int dup2(int, int)")(STANDARD_ERROR, STANDARD_OUTPUT) < 0) {
    throw new PetscError(
      "The standard output cannot be kept apart from PETSc's messages. Is one of the two streams closed?",
    );
  }
  return { write: (text) => writeAll(reserved, Buffer.from(text)) };
}

function writeAll(descriptor: number, bytes: Buffer): void {
  for (let written = 0; written < bytes.length; ) {
    try {
      written += writeSync(descriptor, bytes, written);
    } catch (error) {
      // A pipe may be full for a moment, or closed by a reader that has seen enough.
      const { code } = error as NodeJS.ErrnoException;
      if (code === "EPIPE") return;
      if (code !== "EAGAIN") throw error;
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 1);
    }
  }
}
