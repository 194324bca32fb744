import type { CellBlock } from "./block.js";
import type { Geometry } from "./geometry/cell-map.js";

/** The cells of a mesh and how they meet. The functions that `Mesh` is built from see it through this. */
export interface CellComplex extends Geometry {
  readonly dimension: number;
  readonly cellCount: number;
  readonly blocks: readonly CellBlock[];
  entityCount(dimension: number): number;
  cellEntities(block: CellBlock | number, dimension: number): Int32Array;
  facetSides(): Int32Array;
  boundaryFacets(): Int32Array;
  cellOrientations(): Int8Array;
}
