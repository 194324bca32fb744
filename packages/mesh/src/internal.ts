// For Weakform's other packages alone. These names may change in any release.

export { flaggedIndices } from "./arrays.js";
export { blockOfCell, verticesOfNodes } from "./block.js";
export { isBlockMesh } from "./blocks/block-mesh.js";
export type { MacroLattice } from "./blocks/macro-lattice.js";
export { shownPoint } from "./checks.js";
export { CellMap } from "./geometry/cell-map.js";
export { describeCell } from "./geometry/validity.js";
export { locateFromCells, pointsBesideInterface } from "./location/approach.js";
export { locatorOf } from "./location/locator.js";
export { checkMesh, checkMeshOrPart, settledSenses } from "./mesh.js";
export { Overlay, type OverlayOptions, type OverlayPoints } from "./overlay/overlay.js";
export { boundaryFacetBits, boundaryFlags } from "./regions/select.js";
export { type MeshState, meshState, restoreMesh } from "./restore.js";
export { cornerRanks } from "./topology/cover.js";
export { boundaryFacetCount } from "./topology/outline.js";
export { type TurnedSeam, turnedSeams } from "./topology/turned-seams.js";
