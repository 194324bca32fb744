import { FormError } from "./errors.js";

/** All that forms know of a mesh. Domains are compared by identity. */
export interface Domain {
  /** The dimension of the cells. */
  readonly dimension: number;
  /** The dimension of the space that the cells lie in. */
  readonly geometricDimension: number;
}

/** All that forms know of a function space. A mixed space has subspaces, and the sum of their sizes as its shape. */
export interface Space {
  /** The mesh that its functions are defined on. */
  readonly mesh: Domain;
  /** The shape of a function's value. */
  readonly shape: readonly number[];
  /** The parts of a mixed space. Any other space has none. */
  readonly subspaces: readonly Space[];
  /** Whether a flat component has one value on each interior facet, so that it needs no side in `dS`. */
  isContinuous?(component: number): boolean;
}

/** Whether a value is a mesh, judged by its two dimensions. */
export function isDomain(value: unknown): value is Domain {
  if (typeof value !== "object" || value === null) return false;
  const { dimension, geometricDimension } = value as Partial<Domain>;
  return typeof dimension === "number" && typeof geometricDimension === "number";
}

/** Whether a value is a function space. */
export function isSpace(value: unknown): value is Space {
  if (typeof value !== "object" || value === null) return false;
  const { mesh, shape, subspaces } = value as Partial<Space>;
  return isDomain(mesh) && Array.isArray(shape) && Array.isArray(subspaces);
}

/** Whether a domain is a curve or a surface in a space of more dimensions. */
export function isManifold(domain: Domain): boolean {
  return domain.dimension < domain.geometricDimension;
}

/** Returns `space`, or refuses it if it is none. */
export function checkSpace(space: Space): Space {
  if (!isSpace(space)) throw new FormError("Expected a function space, as made by functionSpace(mesh, ...).");
  return space;
}
