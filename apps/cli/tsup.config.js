import { defineConfig } from "tsup";

/**
 * The command is bundled with all that it uses, from the packages' sources: Node takes longer to find and load some
 * hundred small modules than to solve a small problem. What is imported on demand stays in chunks of its own.
 */
export default defineConfig({
  entry: ["src/main.ts"],
  tsconfig: "../../tsconfig.json",
  noExternal: [/^(?!node:)/],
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
