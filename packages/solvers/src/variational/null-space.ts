import { type Data, type Field, type FunctionSpace, field, interpolate, VectorAssembler } from "@weakform/assembly";
import { Expression, form, testFunction } from "@weakform/forms";
import { uncancelledImage } from "@weakform/iterative/internal";
import type { LinearOperator } from "@weakform/linalg";
import { addScaled, dot, orthonormalBasis, randomVector, scale } from "@weakform/linalg/internal";
import { InputError, SolveError, warn } from "@weakform/runtime";
import { suggestion } from "@weakform/runtime/internal";
import { constantModes, embedded, isDisplacement, rigidModes } from "../spaces/modes.js";
import { leavesOf, type Part, partsNamed } from "../spaces/parts.js";
import { isNullVector } from "./null-vectors.js";

/** The functions up to which one field is determined: a kind, or a list that spans them. */
export type Modes = "constants" | "rigidMotions" | readonly Data[];

/** The null space of the unknown, or those of its fields by name or position. */
export type NullSpaceOption = Modes | Readonly<Record<string, Modes>>;

/** Quadrature and interpolation leave balanced data about this much out of balance, at most. */
export const MOST_IMBALANCE = 1e-3;
/** Less than this changes no digit that a solve promises. */
const NOTABLE_IMBALANCE = 1e-6;
/** Far above round-off, for functions that are interpolated or lie far from the origin. */
const NULL_PRECISION = 1e-9;
const BALANCE =
  "Sources and boundary fluxes must add up to zero, as must the forces and moments on a free body and the flow into an " +
  "enclosure. If they do, refine the mesh or raise the degree of the quadrature.";
const KINDS = ["constants", "rigidMotions"];

/** The functions up to which a solution is determined. */
export class DeclaredNullSpace {
  readonly vectors: Float64Array[] = [];
  private readonly owners: string[] = [];
  private readonly mode: Field;
  private readonly mass: VectorAssembler;
  private hasWarned = false;

  constructor(
    option: NullSpaceOption,
    private readonly space: FunctionSpace,
    name: string,
  ) {
    const isByField =
      typeof option === "object" && option !== null && !Array.isArray(option) && !(option instanceof Expression);
    const entries: [Part, Modes][] = isByField
      ? Object.entries(option).flatMap(([key, modes]) =>
          partsNamed(space, key, "nullSpace").map((part): [Part, Modes] => [part, modes]),
        )
      : [[{ name, space, offset: 0 }, option as Modes]];
    for (const [part, modes] of entries) {
      for (const vector of modesOf(part, modes)) {
        this.vectors.push(embedded(vector, part.offset, space.dofCount));
        this.owners.push(/^\d+$/.test(part.name) ? `field ${part.name}` : part.name);
      }
    }
    if (!space.mesh.ranks.some(orthonormalBasis(this.vectors).length === this.vectors.length)) {
      throw new InputError(
        "The functions of nullSpace must be independent, but one is zero or a combination of the others.",
      );
    }
    this.mode = field(space);
    this.mass = new VectorAssembler(form("inner(z, v)*dx", { z: this.mode, v: testFunction(space) }));
  }

  /** Refuses functions that the system does determine. */
  verify(operator: LinearOperator): void {
    const stray = this.vectors.findIndex((vector) =>
      this.space.mesh.ranks.some(!isNullVector(operator, vector, this.space, NULL_PRECISION)),
    );
    if (stray < 0) return;
    throw new InputError(
      `The null space that is declared for ${this.owners[stray]} is not one: adding it changes the equations or breaks a ` +
        "Dirichlet condition. Leave it out, or list only the functions that are free.",
    );
  }

  /** Explains a failed solve, if its cause is that the transposed system has another null space. */
  checkTransposed(operator: LinearOperator, cause: SolveError): void {
    const image = new Float64Array(operator.rowCount);
    operator.apply(randomVector(image.length, 5), image);
    const stray = this.vectors.findIndex(
      (vector) => Math.abs(dot(vector, image)) > NULL_PRECISION * dot(vector.map(Math.abs), image.map(Math.abs)),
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
      this.mode.values.set(vector);
      const weighted = this.mass.assemble();
      scale(weighted, 1 / this.dot(weighted, vector));
      basis.push({ vector, weighted });
    }
    project(solution);
  }

  private dot(x: Float64Array, y: Float64Array): number {
    return this.space.sharing?.dot(x, y) ?? dot(x, y);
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
