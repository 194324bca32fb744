import { spawnSync } from "node:child_process";
import { mkdirSync, mkdtempSync, rmSync } from "node:fs";
import { createRequire } from "node:module";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { usualPlaces } from "../src/binding/find.js";

const require = createRequire(import.meta.url);
export const root = fileURLToPath(new URL("../../..", import.meta.url));

/** All ranks share this machine, talk over its memory and its loopback interface only, and yield when idle. */
const SETTINGS = {
  OMPI_MCA_btl: "self,vader",
  OMPI_MCA_oob_tcp_if_include: "lo",
  OMPI_MCA_mpi_yield_when_idle: "1",
  OMP_NUM_THREADS: "1",
  OPENBLAS_NUM_THREADS: "1",
  WEAKFORM_THREADS: "1",
};
const MPIRUN = ["--allow-run-as-root", "--oversubscribe", "--quiet"];

/** No tsconfig.json applies under node_modules, where the samples of the docs are put. */
const ALIASES = {
  weakform: join(root, "packages/weakform/src/index.ts"),
  "weakform/node": join(root, "packages/weakform/src/node.ts"),
  "@weakform/petsc": join(root, "packages/petsc/src/index.ts"),
};

/** It looks from another process, so that this one stays free of MPI. */
function whatIsMissing() {
  if (!/Open MPI|OpenRTE/.test(spawnSync("mpirun", ["--version"], { encoding: "utf8" }).stdout ?? ""))
    return "Open MPI";
  const paths = process.env.WEAKFORM_PETSC ? [process.env.WEAKFORM_PETSC] : usualPlaces();
  const code = `const koffi = require(${JSON.stringify(require.resolve("koffi"))});
    for (const path of ${JSON.stringify(paths)}) try { koffi.load(path); process.exit(0); } catch {}
    process.exit(1);`;
  return spawnSync(process.execPath, ["-e", code]).status === 0 ? undefined : "PETSc";
}

export const missing = whatIsMissing();
if (missing)
  process.stderr.write(
    `The tests of @weakform/petsc are skipped: ${missing} is not installed. See docs/reference/distributed.md.\n`,
  );

/** A new folder, from which programs find koffi, and a function that removes it. */
export function scratchFolder() {
  const parent = join(root, "packages/petsc/node_modules/.cache");
  mkdirSync(parent, { recursive: true });
  const folder = mkdtempSync(join(parent, "test-"));
  return { folder, remove: () => rmSync(folder, { recursive: true, force: true }) };
}

/** Bundles a program with the packages' present sources, and returns its path. */
export function bundled(source, folder) {
  const outfile = join(folder, `${source.replace(/^.*\/|\.[a-z]+$/g, "")}.bundle.mjs`);
  createRequire(require.resolve("tsup"))("esbuild").buildSync({
    entryPoints: [source.startsWith("/") ? source : fileURLToPath(new URL(source, import.meta.url))],
    outfile,
    bundle: true,
    platform: "node",
    format: "esm",
    external: ["h5wasm"],
    alias: ALIASES,
    tsconfig: join(root, "tsconfig.json"),
    banner: {
      js: 'import { createRequire as requireFrom } from "node:module"; const require = requireFrom(import.meta.url);',
    },
  });
  return outfile;
}

/** Runs a program on some ranks, or without `mpirun` for 0. */
export function launch(ranks, args, { env = {}, cwd } = {}) {
  const command = ranks === 0 ? [process.execPath] : ["mpirun", ...MPIRUN, "-n", String(ranks), process.execPath];
  const options = { encoding: "utf8", cwd, timeout: 280_000, env: { ...process.env, ...SETTINGS, ...env } };
  return spawnSync(command[0], [...command.slice(1), ...args], options);
}
