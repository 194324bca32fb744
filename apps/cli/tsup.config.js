import { execFileSync } from "node:child_process";
import { copyFileSync, rmSync, writeFileSync } from "node:fs";
import { defineConfig } from "tsup";
import { noticesOf } from "../../tools/config/notices.js";

/** Between them, these run most of the code that a solve needs. */
const EXAMPLES = ["heat-sink", "cavity"].map((name) => `../../examples/${name}.yaml`);

const bundledFiles = [];

const listBundledFiles = {
  name: "list-bundled-files",
  setup: (build) => build.onEnd(({ metafile }) => void bundledFiles.push(...Object.keys(metafile?.inputs ?? {}))),
};

const common = {
  tsconfig: "../../tsconfig.json",
  // HDF5 is four megabytes of WebAssembly, which only XDMF files need.
  noExternal: [/^(?!node:|h5wasm$)/],
  external: ["h5wasm"],
  target: "node20",
  removeNodeProtocol: false,
  splitting: false,
  esbuildPlugins: [listBundledFiles],
};

/** A script that comes from a cache cannot import, so the launcher does that for it. */
const importThroughLauncher = {
  name: "import-through-launcher",
  renderChunk: (code) => ({ code: code.replaceAll('import("h5wasm")', 'importExternal("h5wasm")') }),
};

/** A source in ASCII needs no decoding, and takes half the memory. */
const asciiOnly = {
  name: "ascii-only",
  renderChunk: (code) => ({
    code: code.replace(/[\u0080-\uffff]/g, (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, "0")}`),
  }),
};

/** The launcher runs the bundle as a script, and calls the function that is its value. */
const asFunction = {
  name: "as-function",
  renderChunk: (code) => ({ code: `(function (module, require, importExternal, bundleUrl) {${code}\n})` }),
};

let buildsLeft = 2;

async function finishAfterBoth() {
  if (--buildsLeft > 0) return;
  writeFileSync("dist/THIRD-PARTY-NOTICES.txt", noticesOf(bundledFiles));
  copyFileSync("../../packages/problem/dist/problem.schema.json", "dist/problem.schema.json");
  execFileSync(process.execPath, ["dist/write-cache.js", ...EXAMPLES], { stdio: "inherit" });
  rmSync("dist/write-cache.js");
}

rmSync("dist", { recursive: true, force: true });

/**
 * The command is one script, bundled with all that it uses from the packages' sources, and a launcher that loads it with
 * its bytecode: Node takes longer to load and compile some hundred modules than to solve a small problem.
 * What is imported on demand is still run on demand.
 */
export default defineConfig([
  {
    ...common,
    entry: ["src/launch/command.ts"],
    format: "cjs",
    define: { "import.meta.url": "bundleUrl" },
    plugins: [importThroughLauncher, asciiOnly, asFunction],
    onSuccess: finishAfterBoth,
  },
  {
    ...common,
    entry: { main: "src/main.ts", "write-cache": "src/launch/write-cache.ts" },
    format: "esm",
    onSuccess: finishAfterBoth,
  },
]);
