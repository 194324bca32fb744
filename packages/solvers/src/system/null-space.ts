import { type Data, type FunctionSpace, field, interpolate, VectorAssembler } from "@weakform/assembly";
import { Expression, form, testFunction } from "@weakform/forms";
import { DECLARED, isNullVector, uncancelledImage } from "@weakform/iterative/internal";
import type { LinearOperator } from "@weakform/linalg";
import { addScaled, orthonormalBasis, randomVector, scale } from "@weakform/linalg/internal";
import { InputError, SolveError, warn } from "@weakform/runtime";
import { memoize, range, suggestion } from "@weakform/runtime/internal";
import { constantModes, embedded, isDisplacement, rigidModes } from "../spaces/modes.js";
import { fieldNorms, leavesOf, type Part, partsNamed } from "../spaces/parts.js";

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
  const vectors: Float64Array[] = [];
  const owners: string[] = [];
  for (const [part, modes] of entries) {
    for (const vector of modesOf(part, modes)) {
      vectors.push(embedded(vector, part.offset, space.dofCount));
      owners.push(/^\d+$/.test(part.name) ? `field ${part.name}` : part.name);
    }
  }
  if (space.mesh.ranks.some(orthonormalBasis(vectors).length === vectors.length))
    return new DeclaredNullSpace(space, vectors, owners);
  throw new InputError(
    "The functions of nullSpace must be independent, but one is zero or a combination of the others.",
  );
}

/** The functions up to which a solution is determined. */
export class DeclaredNullSpace {
  private hasWarned = false;
  /** Multiplies a vector by the mass matrix. */
  private readonly weigh = memoize(() => {
    const mode = field(this.space);
    const mass = new VectorAssembler(form("inner(z, v)*dx", { z: mode, v: testFunction(this.space) }));
    return (vector: Float64Array): Float64Array => {
      mode.values.set(vector);
      return mass.assemble();
    };
  });

  /** @param owners For each vector, the name of its field. */
  constructor(
    private readonly space: FunctionSpace,
    readonly vectors: readonly Float64Array[],
    private readonly owners: readonly string[],
  ) {}

  /** The functions that vanish on the frozen unknowns, if there are any, in each copy of the space within a mixed one. */
  repeatedIn(whole: FunctionSpace, frozen?: Uint8Array): DeclaredNullSpace | undefined {
    const { dofCount, mesh } = this.space;
    const isOwn = (vector: Float64Array): boolean =>
      !mesh.ranks.some(vector.some((value, k) => value !== 0 && frozen?.[k] === 1));
    const kept = range(this.vectors.length).filter((k) => isOwn(this.vectors[k]));
    const copies = range(whole.dofCount / dofCount);
    const vectors = copies.flatMap((copy) =>
      kept.map((k) => embedded(this.vectors[k], copy * dofCount, whole.dofCount)),
    );
    const owners = copies.flatMap(() => kept.map((k) => this.owners[k]));
    return kept.length > 0 ? new DeclaredNullSpace(whole, vectors, owners) : undefined;
  }

  /** Refuses functions that the system does determine. */
  verify(operator: LinearOperator): void {
    const test = { ...DECLARED, norms: fieldNorms(this.space) };
    const stray = this.vectors.findIndex((vector) => !isNullVector(operator, vector, test));
    if (stray < 0) return;
    throw new InputError(
      `The null space that is declared for ${this.owners[stray]} is not one: adding it changes the equations or breaks a ` +
        "Dirichlet condition. Leave it out, or list only the functions that are free.",
    );
  }

  /** Explains a failed solve, if its cause is that the transposed system has another null space. */
  checkTransposed(operator: LinearOperator, cause: SolveError): void {
    const image = new Float64Array(operator.rowCount);
    const noise = randomVector(image.length, 5);
    this.space.ownership.update(noise);
    operator.apply(noise, image);
    const stray = this.vectors.findIndex(
      (vector) =>
        Math.abs(this.dot(vector, image)) > DECLARED.precision * this.dot(vector.map(Math.abs), image.map(Math.abs)),
    );
    if (stray < 0) return;
    throw new SolveError(
      `nullSpace cannot serve for ${this.owners[stray]}: the system is not symmetric, and its transpose has another null ` +
        'space, as under convection. Fix the mean by a multiplier in the "Real" space instead.',
      { cause },
    );
  }

  /** Refuses a solution that leaves a residual along the null space, which is how unbalanced data shows. */
  checkBalance(operator: LinearOperator, solution: Float64Array, residual: Float64Array): void {
    const forces = grossForces(operator, solution);
    for (const [index, vector] of this.vectors.entries()) {
      const gross = this.dot(vector.map(Math.abs), forces);
      const net = Math.abs(this.dot(vector, residual));
      if (net <= NOTABLE_IMBALANCE * gross) continue;
      const share = ((100 * net) / (net + gross)).toPrecision(2);
      const finding = `the null space of ${this.owners[index]}, the data is out of balance by ${share}%`;
      if (!(net <= MOST_IMBALANCE * gross))
        throw new SolveError(`The problem has no solution: along ${finding}. ${BALANCE}`);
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

  private dot(x: Float64Array, y: Float64Array): number {
    return this.space.ownership.dot(x, y);
  }
}

/** The size of the load on each equation. Where there is none, it is a margin above the round-off of the terms. */
export function grossForces(operator: LinearOperator, solution: Float64Array): Float64Array {
  const forces = new Float64Array(solution.length);
  operator.apply(solution, forces);
  const terms = uncancelledImage(operator, solution);
  return forces.map((force, k) => Math.abs(force) + 1e-8 * Math.abs(terms[k]));
}

function modesOf({ space, name }: Part, modes: Modes): Float64Array[] {
  if (Array.isArray(modes)) return modes.map((value) => interpolate(space, value).values);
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
