import { join } from "node:path";
import { InputError } from "@weakform/runtime";
import type koffi from "koffi";
import type { IKoffiLib } from "koffi";

/** The minor versions of PETSc 3 whose functions and constants are as we declare them. */
export const VERSIONS = { oldest: 18, newest: 21 };

/** How to get a PETSc that will do. */
export const REMEDY =
  "On Debian 12, install it with: apt-get install libpetsc-real3.18 openmpi-bin. " +
  "For a build of your own, set WEAKFORM_PETSC to the path of its library, or set PETSC_DIR and PETSC_ARCH.";

function usualPlaces(): string[] {
  const { PETSC_DIR, PETSC_ARCH = "" } = process.env;
  const plain = process.platform === "darwin" ? "libpetsc.dylib" : "libpetsc.so";
  if (PETSC_DIR) return [join(PETSC_DIR, PETSC_ARCH, "lib", plain)];
  const minors = Array.from({ length: VERSIONS.newest - VERSIONS.oldest + 1 }, (_, k) => VERSIONS.newest - k);
  const versioned = minors.flatMap((minor) => [`libpetsc_real.so.3.${minor}`, `libpetsc.so.3.${minor}`]);
  return [...versioned, "libpetsc_real.so", plain];
}

/** Opens the library that the option or the setting WEAKFORM_PETSC names, or else the first in the usual places. */
export function findLibrary(loader: typeof koffi, given?: string): { library: IKoffiLib; path: string } {
  const named = given ?? (process.env.WEAKFORM_PETSC || undefined);
  const paths = named === undefined ? usualPlaces() : [named];
  let cause = "";
  for (const path of paths) {
    try {
      // MPI's plug-ins look for its symbols among the global ones.
      return { library: loader.load(path, { global: true }), path };
    } catch (error) {
      cause = (error as Error).message;
    }
  }
  const finding = paths.length === 1 ? `cannot be loaded from "${paths[0]}" (${cause})` : "is not installed";
  throw new InputError(`PETSc ${finding}. ${REMEDY}`);
}
