import { existsSync } from "node:fs";
import { join } from "node:path";
import { InputError } from "@weakform/runtime";
import type koffi from "koffi";
import type { IKoffiLib } from "koffi";

/** The oldest minor version of PETSc 3 whose functions and constants are as we declare them. */
export const OLDEST_MINOR = 18;
/** A system's runtime package has only a versioned name, so each has to be tried. Two come out in a year. */
const NEWEST_SOUGHT = 40;

/** How to get a PETSc that will do. */
export const REMEDY =
  "On Debian 12, install it with: apt-get install libpetsc-real3.18 openmpi-bin. " +
  "For a build of your own, set WEAKFORM_PETSC to the path of its library, or set PETSC_DIR and PETSC_ARCH.";

/** The paths and names under which the library is sought, in order. */
export function usualPlaces(): string[] {
  const { PETSC_DIR, PETSC_ARCH = "" } = process.env;
  const plain = process.platform === "darwin" ? "libpetsc.dylib" : "libpetsc.so";
  const minors = Array.from({ length: NEWEST_SOUGHT - OLDEST_MINOR + 1 }, (_, k) => NEWEST_SOUGHT - k);
  // Debian puts the type of scalar into the name.
  const versioned = minors.flatMap((minor) => [`libpetsc_real.so.3.${minor}`, `libpetsc.so.3.${minor}`]);
  if (!PETSC_DIR) return [...versioned, "libpetsc_real.so", plain];
  // An installed PETSc has no folder for its PETSC_ARCH, which may be set all the same.
  const folders = [join(PETSC_DIR, PETSC_ARCH, "lib"), join(PETSC_DIR, "lib")];
  const paths = folders.flatMap((folder) =>
    [plain, "libpetsc_real.so", ...versioned].map((name) => join(folder, name)),
  );
  return [paths.find((path) => existsSync(path)) ?? paths[0]];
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
