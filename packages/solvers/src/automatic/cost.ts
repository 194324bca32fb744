import type { FunctionSpace } from "@weakform/assembly";
import type { SparseMatrix } from "@weakform/linalg";
import { choleskyFlops } from "@weakform/linalg/internal";
import type { Mesh } from "@weakform/mesh";
import { boundaryFacetCount } from "@weakform/mesh/internal";
import { memoize } from "@weakform/runtime/internal";

/** By the mesh's dimension, the number of unknowns up to which a factorisation is as quick as any iteration. */
const DIRECT_UP_TO = [Infinity, Infinity, 100_000, 12_000];
/** Several fields need many more iterations. */
const MIXED_DIRECT_UP_TO = [Infinity, Infinity, 2_000_000, 50_000];

/** In the time that multigrid for elasticity spends on one entry of the matrix, a factorisation does so many operations. */
const FLOPS_PER_ENTRY = 50;
/** Copying, ordering and checking a matrix for its factorisation take as long as so many iterations. */
const OVERHEAD = 80;
/** By the mesh's dimension, the operations that take as long as the search for separators does for each vertex. */
const ORDERING_PER_VERTEX = [0, 0, 0, 3e5];
/** A solve by factors, with its refinement, takes as long as this many times f^(2/3) of the f operations that made them. */
const SUBSTITUTION = 150;
/** Factors that take more operations fill over a gigabyte. They are not made merely to save time in a sequence. */
const MOST_FLOPS = 3e11;

/** Whether a system is so small that it is simply factorised. */
export function isSmall({ dofCount, leaves, mesh }: FunctionSpace): boolean {
  return dofCount <= (leaves.length > 1 ? MIXED_DIRECT_UP_TO : DIRECT_UP_TO)[mesh.dimension];
}

/** The mesh's boundary beside that of a cube of as many cells: about 1 for a bulky part, and more for a sheet or a pipe. */
export function slenderness(mesh: Mesh): number {
  const { dimension } = mesh;
  const [cellCount, facetCount] = mesh.ranks.sum([mesh.cellCount, boundaryFacetCount(mesh)]);
  const ofCube = dimension === 3 ? (mesh.blocks[0].cell.isSimplex ? 3.6 : 6) : 4;
  return Math.max(1, facetCount / (ofCube * cellCount ** (1 - 1 / dimension)));
}

/** What a factorisation of a system would cost. */
export class FactorCost {
  /** The operations that take as long as one iteration of unit work. */
  private readonly perIteration: number;
  private readonly ordering: number;
  private readonly lowEstimate: number;
  private readonly estimate: () => number;

  constructor(space: FunctionSpace, matrix: SparseMatrix, isSymmetric: () => boolean) {
    const { mesh } = space;
    const vertices = mesh.entityCount(0);
    const factor = separatorWeight(space) ** 3;
    this.perIteration = FLOPS_PER_ENTRY * matrix.values.length;
    this.ordering = ORDERING_PER_VERTEX[mesh.dimension] * vertices;
    // Nested dissection takes about 10 s³ operations for a separator of s vertices. A pipe is the cheapest shape.
    this.lowEstimate = (factor * 10 * vertices ** (3 - 3 / mesh.dimension)) / (1.5 * slenderness(mesh)) ** 3;
    this.estimate = memoize(() => (isSymmetric() ? 1 : 2) * factor * choleskyFlops(vertices, mesh.entityVertices(1)));
  }

  /** Whether it takes longer than so many iterations. The vertices are ordered only if that is in doubt. */
  exceeds(iterations: number, work: number): boolean {
    const flops = this.flopsInTimeOf(iterations, work);
    return flops < this.lowEstimate || (Number.isFinite(flops) && flops < this.estimate());
  }

  /** Whether some solves would have been quicker by factors of a modest size, their making included. */
  isRepaidBy(solves: number, iterations: number, work: number): boolean {
    const spent = this.flopsInTimeOf(iterations, work);
    const isRepaid = (flops: number): boolean =>
      flops <= MOST_FLOPS && flops + solves * SUBSTITUTION * flops ** (2 / 3) < spent;
    return isRepaid(this.lowEstimate) && isRepaid(this.estimate());
  }

  /** The operations that a factorisation gets through, after its preparations, while so many iterations run. */
  private flopsInTimeOf(iterations: number, work: number): number {
    return (iterations - OVERHEAD) * work * this.perIteration - this.ordering;
  }
}

/** The unknowns of a separator for each of its vertices. Nearly all operations of a factorisation go into the separators. */
function separatorWeight({ mesh, leaves }: FunctionSpace): number {
  const { isSimplex } = mesh.blocks[0].cell;
  // The vertices, edges and faces of a separator, for each vertex. Discontinuous elements need a layer of cells.
  const shares = mesh.dimension === 3 ? (isSimplex ? [1, 3, 2] : [1, 2, 1]) : [1, 1];
  const weights = leaves.map(({ dofMap: { elements }, copies }) => {
    const { entityDofs, global, dofCount } = elements[0];
    const shared = shares.reduce((sum, share, dimension) => sum + share * entityDofs[dimension][0].length, 0);
    return global ? 0 : copies * (shared || (leaves.length === 1 ? dofCount * shares[shares.length - 1] : 0));
  });
  return weights.reduce((sum, own) => sum + own, 0);
}
