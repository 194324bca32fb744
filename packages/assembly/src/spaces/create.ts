import {
  type CellType,
  type FamilyName,
  type FiniteElement,
  finiteElement,
  type VariantName,
} from "@weakform/elements";
import type { Mesh } from "@weakform/mesh";
import { checkMeshOrPart } from "@weakform/mesh/internal";
import { InputError } from "@weakform/runtime";
import { checkOptions, sizeOf, useMixedSpaces } from "@weakform/runtime/internal";
import { dofMap } from "./dof-map.js";
import { checkSpace, FunctionSpace } from "./function-space.js";
import type { Leaf } from "./numbering.js";
import { warnOfTurnedVectors } from "./turned-joins.js";

/** What a space holds besides its element. */
export interface SpaceOptions {
  /** Makes a vector or tensor of copies of the element: `[3]`, `[2, 2]`. */
  readonly shape?: readonly number[];
  /** For a square matrix: keeps one unknown for each pair of mirrored entries. */
  readonly symmetric?: boolean;
  /** Which of a family's bases to take, such as "equispaced" or "orthonormal". */
  readonly variant?: VariantName;
}

/** An element, or a function that gives one for each type of cell. */
export type ElementChoice = FiniteElement | ((cell: CellType) => FiniteElement);

const MOST_COPIES = 729;

/**
 * The space of a family of elements on a mesh. The degree may be left out where the family has only one.
 *
 * @example
 * ```ts
 * import { functionSpace, unitSquare } from "weakform";
 *
 * const mesh = unitSquare(4);
 * const temperatures = functionSpace(mesh, "Lagrange", 2);
 * const displacements = functionSpace(mesh, "Lagrange", 2, { shape: [2] });
 * console.log(temperatures.dofCount, displacements.dofCount); // → 81 162
 * ```
 */
export function functionSpace(mesh: Mesh, family: FamilyName, degree?: number, options?: SpaceOptions): FunctionSpace;
/** The space of an element, such as one of your own, on a mesh. */
export function functionSpace(mesh: Mesh, element: FamilyName | ElementChoice, options?: SpaceOptions): FunctionSpace;
export function functionSpace(
  mesh: Mesh,
  choice: string | ElementChoice,
  third?: number | SpaceOptions,
  fourth?: SpaceOptions,
): FunctionSpace {
  checkMeshOrPart("functionSpace", mesh);
  const [degree, options] = typeof third === "object" ? [undefined, third] : [third, fourth ?? {}];
  checkOptions("functionSpace", options, ["shape", "symmetric", "variant"]);
  const { shape = [], symmetric = false, variant } = options;
  if (typeof choice !== "string" && (degree !== undefined || variant !== undefined)) {
    throw new InputError("An element has its own degree and variant. Leave them out, or name a family instead.");
  }
  const elements = mesh.blocks.map(({ cell }) => {
    if (typeof choice === "string") return finiteElement(choice, cell.type, degree, { variant });
    const element = typeof choice === "function" ? choice(cell.type) : choice;
    if (typeof element?.tabulate !== "function")
      throw new InputError('Expected an element or the name of a family, such as "Lagrange".');
    return element;
  });

  const copyOf = copiesOf(shape, symmetric);
  const { pullback, valueSize } = elements[0];
  const valueShape = pullback !== "identity" ? [mesh.geometricDimension] : valueSize > 1 ? [valueSize] : [];
  const components = copyOf.flatMap((copy) =>
    Array.from({ length: sizeOf(valueShape) }, (_, axis) => ({ leaf: 0, copy, axis })),
  );
  const leaf = { dofMap: dofMap(mesh, elements), copies: Math.max(...copyOf) + 1, offset: 0 };
  const space = withinLimit(new FunctionSpace(mesh, [...shape, ...valueShape], [leaf], components));
  warnOfTurnedVectors(space);
  return space;
}

/** The copy of the element that holds each flat entry of a shape. */
function copiesOf(shape: readonly number[], symmetric: boolean): number[] {
  const isShape = Array.isArray(shape) && shape.every((extent) => Number.isInteger(extent) && extent > 0);
  if (!isShape || sizeOf(shape) > MOST_COPIES) {
    throw new InputError(
      `A shape is a list of positive whole numbers, such as [2] or [3, 3], with ${MOST_COPIES} entries at most, but got ${JSON.stringify(shape)}.`,
    );
  }
  const entries = Array.from({ length: sizeOf(shape) }, (_, flat) => flat);
  if (!symmetric) return entries;
  const [rows, columns] = shape;
  if (shape.length !== 2 || rows !== columns) {
    throw new InputError(
      `A symmetric space needs the shape of a square matrix, such as [2, 2], but got [${shape.join(", ")}].`,
    );
  }
  const mirrored = (flat: number): number => (flat % rows) * rows + Math.floor(flat / rows);
  const upper = entries.filter((flat) => flat <= mirrored(flat));
  return entries.map((flat) => upper.indexOf(Math.min(flat, mirrored(flat))));
}

/**
 * The product of several spaces on one mesh, given as a list or by name. They may be mixed themselves.
 *
 * @example
 * ```ts
 * import { field, functionSpace, mixedSpace, split, unitSquare } from "weakform";
 *
 * const mesh = unitSquare(4);
 * const velocities = functionSpace(mesh, "Lagrange", 2, { shape: [2] });
 * const W = mixedSpace({ u: velocities, p: functionSpace(mesh, "Lagrange", 1) });
 * const [u, p] = split(field(W));
 * console.log(u.values.length, p.values.length); // → 162 25
 * ```
 */
export function mixedSpace(spaces: readonly FunctionSpace[] | Readonly<Record<string, FunctionSpace>>): FunctionSpace {
  useMixedSpaces();
  return joinedSpace(spaces);
}

/** A mixed space that regroups the fields of one that the program has made. */
export function joinedSpace(spaces: readonly FunctionSpace[] | Readonly<Record<string, FunctionSpace>>): FunctionSpace {
  const subspaces: FunctionSpace[] = spaces instanceof FunctionSpace ? [] : Object.values(spaces ?? {});
  if (subspaces.length === 0) {
    throw new InputError(
      "mixedSpace expects its spaces in a list or by name: mixedSpace([V, Q]) or mixedSpace({ u: V, p: Q }).",
    );
  }
  const leaves: Leaf[] = [];
  const components: FunctionSpace["components"][number][] = [];
  let offset = 0;
  for (const space of subspaces) {
    checkSpace(space);
    if (space.mesh !== subspaces[0].mesh) throw new InputError("The parts of a mixed space must lie on one mesh.");
    components.push(...space.components.map((component) => ({ ...component, leaf: component.leaf + leaves.length })));
    leaves.push(...space.leaves.map((leaf) => ({ ...leaf, offset: leaf.offset + offset })));
    offset += space.dofCount;
  }
  const names = Array.isArray(spaces) ? [] : Object.keys(spaces);
  return withinLimit(new FunctionSpace(subspaces[0].mesh, [components.length], leaves, components, subspaces, names));
}

function withinLimit(space: FunctionSpace): FunctionSpace {
  const limit = 2 ** 28;
  if (space.dofCount <= limit) return space;
  throw new InputError(
    `This space has ${space.dofCount} unknowns, and the limit is ${limit}. Use a coarser mesh or a lower degree.`,
  );
}
