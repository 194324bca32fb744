import { type Constraints, type FunctionSpace, field, VectorAssembler } from "@weakform/assembly";
import { form, testFunction } from "@weakform/forms";
import { isNullVector, uncancelledImage } from "@weakform/iterative/internal";
import { DenseMatrix, type LinearOperator, symmetricEigen } from "@weakform/linalg";
import { addScaled, imageOf, orthonormalBasis, projectOut } from "@weakform/linalg/internal";
import { memoize } from "@weakform/runtime/internal";
import { embedded, rigidModes } from "../spaces/modes.js";
import { fieldNorms, type Part } from "../spaces/parts.js";

/** A misfit below this share of a motion is round-off. */
const EXACT = 1e-7;
/** A motion whose stiffness is at most this multiple of what the mesh's errors give it is held by nothing else. */
export const UNHELD = 3;
/** How much more of a motion than of its strain may be left in the equations of any field. */
const IMAGE_MARGIN = 20;
/** A polygon's facets enclose the true normal. Curved ones may all be off to one side, so their slack is multiplied. */
const CURVED_MARGIN = 4;
/** Multiplied beyond this angle, the slack would pass motions that plainly cross the wall. */
const LARGEST_MARGIN = 0.2;

/**
 * The rigid motions of one displacement or velocity, as its conditions see them. A round slip wall lets a body turn, but
 * on a mesh the normals are slightly off, and curved cells may not hold the rotation exactly. Those errors alone then
 * give it a small stiffness. All vectors here are those of the field, not of the whole space.
 */
export class WallMotions {
  /** For each unknown on a curved slip wall, the angle by which its normal may be off. Zero elsewhere. */
  private readonly slack: Float64Array;
  private readonly modes = memoize(() => rigidModes(this.part.space));

  /** The operator of ∫ ε(u) : ε(v), which tells how far from rigid a discrete motion is. */
  private readonly strain = memoize((): LinearOperator => {
    const { space } = this.part;
    const z = field(space);
    const assembler = new VectorAssembler(form("inner(sym(grad(z)), grad(v))*dx", { z, v: testFunction(space) }));
    const apply = (x: Float64Array, y: Float64Array): void => {
      z.values.set(x);
      y.set(assembler.assemble());
      this.onField(y, (whole) => this.constraints.restrict(whole));
    };
    return { rowCount: space.dofCount, columnCount: space.dofCount, apply };
  });

  constructor(
    private readonly whole: FunctionSpace,
    private readonly part: Omit<Part, "name">,
    private readonly constraints: Constraints,
  ) {
    const { space, offset } = part;
    this.slack = constraints.wallSlack?.subarray(offset, offset + space.dofCount) ?? new Float64Array(space.dofCount);
  }

  get hasCurvedWall(): boolean {
    return this.whole.mesh.ranks.some(this.slack.some((angle) => angle > 0));
  }

  /** A basis of the rigid motions that the conditions leave free, to within the error in the normals. */
  free(): Float64Array[] {
    const elsewhere = this.byMisfit(this.modes(), this.dotOffWalls);
    const largest = Math.max(1, ...elsewhere.map(({ misfit }) => misfit));
    const left = elsewhere.filter(({ misfit }) => misfit <= EXACT * largest).map(({ motion }) => motion);
    if (left.length === 0 || !this.hasCurvedWall) return left;
    return this.byMisfit(orthonormalBasis(left, this.dotOnWalls), this.dotOnWalls)
      .filter(({ misfit }) => misfit <= this.tolerance())
      .map(({ motion }) => motion);
  }

  /** Whether a function is a rigid motion that the conditions leave free, to within the error in the normals. */
  isFree(motion: Float64Array): boolean {
    const deformation = motion.slice();
    projectOut(orthonormalBasis(this.modes(), this.dot), deformation, this.dot);
    const removed = this.removedFrom(motion);
    const error = this.dot(deformation, deformation) + this.dotOffWalls(removed, removed);
    return error <= EXACT ** 2 * this.dot(motion, motion) && this.misfit(motion) <= this.tolerance();
  }

  /** The root mean square of the angle at which a motion crosses the curved walls. */
  misfit(motion: Float64Array): number {
    const removed = this.removedFrom(motion);
    return Math.sqrt(this.dotOnWalls(removed, removed) / this.dotOnWalls(motion, motion));
  }

  /** The motion, changed at the walls so that it meets the conditions. */
  admissible(motion: Float64Array): Float64Array {
    return this.onField(motion.slice(), (whole) => this.constraints.clear(whole));
  }

  /**
   * The stiffness of an admissible motion, as a multiple of that which it owes to not being quite rigid. It is infinite
   * if the motion plainly changes some equation, such as that of a multiplier.
   */
  stiffnessRatio(operator: LinearOperator, motion: Float64Array): number {
    const strain = this.strain();
    const forces = imageOf(strain, motion);
    const terms = uncancelledImage(strain, motion);
    const precision = Math.min(0.5, IMAGE_MARGIN * Math.sqrt(this.dot(forces, forces) / this.dot(terms, terms)));
    if (!isNullVector(operator, this.embedded(motion), { precision, norms: fieldNorms(this.whole) })) return Infinity;
    const energy = (vector: Float64Array): number => {
      const whole = this.embedded(vector);
      return Math.abs(this.whole.ownership.dot(whole, imageOf(operator, whole)));
    };
    // The forces lie where the strain does, so as a displacement they probe the material just there.
    const probe = this.admissible(forces);
    const modulus = energy(probe) / this.dot(probe, imageOf(strain, probe));
    return energy(motion) / (modulus * Math.abs(this.dot(motion, forces)));
  }

  /** A vector of the field as one of the whole space. */
  embedded(vector: Float64Array): Float64Array {
    return embedded(vector, this.part.offset, this.whole.dofCount);
  }

  private tolerance(): number {
    const ones = this.slack.map(() => 1);
    const slack = Math.sqrt(this.dotOnWalls(this.slack, this.slack) / this.dotOnWalls(ones, ones));
    const { blocks, ranks } = this.whole.mesh;
    const isCurved = ranks.some(blocks.some(({ degree }) => degree > 1));
    return EXACT + Math.max(slack, isCurved ? Math.min(CURVED_MARGIN * slack, LARGEST_MARGIN) : 0);
  }

  /** The combinations of some motions that are the principal axes of what the conditions remove from them. */
  private byMisfit(motions: readonly Float64Array[], dot: typeof this.dot): { motion: Float64Array; misfit: number }[] {
    const removed = motions.map((motion) => this.removedFrom(motion));
    const { vectors } = symmetricEigen(DenseMatrix.fromRows(removed.map((a) => removed.map((b) => dot(a, b)))));
    return motions.map((_, column) => {
      const motion = new Float64Array(this.slack.length);
      for (const [row, mode] of motions.entries()) addScaled(motion, vectors.get(row, column), mode);
      const rest = this.removedFrom(motion);
      return { motion, misfit: Math.sqrt(dot(rest, rest)) };
    });
  }

  private removedFrom(motion: Float64Array): Float64Array {
    return this.admissible(motion).map((value, k) => motion[k] - value);
  }

  private onField(vector: Float64Array, change: (whole: Float64Array) => void): Float64Array {
    const whole = this.embedded(vector);
    change(whole);
    vector.set(whole.subarray(this.part.offset, this.part.offset + vector.length));
    return vector;
  }

  private readonly dot = (x: Float64Array, y: Float64Array): number => this.part.space.ownership.dot(x, y);

  private readonly dotOnWalls = (x: Float64Array, y: Float64Array): number => {
    const masked = x.map((value, k) => (this.slack[k] > 0 ? value : 0));
    return this.dot(masked, y);
  };

  private readonly dotOffWalls = (x: Float64Array, y: Float64Array): number => {
    const masked = x.map((value, k) => (this.slack[k] > 0 ? 0 : value));
    return this.dot(masked, y);
  };
}
