import { BATCH } from "@weakform/compiler";
import { type Form, type Measure, postOrder, type Scalar, type Source } from "@weakform/forms";
import type { BlockMesh, Mesh, RegionSelector } from "@weakform/mesh";
import { isBlockMesh } from "@weakform/mesh/internal";
import { cellSet, cellSets, type EntitySet } from "../paging/entity-set.js";
import { selectorParts } from "../paging/measures.js";
import { FunctionSpace } from "../spaces/function-space.js";

/** Each thread keeps the values of a batch of macro cells. Past this size the ordinary path needs less memory. */
const MOST_LOCAL_BYTES = 2 ** 29;
/** A cell is affine if it misses that by no more than the rounding of its coordinates. */
const ROUNDING = 8 * Number.EPSILON;

/** The macro cells over which some integrands can go in blocks, the affine ones apart; nothing if they cannot. */
export function macroSets(form: Form, integrands: readonly Scalar[], measure: Measure): EntitySet[] | undefined {
  const mesh = form.domain;
  if (!isBlockMesh(mesh) || measure.type !== "cell" || !mesh.followsMacro) return undefined;
  const region = measure.region as RegionSelector | undefined;
  const isInherited = (part: RegionSelector): boolean =>
    mesh.inheritedRegions.some(
      ({ name, tag, dimension }) => dimension === mesh.dimension && (name === part || tag === part),
    );
  if (region !== undefined && !selectorParts(region).every(isInherited)) return undefined;
  const nodes = postOrder(integrands);
  if (nodes.some(({ kind }) => kind === "mean")) return undefined;
  const sources = nodes.flatMap((node) => (node.kind === "terminal" ? [node.source] : []));
  const data = new Set(sources.filter(({ role }) => role !== "argument"));
  if (!fitInBlocks(mesh, [...form.arguments, ...data])) return undefined;

  const { macro } = mesh;
  const [all] = cellSets(macro, region === undefined ? undefined : macro.select(region, macro.dimension));
  if (!all) return undefined;
  return [true, false].flatMap((isAffine) => {
    const cells = all.cells[0].filter((cell) => isAffineCell(macro, cell) === isAffine);
    return cells.length > 0 ? { ...cellSet(macro, 0, cells), split: { mesh, isAffine } } : [];
  });
}

function fitInBlocks(mesh: BlockMesh, sources: readonly Source[]): boolean {
  const quantities = ["x", "jacobian", "jacobianInverse"];
  if (mesh.dimension === mesh.geometricDimension) quantities.push("jacobianDeterminant");
  let values = 0;
  for (const source of sources) {
    if (source.role === "geometry" && !quantities.includes(source.quantity)) return false;
    if (source.role !== "argument" && source.role !== "coefficient") continue;
    if (!(source.space instanceof FunctionSpace)) return false;
    for (const { dofMap, copies } of source.space.leaves) {
      if (!dofMap.lattice) return false;
      values += dofMap.lattice.numbering.size * copies;
    }
  }
  return 8 * BATCH * values <= MOST_LOCAL_BYTES;
}

/** Whether each corner is the first one plus the edges that lead to it. */
function isAffineCell({ blocks, coordinates, dimension, geometricDimension: axes }: Mesh, cell: number): boolean {
  for (let axis = 0; axis < axes; axis++) {
    const at = (corner: number): number => coordinates[blocks[0].nodes[(cell << dimension) + corner] * axes + axis];
    for (let corner = 3; corner < 1 << dimension; corner++) {
      let miss = at(corner) - at(0);
      let size = Math.max(Math.abs(at(corner)), Math.abs(at(0)));
      for (let bit = 1; bit <= corner; bit *= 2) {
        if ((corner & bit) === 0) continue;
        miss -= at(bit) - at(0);
        size = Math.max(size, Math.abs(at(bit)));
      }
      if (Math.abs(miss) > ROUNDING * size) return false;
    }
  }
  return true;
}
