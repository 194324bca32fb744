import manifest from "./package.json" with { type: "json" };

const TESTS = "test/**/*.test.ts";
const library = {
  entry: ["src/{index,internal,node,polygon,worker,platform,browser}.ts", TESTS, "{scripts,bench,test/programs}/*"],
};

/** Finds unused files, exports and dependencies. */
export default {
  // A type in an exported signature has to be exported too.
  ignoreExportsUsedInFile: { interface: true, type: true },
  ignoreBinaries: ["gmsh", "mpirun", "FreeFem++-nw"],
  workspaces: {
    ".": {
      entry: ["tools/config/*.js"],
      project: ["*.js", "tools/config/*.js"],
      // These serve the build that an install from git holds. A test compares them with the packages' own.
      ignoreDependencies: [...Object.keys(manifest.dependencies), "koffi"],
    },
    "packages/*": library,
    // Its tests run whole programs, with the packages that lie above it.
    "packages/petsc": { ...library, ignoreDependencies: ["weakform", /^@weakform\//] },
    "{apps,tools}/*": { entry: ["src/{index,main}.ts", TESTS] },
    "tools/manual": {
      entry: [TESTS, "test/site/*", "scripts/build.js", "site/.vitepress/{config,theme/index}.js"],
      // The site's generator and TypeDoc load these by themselves.
      ignoreDependencies: ["markdown-it-mathjax3", "vue"],
    },
    "tools/packaging": {
      entry: [TESTS, "{checks,releases}/*.test.ts", "scripts/*.js", "releases/{record,vitest.config}.js"],
    },
  },
};
