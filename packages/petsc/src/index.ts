export { PetscError } from "./binding/errors.js";
export { type WorldOptions, world } from "./ranks/start.js";
export type { World } from "./ranks/world.js";
export { petsc } from "./solver/petsc.js";
