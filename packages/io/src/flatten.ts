import { referenceCell } from "@weakform/elements";
import type { MeshInput } from "@weakform/mesh";
import { InputError } from "@weakform/runtime";

/** Geometry kernels leave rounding noise of about this share of a model's size in a coordinate that is constant. */
const FLAT_SHARE = 1e-13;

/** How far the nodes of the cells extend along each axis. */
function extents({ coordinates, geometricDimension: axes, cells }: MeshInput): number[] {
  const points = coordinates as ArrayLike<number>;
  const isUsed = new Uint8Array(points.length / axes);
  for (const block of cells) {
    const nodes = block.nodes as ArrayLike<number>;
    for (let k = 0; k < nodes.length; k++) isUsed[nodes[k]] = 1;
  }
  return Array.from({ length: axes }, (_, axis) => {
    let least = Infinity;
    let most = -Infinity;
    for (let node = 0; node < isUsed.length; node++) {
      if (isUsed[node] === 0) continue;
      least = Math.min(least, points[node * axes + axis]);
      most = Math.max(most, points[node * axes + axis]);
    }
    return most - least;
  });
}

/** Drops the last axes of a reader's flat arrays while the mesh does not extend along them, or down to `wanted`. */
export function dropFlatAxes(input: MeshInput, wanted?: number): MeshInput {
  const { geometricDimension: axes, cells } = input;
  const dimension = Math.max(1, ...cells.map(({ type }) => referenceCell(type).dimension));
  let needed = axes;
  if (dimension < axes) {
    const sizes = extents(input);
    while (needed > dimension && sizes[needed - 1] <= FLAT_SHARE * Math.max(...sizes)) needed--;
  }
  const kept = wanted ?? needed;
  if (!Number.isInteger(kept) || kept < needed || kept > axes) {
    throw new InputError(
      `The mesh extends along ${needed} axes, so geometricDimension must be from ${needed} to ${axes}, but got ${kept}.`,
    );
  }
  if (kept === axes) return input;
  const points = input.coordinates as ArrayLike<number>;
  const coordinates = new Float64Array((points.length / axes) * kept);
  for (let k = 0; k < coordinates.length; k++) coordinates[k] = points[Math.floor(k / kept) * axes + (k % kept)];
  return { ...input, coordinates, geometricDimension: kept };
}
