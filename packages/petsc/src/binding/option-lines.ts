import type { Library } from "./library.js";
import type { Handle } from "./signatures.js";

/** PETSc's own database, which it fills as it starts. */
const GLOBAL_DATABASE = 0;

/** The options that PETSc has found by itself, in `.petscrc`, `PETSC_OPTIONS` and `PETSC_OPTIONS_YAML`, as one line. */
export function ambientOptions(library: Library): string {
  return unusedIn(library, GLOBAL_DATABASE);
}

/** A line of options as PETSc reads it: with the contents of `-options_file` in its place, and prefixes applied. */
export function expandedOptions(library: Library, line: string): string {
  const database = library.handle("PetscOptionsCreate");
  try {
    library.call("PetscOptionsInsertString", database, line);
    return unusedIn(library, database);
  } finally {
    library.free("PetscOptionsDestroy", database);
  }
}

function unusedIn(library: Library, database: Handle): string {
  const count = new Int32Array(1);
  const places = [new BigUint64Array(1), new BigUint64Array(1)];
  library.call("PetscOptionsLeftGet", database, count, ...places);
  const [names, values] = places.map((place) => library.texts(place, count[0]));
  library.call("PetscOptionsLeftRestore", database, count, ...places);
  const quoted = values.map((value) => (/\s/.test(value) ? `"${value}"` : value));
  return names.map((name, k) => `-${name} ${quoted[k]}`.trim()).join(" ");
}
