import { haveSameValues } from "@weakform/runtime/internal";
import type { CellComplex } from "../cell-complex.js";
import { jacobianSigns } from "./jacobian-signs.js";
import { checkCellShapes, checkNotInverted } from "./validity.js";

/** Notices when a mesh's coordinates have been written to, and checks the cells in their new places. */
export class MotionWatch {
  private readonly seen: Float64Array;
  private signs: Int8Array | undefined;
  private moves = 0;

  constructor(private readonly mesh: CellComplex) {
    this.seen = mesh.coordinates.slice();
  }

  /** How often the mesh has been found moved. */
  version(): number {
    const { mesh, seen } = this;
    if (haveSameValues(mesh.coordinates, seen)) return this.moves;
    checkCellShapes(mesh, mesh.blocks);
    if (mesh.dimension === mesh.geometricDimension) this.checkNotInverted();
    seen.set(mesh.coordinates);
    return ++this.moves;
  }

  private checkNotInverted(): void {
    const { geometricDimension, cellCount, blocks } = this.mesh;
    this.signs ??= jacobianSigns({ coordinates: this.seen, geometricDimension, cellCount, blocks });
    const remedy = "Move it by less, move the nodes inside along with those of the boundary, or mesh it anew.";
    checkNotInverted(this.mesh, this.signs, jacobianSigns(this.mesh), "Moving the mesh", remedy);
  }
}
