import { existsSync } from "node:fs";
import { defineConfig } from "tsup";

const ENTRIES = ["index", "node", "polygon", "internal", "main", "worker", "platform", "browser"];

/** The one build of every package and app; it runs in that package's folder. */
export default defineConfig({
  entry: ENTRIES.map((name) => `src/${name}.ts`).filter((file) => existsSync(file)),
  // The user's bundler chooses between the two files of the platform.
  external: ["#platform"],
  format: "esm",
  target: "es2022",
  removeNodeProtocol: false,
  sourcemap: true,
  // The declarations belong to declarations.js, which runs at the same time.
  clean: ["!**/*.d.ts"],
});
