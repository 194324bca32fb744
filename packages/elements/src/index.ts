export { lattice } from "./cells/lattice.js";
export { entityOrientation, orientationCount } from "./cells/orientation.js";
export { type AffineMap, type ReferenceCell, referenceCell } from "./cells/reference-cell.js";
export type { CellType } from "./cells/topology.js";
