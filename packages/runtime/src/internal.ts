// For Weakform's other packages alone. These names may change in any release.

export { isBrowserBundle } from "#platform";
export { ArenaArray } from "./arena.js";
export { flagsAt, permutations, range, rootOf, rowsOf, sizeOf } from "./arrays.js";
export { makeLongLived } from "./backing/slab.js";
export { checkChoice, checkOptions, checkPositive, checkWhole, shown, suggestion } from "./checks.js";
export { besselFunctions } from "./elementary/bessel.js";
export {
  blockMeshesAreInUse,
  mixedSpacesAreInUse,
  timeStepsAreInUse,
  useBlockMeshes,
  useMixedSpaces,
  useTimeSteps,
} from "./in-use.js";
export { cached, memoize } from "./memo.js";
export { checkMemory, shownBytes, withinMemory } from "./memory.js";
export { inPages } from "./pages.js";
export { pointArgument, warnOfSeparateCoordinates } from "./point-argument.js";
export { asPart, Course } from "./progress.js";
export { randomStream } from "./random.js";
export { haveSameValues } from "./same-values.js";
export { Scratch } from "./scratch.js";
export { copyArrays } from "./threads/copy.js";
export { evenRanges } from "./threads/loop.js";
export { during, Stopwatch } from "./timings.js";
