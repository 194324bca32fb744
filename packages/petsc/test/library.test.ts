import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { InputError } from "@weakform/runtime";
import { afterEach, expect, onTestFinished, test, vi } from "vitest";
import { errorFor, PetscError } from "../src/binding/errors.js";
import { Library } from "../src/binding/library.js";

afterEach(() => vi.unstubAllEnvs());

/** How each type of scalar stores a real number. */
const STORES = {
  double: (memory, value) => memory.set([value]),
  complex: (memory, value) => memory.set([value, 0]),
  single: (memory, value) => new Float32Array(memory.buffer).set([value]),
};

/** A loader of one build of PETSc, which answers the calls by which a library is checked. */
function loaderOf({ file = "petsc.so", version = [3, 18, 5], indexBytes = 4, scalar = "double", lacks = /^$/ }) {
  let stored: Float64Array;
  const answers = {
    PetscGetVersionNumber: (...places) => {
      for (const [k, number] of version.entries()) places[k].set([number]);
    },
    PetscDataTypeGetSize: (_, size) => size.set([indexBytes]),
    VecCreateMPIWithArray: (...args) => {
      stored = args[4];
    },
    VecSet: (_, value) => STORES[scalar](stored, value),
  };
  const library = {
    func:
      (name) =>
      (...args) =>
        answers[name]?.(...args) ?? 0,
    symbol(name) {
      if (lacks.test(name)) throw new Error(`Cannot find ${name}`);
    },
  };
  const load = (path) => {
    if (path !== file) throw new Error("no such file");
    return library;
  };
  return { load, address: () => 1n };
}

test.each([
  [{ version: [3, 17, 4] }, "is PETSc 3.17.4"],
  [{ lacks: /^VecSet$/ }, "lacks the function VecSet"],
  [{ version: [4, 18, 0] }, "is PETSc 4.18.0"],
  [{ indexBytes: 8 }, "has 64-bit indices"],
  [{ scalar: "complex" }, "has complex numbers"],
  [{ scalar: "single" }, "another precision"],
  [{ lacks: /^ompi_/ }, "another MPI than Open MPI"],
  [{ lacks: /^Petsc/ }, "is not PETSc"],
  [{ file: "other.so" }, 'cannot be loaded from "petsc.so" (no such file)'],
])("the build %o is refused, with a way to get one that fits", (build, fault) => {
  const open = () => new Library("petsc.so", loaderOf(build));
  expect(open).toThrow(InputError);
  expect(open).toThrow(fault);
  expect(open).toThrow("apt-get install libpetsc-real3.18 openmpi-bin");
});

test("the library is sought by the settings, and then in the usual places", () => {
  const versionOf = (file) => new Library(undefined, loaderOf({ file, version: [3, 21, 2] })).version;
  vi.stubEnv("WEAKFORM_PETSC", "");
  vi.stubEnv("PETSC_DIR", "");
  expect(versionOf("libpetsc_real.so.3.21")).toBe("3.21.2");
  expect(() => versionOf("elsewhere.so")).toThrow("PETSc is not installed");
  vi.stubEnv("PETSC_DIR", "petsc");
  vi.stubEnv("PETSC_ARCH", "fast");
  const built = join("petsc", "fast", "lib", process.platform === "darwin" ? "libpetsc.dylib" : "libpetsc.so");
  expect(versionOf(built)).toBe("3.21.2");
  vi.stubEnv("WEAKFORM_PETSC", "named.so");
  expect(versionOf("named.so")).toBe("3.21.2");
  expect(() => versionOf(built)).toThrow('cannot be loaded from "named.so"');
});

test.each([22, 24, 27])("PETSc 3.%i is found by its name, and accepted", (minor) => {
  vi.stubEnv("WEAKFORM_PETSC", "");
  vi.stubEnv("PETSC_DIR", "");
  const loader = loaderOf({ file: `libpetsc_real.so.3.${minor}`, version: [3, minor, 1] });
  expect(new Library(undefined, loader).version).toBe(`3.${minor}.1`);
});

test.each(["libpetsc_real.so", "libpetsc_real.so.3.18"])("Debian's PETSC_DIR may hold only %s", (name) => {
  const folder = mkdtempSync(join(tmpdir(), "petsc-"));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  const file = join(folder, "lib", name);
  mkdirSync(join(folder, "lib"));
  writeFileSync(file, "");
  vi.stubEnv("WEAKFORM_PETSC", "");
  vi.stubEnv("PETSC_DIR", folder);
  for (const architecture of ["", "linux-gnu"]) {
    vi.stubEnv("PETSC_ARCH", architecture);
    expect(new Library(undefined, loaderOf({ file })).version).toBe("3.18.5");
  }
});

test("only a call that uses options blames them", () => {
  expect(errorFor("KSPSetFromOptions", 86, "Unknown type")).toBeInstanceOf(InputError);
  expect(errorFor("MatSetValues", 63, "Out of range")).toBeInstanceOf(PetscError);
  expect(errorFor("KSPSolve", 55, "Out of memory")).toBeInstanceOf(PetscError);
});
