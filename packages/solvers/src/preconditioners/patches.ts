import type { FunctionSpace } from "@weakform/assembly";
import type { ReferenceCell } from "@weakform/elements";
import type { Preconditioner } from "@weakform/iterative";
import { type AdditiveSchwarzOptions, additiveSchwarz } from "@weakform/iterative";
import { boundaryFlags } from "@weakform/mesh/internal";
import { InputError } from "@weakform/runtime";
import { checkChoice, checkOptions } from "@weakform/runtime/internal";
import { unknownsOf } from "../spaces/context.js";
import { leavesOf, type Part, partsNamed, partsOf } from "../spaces/parts.js";

/** Where patches lie. */
export interface PatchOptions {
  /** The entities that get a patch each, by default vertices. */
  readonly around?: "vertex" | "edge" | "facet" | "cell";
  /** Leaves out the entities on the boundary. The patches then cover the space only under Dirichlet conditions all round. */
  readonly interiorOnly?: boolean;
}

/** The options of `vertexStar`. */
export interface VertexStarOptions extends PatchOptions, Pick<AdditiveSchwarzOptions, "damping"> {}

/** The options of `vanka`. */
export interface VankaOptions extends Omit<VertexStarOptions, "interiorOnly"> {
  /** The multiplier, such as the pressure, by name or position. By default the last field. */
  readonly field?: string | number;
}

const CENTRES = ["vertex", "edge", "facet", "cell"];

/** For each vertex, or other entity, the unknowns on it and on all that touches it: those that live inside its star. */
export function starPatches(space: FunctionSpace, options: PatchOptions = {}): Int32Array[] {
  checkOptions("starPatches", options, ["around", "interiorOnly"]);
  return patchesOf(space, options, () => false);
}

/** Additive Schwarz with an exact solve inside the star of each vertex, for all fields at once. */
export function vertexStar(options: VertexStarOptions = {}): Preconditioner {
  checkOptions("vertexStar", options, ["around", "interiorOnly", "damping"]);
  const { damping, ...placing } = options;
  checkChoice("The option around", placing.around ?? "vertex", CENTRES);
  return patchSchwarz(`${placing.around ?? "vertex"}-star Schwarz`, damping, (space) => starPatches(space, placing));
}

/**
 * Additive Schwarz for saddle points. A patch holds the multiplier's unknowns in the star of a vertex, or in one cell if
 * the multiplier is discontinuous, and all unknowns of the other fields in the same cells.
 */
export function vanka(options: VankaOptions = {}): Preconditioner {
  checkOptions("vanka", options, ["field", "around", "damping"]);
  const { field, around, damping = "overlap" } = options;
  checkChoice("The option around", around ?? "vertex", CENTRES);
  return patchSchwarz("Vanka patches", damping, (space) => {
    if (space.leaves.length === 1) {
      throw new InputError("vanka is for mixed spaces, but this one has a single field. Use vertexStar().");
    }
    const parts = field === undefined ? lastFields(space, 0) : partsNamed(space, field, "vanka");
    const multipliers = parts.flatMap((part) => leavesOf(part.space, part.offset));
    const isBroken = multipliers.every((part) => part.space.leaves[0].dofMap.elements[0].sobolev === "L2");
    const isClosed = (offset: number): boolean => multipliers.every((part) => part.offset !== offset);
    return patchesOf(space, { around: around ?? (isBroken ? "cell" : "vertex") }, isClosed);
  });
}

function lastFields(space: FunctionSpace, offset: number): Part[] {
  const parts = partsOf(space, offset);
  const isCopies = parts.every((part) => part.space.subspaces.length > 0);
  return isCopies ? parts.flatMap((part) => lastFields(part.space, part.offset)) : parts.slice(-1);
}

function patchSchwarz(
  description: string,
  damping: AdditiveSchwarzOptions["damping"],
  find: (space: FunctionSpace) => Int32Array[],
): Preconditioner {
  const known = new WeakMap<object, Int32Array[]>();
  const schwarz = additiveSchwarz({
    damping,
    patches(matrix, context) {
      const found = known.get(context);
      if (found) return found;
      const unknowns = unknownsOf(description, matrix, context);
      const rows = unknowns.kept && unknowns.rows();
      const all = find(unknowns.space);
      const patches = rows ? all.map((patch) => patch.map((dof) => rows[dof]).filter((row) => row >= 0)) : all;
      known.set(context, patches);
      return patches;
    },
  });
  return { description, setUp: (matrix, context) => schwarz.setUp(matrix, context) };
}

/** `isClosed` says, of the leaf that starts at an unknown, whether its unknowns on the rim of a star belong to the patch. */
function patchesOf(space: FunctionSpace, options: PatchOptions, isClosed: (offset: number) => boolean): Int32Array[] {
  const { mesh } = space;
  const { around = "vertex", interiorOnly = false } = options;
  checkChoice("The option around", around, CENTRES);
  const dimension = { vertex: 0, edge: 1, facet: mesh.dimension - 1, cell: mesh.dimension }[around];
  const sets = Array.from({ length: mesh.entityCount(dimension) }, (): number[] => []);
  for (const [index, { cell, count, offset: firstCell }] of mesh.blocks.entries()) {
    const centres = dimension < mesh.dimension ? mesh.cellEntities(index, dimension) : undefined;
    const width = cell.entities[dimension].length;
    for (const { dofMap, copies, offset } of space.leaves) {
      const { entityDofs, dofCount } = dofMap.elements[index];
      const nodes = dofMap.cellNodes[index];
      const stars = cell.entities[dimension].map((corners) =>
        dofsTouching(cell, entityDofs, isClosed(offset) ? [] : corners),
      );
      for (let flat = 0; flat < count * width; flat++) {
        const set = sets[centres ? centres[flat] : firstCell + flat];
        const start = Math.floor(flat / width) * dofCount;
        for (const dof of stars[flat % width]) {
          for (let copy = 0; copy < copies; copy++) set.push(offset + nodes[start + dof] * copies + copy);
        }
      }
    }
  }
  const isLeftOut = interiorOnly && dimension < mesh.dimension ? boundaryFlags(mesh, dimension) : [];
  return sets.filter((set, centre) => set.length > 0 && !isLeftOut[centre]).map(distinct);
}

function dofsTouching(cell: ReferenceCell, entityDofs: number[][][], corners: readonly number[]): number[] {
  return cell.entities.flatMap((entities, dimension) =>
    entities.flatMap((vertices, local) =>
      corners.every((corner) => vertices.includes(corner)) ? entityDofs[dimension][local] : [],
    ),
  );
}

function distinct(dofs: readonly number[]): Int32Array {
  const sorted = Int32Array.from(dofs).sort();
  return sorted.filter((dof, place) => place === 0 || dof !== sorted[place - 1]);
}
