import { type Constraints, type Data, type FunctionSpace, field, VectorAssembler } from "@weakform/assembly";
import { nodalValues } from "@weakform/assembly/internal";
import { Expression, form, testFunction } from "@weakform/forms";
import { DECLARED, isNullVector, uncancelledImage } from "@weakform/iterative/internal";
import type { LinearOperator } from "@weakform/linalg";
import { addScaled, imageOf, orthonormalBasis, randomVector, scale } from "@weakform/linalg/internal";
import { InputError, SolveError, warn } from "@weakform/runtime";
import { memoize, range, suggestion } from "@weakform/runtime/internal";
import { constantModes, embedded, isDisplacement, rigidModes } from "../spaces/modes.js";
import { fieldNorms, leavesOf, type Part, partsNamed } from "../spaces/parts.js";
import type { NearlyNull } from "./bordering.js";
import { UNHELD, WallMotions } from "./wall-motions.js";

/** The functions up to which one field is determined: a kind, or a list that spans them. */
export type Modes = "constants" | "rigidMotions" | readonly Data[];

/** The null space of the unknown, or those of its fields by name or position. */
export type NullSpaceOption = Modes | Readonly<Record<string, Modes>>;

/** Quadrature and interpolation leave balanced data about this much out of balance, at most. */
export const MOST_IMBALANCE = 1e-3;
/** Less than this changes no digit that a solve promises. */
const NOTABLE_IMBALANCE = 1e-6;
const BALANCE =
  "Sources and boundary fluxes must add up to zero, as must the forces and moments on a free body and the flow into an " +
  "enclosure. If they do, refine the mesh or raise the degree of the quadrature.";
const KINDS = ["constants", "rigidMotions"];

/** What is declared for one field. */
interface Group {
  readonly part: Part;
  /** The name of the field, for messages. */
  readonly owner: string;
  /** The functions, as vectors of the field. */
  readonly given: readonly Float64Array[];
  /** Whether only those rigid motions are meant that the conditions leave free. */
  readonly isAnyRigid: boolean;
}

/** One function of the null space, as a vector of the whole space. */
interface Mode {
  readonly vector: Float64Array;
  readonly group: Group;
  /** Given if the function is free only to within the mesh's errors at a curved slip wall. */
  readonly loose?: { readonly walls: WallMotions; readonly misfit: number };
}

/** The null space that an option declares, if it is given. `name` is that of the unknown. */
export function declaredNullSpace(
  option: NullSpaceOption | undefined,
  space: FunctionSpace,
  name: string,
): DeclaredNullSpace | undefined {
  if (option === undefined) return undefined;
  const isByField =
    typeof option === "object" && option !== null && !Array.isArray(option) && !(option instanceof Expression);
  const entries: [Part, Modes][] = isByField
    ? Object.entries(option).flatMap(([key, modes]) =>
        partsNamed(space, key, "nullSpace").map((part): [Part, Modes] => [part, modes]),
      )
    : [[{ name, space, offset: 0 }, option as Modes]];
  const groups = entries.map(
    ([part, modes]): Group => ({
      part,
      owner: /^\d+$/.test(part.name) ? `field ${part.name}` : part.name,
      given: modesOf(part, modes),
      isAnyRigid: modes === "rigidMotions",
    }),
  );
  const declared = new DeclaredNullSpace(space, groups);
  const { vectors } = declared;
  if (space.mesh.ranks.some(orthonormalBasis(vectors).length === vectors.length)) return declared;
  throw new InputError(
    "The functions of nullSpace must be independent, but one is zero or a combination of the others.",
  );
}

/** The functions up to which a solution is determined. */
export class DeclaredNullSpace {
  private hasWarned = false;
  private modes: readonly Mode[];
  /** Multiplies a vector by the mass matrix. */
  private readonly weigh = memoize(() => {
    const mode = field(this.space);
    const mass = new VectorAssembler(form("inner(z, v)*dx", { z: mode, v: testFunction(this.space) }));
    return (vector: Float64Array): Float64Array => {
      mode.values.set(vector);
      return mass.assemble();
    };
  });

  /** @param original That of one copy, if the space is made of copies. */
  constructor(
    private readonly space: FunctionSpace,
    private readonly groups: readonly Group[],
    private readonly original?: DeclaredNullSpace,
  ) {
    this.modes = groups.flatMap((group) => group.given.map((vector) => this.modeOf(group, vector)));
  }

  /** All the functions. */
  get vectors(): Float64Array[] {
    return this.modes.map(({ vector }) => vector);
  }

  /** The functions that the matrix maps to zero, which are those that its solver is told of. */
  get exact(): Float64Array[] {
    return this.modes.filter(({ loose }) => !loose).map(({ vector }) => vector);
  }

  /** The rest of the functions. */
  nearlyNull(constraints: Constraints): NearlyNull[] {
    return this.modes
      .filter(({ loose }) => loose)
      .map(({ vector }) => {
        const weighted = this.weigh()(vector);
        constraints.restrict(weighted);
        return { vector, weighted };
      });
  }

  /** The functions that vanish on the frozen unknowns, if there are any, in each copy of the space within a mixed one. */
  repeatedIn(whole: FunctionSpace, frozen?: Uint8Array): DeclaredNullSpace | undefined {
    const { dofCount, mesh } = this.space;
    const kept = this.groups.flatMap((group) => {
      const given = group.given.filter(
        (vector) => !mesh.ranks.some(vector.some((value, k) => value !== 0 && frozen?.[group.part.offset + k] === 1)),
      );
      return given.length > 0 ? { ...group, given } : [];
    });
    const groups = range(whole.dofCount / dofCount).flatMap((copy) =>
      kept.map((group) => ({ ...group, part: { ...group.part, offset: group.part.offset + copy * dofCount } })),
    );
    return kept.length > 0 ? new DeclaredNullSpace(whole, groups, frozen ? undefined : this) : undefined;
  }

  /** Settles which functions the conditions leave free, and which of those the constrained matrix maps to zero. */
  fit(operator: LinearOperator, constraints: Constraints): void {
    this.modes = this.groups.flatMap((group) => {
      const plain = group.given.map((vector) => this.modeOf(group, vector));
      if (!isDisplacement(group.part.space) || plain.every((mode) => this.isNull(operator, mode))) return plain;
      const walls = new WallMotions(this.space, group.part, constraints);
      const motions = group.isAnyRigid ? walls.free() : group.given;
      if (motions.length === 0 || (!group.isAnyRigid && !motions.every((motion) => walls.isFree(motion)))) return plain;
      const modes = motions.map((motion) => this.modeOf(group, walls.admissible(motion)));
      if (!walls.hasCurvedWall || modes.every((mode) => this.isNull(operator, mode))) return modes;
      return modes.map((mode, k) => ({ ...mode, loose: { walls, misfit: walls.misfit(motions[k]) } }));
    });
    const { original } = this;
    if (!original) return;
    const size = original.space.dofCount;
    const first = this.modes.filter(({ group }) => group.part.offset < size);
    original.modes = first.map((mode) => ({ ...mode, vector: mode.vector.slice(0, size) }));
  }

  /** Refuses functions that the system does determine. */
  verify(operator: LinearOperator): void {
    const stray = this.modes.find((mode) => {
      if (this.isNull(operator, mode)) return false;
      const { space, offset } = mode.group.part;
      const ratio = mode.loose?.walls.stiffnessRatio(operator, mode.vector.subarray(offset, offset + space.dofCount));
      return !(ratio !== undefined && ratio <= UNHELD);
    });
    if (!stray) return;
    throw new InputError(
      `The null space that is declared for ${stray.group.owner} is not one: adding it changes the equations or breaks a ` +
        "Dirichlet condition. Leave it out, or list only the functions that are free.",
    );
  }

  /** Explains a failed solve, if its cause is that the transposed system has another null space. */
  checkTransposed(operator: LinearOperator, cause: SolveError): void {
    const image = new Float64Array(operator.rowCount);
    const noise = randomVector(image.length, 5);
    this.space.ownership.update(noise);
    operator.apply(noise, image);
    const stray = this.modes.find(
      ({ vector, loose }) =>
        !loose &&
        Math.abs(this.dot(vector, image)) > DECLARED.precision * this.dot(vector.map(Math.abs), image.map(Math.abs)),
    );
    if (!stray) return;
    throw new SolveError(
      `nullSpace cannot serve for ${stray.group.owner}: the system is not symmetric, and its transpose has another null ` +
        'space, as under convection. Fix the mean by a multiplier in the "Real" space instead.',
      { cause },
    );
  }

  /** Refuses a solution that leaves a residual along the null space, which is how unbalanced data shows. */
  checkBalance(operator: LinearOperator, solution: Float64Array, residual: Float64Array): void {
    const together = grossForces(operator, solution);
    // Where another field is the load, as under buoyancy, the forces cancel but for what the mesh's errors leave.
    const byField = memoize(() => {
      const sum = new Float64Array(solution.length);
      for (const { space, offset } of leavesOf(this.space)) {
        const own = embedded(solution.subarray(offset, offset + space.dofCount), offset, solution.length);
        addScaled(sum, 1, grossForces(operator, own));
      }
      return sum;
    });
    for (const { vector, group, loose } of this.modes) {
      const gross = this.dot(vector.map(Math.abs), loose ? byField() : together);
      const net = Math.abs(this.dot(vector, residual));
      // Where the normals are off, the wall's own pressure has a moment.
      const notable = loose ? MOST_IMBALANCE + loose.misfit : NOTABLE_IMBALANCE;
      const most = loose ? notable + shapeError(group.part.space) : MOST_IMBALANCE;
      if (net <= notable * gross) continue;
      const share = ((100 * net) / (net + gross)).toPrecision(2);
      const finding = `the null space of ${group.owner}, the data is out of balance by ${share}%`;
      if (!(net <= most * gross)) throw new SolveError(`The problem has no solution: along ${finding}. ${BALANCE}`);
      if (this.hasWarned) continue;
      warn(`Along ${finding}, which is dropped. ${BALANCE}`);
      this.hasWarned = true;
    }
  }

  /** Makes a solution orthogonal to the null space in L², which for constants is a mean of zero. */
  normalise(solution: Float64Array): void {
    const basis: { vector: Float64Array; weighted: Float64Array }[] = [];
    const project = (target: Float64Array): void => {
      for (const { vector, weighted } of [...basis, ...basis]) addScaled(target, -this.dot(weighted, target), vector);
    };
    for (const given of this.vectors) {
      const vector = given.slice();
      project(vector);
      const weighted = this.weigh()(vector);
      scale(weighted, 1 / this.dot(weighted, vector));
      basis.push({ vector, weighted });
    }
    project(solution);
  }

  private modeOf(group: Group, vector: Float64Array): Mode {
    return { group, vector: embedded(vector, group.part.offset, this.space.dofCount) };
  }

  private isNull(operator: LinearOperator, { vector }: Mode): boolean {
    return isNullVector(operator, vector, { ...DECLARED, norms: fieldNorms(this.space) });
  }

  private dot(x: Float64Array, y: Float64Array): number {
    return this.space.ownership.dot(x, y);
  }
}

/** The size of the load on each equation. Where there is none, it is a margin above the round-off of the terms. */
export function grossForces(operator: LinearOperator, solution: Float64Array): Float64Array {
  const forces = imageOf(operator, solution);
  const terms = uncancelledImage(operator, solution);
  return forces.map((force, k) => Math.abs(force) + 1e-8 * Math.abs(terms[k]));
}

/** About how far a mesh moves the centroid of a round body, beside its radius. That falls as h². */
function shapeError({ ownership, mesh }: FunctionSpace): number {
  const nodeCount = ownership.totalCount / mesh.geometricDimension;
  return Math.min(0.05, 3 * nodeCount ** (-2 / mesh.dimension));
}

function modesOf({ space, name }: Part, modes: Modes): Float64Array[] {
  if (Array.isArray(modes)) return modes.map((value) => nodalValues(space, value));
  if (typeof modes !== "string" || !KINDS.includes(modes)) {
    throw new InputError(
      `A null space is "constants", "rigidMotions" or a list of functions, but got ${String(modes)}.${suggestion(String(modes), KINDS)}`,
    );
  }
  if (space.subspaces.length > 0) {
    const last = leavesOf(space).at(-1)?.name;
    throw new InputError(`In a mixed space, say which field has the null space: nullSpace: { ${last}: "${modes}" }.`);
  }
  if (modes === "constants") return constantModes(space);
  if (isDisplacement(space)) return rigidModes(space);
  throw new InputError(
    `Rigid motions need a vector field with one component for each axis, but ${name} lies in ${space}.`,
  );
}
