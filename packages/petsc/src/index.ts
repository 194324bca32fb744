export { PetscError } from "./binding/errors.js";
export { reserveStandardOutput } from "./binding/standard-output.js";
export { petsc } from "./petsc.js";
export { type WorldOptions, world } from "./start.js";
export type { World } from "./world.js";
