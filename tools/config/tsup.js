import { existsSync } from "node:fs";
import { defineConfig } from "tsup";

const present = (...files) => files.filter((file) => existsSync(file));
const libraries = present("src/index.ts", "src/node.ts");

/** The one build of every package and app; it runs in that package's folder. */
export default defineConfig({
  entry: [...libraries, ...present("src/main.ts", "src/worker.ts")],
  dts: libraries.length > 0 && { entry: libraries },
  format: "esm",
  target: "es2022",
  removeNodeProtocol: false,
  sourcemap: true,
  clean: true,
});
