export { PetscError } from "./binding/errors.js";
export { petsc } from "./petsc.js";
export { type WorldOptions, world } from "./start.js";
export type { World } from "./world.js";
