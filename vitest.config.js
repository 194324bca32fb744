import { fileURLToPath } from "node:url";
import { defineConfig } from "vitest/config";

const root = fileURLToPath(new URL(".", import.meta.url));

// Suites import the packages' sources, so that they need no build.
const alias = [
  { find: "#platform", replacement: `${root}packages/runtime/src/platform.ts` },
  { find: "@weakform/r13", replacement: `${root}apps/r13/src/index.ts` },
  { find: /^(?:@weakform\/)?(weakform|(?<=\/)[a-z]+)$/, replacement: `${root}packages/$1/src/index.ts` },
  { find: /^(?:@weakform\/)?(weakform|(?<=\/)[a-z]+)\/node$/, replacement: `${root}packages/$1/src/node.ts` },
  { find: /^@weakform\/([a-z]+)\/(polygon|internal)$/, replacement: `${root}packages/$1/src/$2.ts` },
];

// The suites make many small objects, which a larger nursery collects more cheaply. They also run much code only briefly,
// so it pays to optimise it later than usual. Only the engine of Node 20 has that setting.
const isNode20 = process.versions.node.startsWith("20.");
const engineFlags = ["--max-semi-space-size=64", ...(isNode20 ? ["--interrupt-budget=1000000"] : [])];

export default defineConfig({
  resolve: { alias },
  test: {
    include: ["{packages,apps,tools}/*/test/**/*.test.ts"],
    setupFiles: ["tools/config/test-setup.js"],
    testTimeout: 600_000,
    hookTimeout: 600_000,
    maxWorkers: "100%",
    // All suites share the workers, so each worker loads the sources and warms up its compiler only once.
    isolate: false,
    execArgv: engineFlags,
    // The suites already fill the cores. Those that test threads ask for them.
    env: { WEAKFORM_THREADS: "1" },
  },
});
