import { defineConfig } from "tsup";

/** Bundled as an application would be, so that the peak memory counts only the code that the cases use. */
export default defineConfig({
  entry: ["src/main.ts"],
  tsconfig: "../../tsconfig.json",
  noExternal: [/^@?weakform/],
  external: ["h5wasm"],
  format: "esm",
  target: "node20",
  removeNodeProtocol: false,
  sourcemap: true,
  clean: true,
  // The CommonJS libraries require Node's own modules.
  banner: {
    js: 'import { createRequire as makeRequire } from "node:module"; const require = makeRequire(import.meta.url);',
  },
});
