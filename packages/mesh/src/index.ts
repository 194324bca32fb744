export type { CellBlock } from "./block.js";
export { type CreateMeshOptions, createMesh } from "./create.js";
export { type BoxOptions, box, interval, rectangle, unitCube, unitInterval, unitSquare } from "./generators/boxes.js";
export type { CellsInput, MeshInput, RegionInput } from "./input.js";
export { Mesh, type MeshEmbedding } from "./mesh.js";
export { perturb } from "./perturb.js";
export type { Region, RegionOptions, RegionSelector } from "./regions/region.js";
export { scramble } from "./scramble.js";
export { type MeshSummary, meshSummary } from "./summary.js";
