// Some code serves only objects that a program has to ask for by name. Each flag here is raised by the function that
// makes such an object, and guards that code. A bundler sees that a flag of an unused function stays down, and leaves
// the guarded code out. So test a flag directly, not through a function, and never raise it from code that it guards.

/** Whether `blockMesh` has been called. */
export let blockMeshesAreInUse = false;

/** Raises `blockMeshesAreInUse`. */
export function useBlockMeshes(): void {
  blockMeshesAreInUse = true;
}

/** Whether `mixedSpace` has been called. */
export let mixedSpacesAreInUse = false;

/** Raises `mixedSpacesAreInUse`. */
export function useMixedSpaces(): void {
  mixedSpacesAreInUse = true;
}

/** Whether a system for a time step has been made. */
export let timeStepsAreInUse = false;

/** Raises `timeStepsAreInUse`. */
export function useTimeSteps(): void {
  timeStepsAreInUse = true;
}
