packages:
  - packages/*
  - apps/*
  - tools/*

# The binaries of esbuild and koffi come ready in their packages, so their install scripts have nothing to do.
ignoredBuiltDependencies:
  - esbuild
  - koffi
